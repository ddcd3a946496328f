using System.Diagnostics;
using System.Text;

namespace Morozov.EndToEnd.Tests.Deployment;

/// <summary>An outside program, with its two output streams together. Disposal kills it if it still runs.</summary>
internal sealed class ToolProcess : IDisposable
{
    private readonly Process _process;
    private readonly StringBuilder _log = new();

    public ToolProcess(string program, IEnumerable<string> arguments, params (string Name, string Value)[] variables)
    {
        var start = new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true };
        foreach (var (name, value) in variables)
            start.Environment[name] = value;
        _process = Process.Start(start)!;
        _process.OutputDataReceived += Append;
        _process.ErrorDataReceived += Append;
        _process.BeginOutputReadLine();
        _process.BeginErrorReadLine();
    }

    public bool HasExited => _process.HasExited;

    public string Log
    {
        get
        {
            lock (_log)
                return _log.ToString();
        }
    }

    /// <summary>Runs a program to its end, asserts its exit code, and gives what it printed.</summary>
    public static async Task<string> RunAsync(string program, string[] arguments, int exitCode = 0, params (string, string)[] variables)
    {
        using var tool = new ToolProcess(program, arguments, variables);
        await tool._process.WaitForExitAsync();
        Assert.True(tool._process.ExitCode == exitCode, $"{program} ended with {tool._process.ExitCode}: {tool.Log}");
        return tool.Log;
    }

    public void Dispose()
    {
        _process.Kill();
        _process.WaitForExit();
        _process.Dispose();
    }

    private void Append(object sender, DataReceivedEventArgs line)
    {
        lock (_log)
            _log.Append(line.Data is null ? "" : line.Data + "\n");
    }
}
