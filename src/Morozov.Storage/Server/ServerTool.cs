using System.Diagnostics;
using Microsoft.Win32.SafeHandles;

namespace Morozov.Storage.Server;

/// <summary>Runs one of PostgreSQL's programs on the server's folder, as the server's user.</summary>
internal sealed class ServerTool : IDisposable
{
    private readonly ServerFolder _folder;
    private readonly SafeFileHandle? _inherited;

    public ServerTool(ServerFolder folder)
    {
        _folder = folder;
        if (folder.Account is not null && OperatingSystem.IsLinux() && Directory.Exists("/proc/self/fd"))
            _inherited = Posix.OpenInheritable(folder.Root);
    }

    public Dictionary<string, string> Variables { get; } = [];

    /// <summary>
    /// The path by which the program reaches an entry of the folder. The server's user may be unable to pass through root's
    /// private folders, so it goes through a descriptor that root opened, and no permission has to be loosened.
    /// </summary>
    public string PathTo(string name) =>
        _inherited is null ? _folder.PathTo(name) : $"/proc/self/fd/{_inherited.DangerousGetHandle()}/{name}";

    public async Task RunAsync(string program, IEnumerable<string> arguments, CancellationToken cancellation)
    {
        using var process = Process.Start(Describe(program, arguments))!;
        process.StandardInput.Close();
        var output = process.StandardOutput.ReadToEndAsync(CancellationToken.None);
        var errors = process.StandardError.ReadToEndAsync(CancellationToken.None);
        await process.WaitForExitAsync(cancellation);
        if (process.ExitCode == 0)
            return;
        cancellation.ThrowIfCancellationRequested();
        var said = await errors is { Length: > 0 } text ? text : await output;
        throw new IOException($"{Path.GetFileName(program)} failed with exit code {process.ExitCode}: {said.Trim()}");
    }

    public void Dispose() => _inherited?.Dispose();

    private ProcessStartInfo Describe(string program, IEnumerable<string> arguments)
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            WorkingDirectory = "/",
            UserName = _folder.Account,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };

        // The user's settings for other servers, and our own secrets, are none of this server's business.
        foreach (var name in start.Environment.Keys.Where(IsForeign).ToList())
            start.Environment.Remove(name);
        start.Environment["LC_ALL"] = "C";
        start.Environment["TZ"] = "UTC";
        foreach (var (name, value) in Variables)
            start.Environment[name] = value;
        return start;
    }

    private static bool IsForeign(string variable) => variable is not ("PATH" or "LD_LIBRARY_PATH");
}
