using System.Diagnostics;
using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace Morozov.EndToEnd.Tests;

/// <summary>What a finished command printed.</summary>
internal sealed record CommandResult(int ExitCode, string Output, string Error)
{
    /// <summary>Asserts success, showing standard error if there was none.</summary>
    public CommandResult Succeeded()
    {
        Assert.True(ExitCode == 0, $"Exit code {ExitCode}: {Error}");
        return this;
    }

    /// <summary>Asserts bad input: exit code 2, a message with each of the words, no stack trace and no output.</summary>
    public void Refused(params string[] words)
    {
        Assert.True(ExitCode == 2, $"Exit code {ExitCode}: {Error}");
        Assert.All(words, word => Assert.Contains(word, Error));
        Assert.DoesNotContain("   at ", Error);
        Assert.Empty(Output);
    }

    /// <summary>The output as a JSON array.</summary>
    public JsonElement[] Rows() => JsonSerializer.Deserialize<JsonElement[]>(Succeeded().Output)!;
}

/// <summary>The built executable as a process of its own. Disposal kills it if it still runs.</summary>
internal sealed class MorozovProcess : IDisposable
{
    private readonly Process _process;
    private readonly StringBuilder _error = new();
    private readonly Task<string> _output;
    private readonly Task _errorRead;

    public MorozovProcess(string folder, IReadOnlyDictionary<string, string> variables, params IEnumerable<string> arguments)
        : this([], folder, variables, arguments)
    {
    }

    /// <param name="launcher">A command that runs the rest of its arguments.</param>
    public MorozovProcess(string[] launcher, string folder, IReadOnlyDictionary<string, string> variables, IEnumerable<string> arguments)
    {
        string[] command = [.. launcher, Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet", Assembly, .. arguments];
        var start = new ProcessStartInfo(command[0], command[1..])
        {
            WorkingDirectory = folder,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        foreach (var inherited in start.Environment.Keys.Where(name => name.StartsWith("MOROZOV_", StringComparison.Ordinal)).ToList())
            start.Environment.Remove(inherited);

        foreach (var (name, value) in variables)
            start.Environment[name] = value;
        _process = Process.Start(start)!;

        // Reading a pipe blocks a thread, and the pool of a small machine has few to spare.
        _output = Task.Factory.StartNew(_process.StandardOutput.ReadToEnd, TaskCreationOptions.LongRunning);
        _errorRead = Task.Factory.StartNew(ReadError, TaskCreationOptions.LongRunning);
    }

    /// <summary>The path of morozov.dll, for `dotnet` to run.</summary>
    public static string Assembly { get; } = Path.Combine(AppContext.BaseDirectory, "morozov.dll");

    public bool HasExited => _process.HasExited;

    /// <summary>Standard error so far.</summary>
    public string Error
    {
        get
        {
            lock (_error)
                return _error.ToString();
        }
    }

    public async Task<CommandResult> WaitAsync()
    {
        await Eventually.HoldsAsync(() => HasExited, () => $"The command did not end: {Error}");
        await _errorRead;
        return new CommandResult(_process.ExitCode, await _output, Error);
    }

    /// <summary>Waits until standard error matches the pattern.</summary>
    public async Task<Match> WaitForErrorAsync(string pattern)
    {
        await Eventually.HoldsAsync(() => Regex.IsMatch(Error, pattern) || _errorRead.IsCompleted, () => $"No '{pattern}' in: {Error}");
        Assert.Matches(pattern, Error);
        return Regex.Match(Error, pattern);
    }

    /// <summary>Sends INT, TERM, KILL, STOP or CONT.</summary>
    public void Signal(string name)
    {
        using var kill = Process.Start("/bin/sh", ["-c", $"kill -{name} {_process.Id}"]);
        kill.WaitForExit();
    }

    public void Dispose()
    {
        _process.Kill();
        _process.WaitForExit();
        _process.Dispose();
    }

    private void ReadError()
    {
        while (_process.StandardError.ReadLine() is { } line)
        {
            lock (_error)
                _error.AppendLine(line);
        }
    }
}
