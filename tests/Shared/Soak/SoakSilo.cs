using System.Collections.Concurrent;
using System.Diagnostics;
using System.Net;

namespace Morozov.Testing.Soak;

/// <summary>One `morozov serve`, which reaches the database, and is reached by its peers, through relays of its own.</summary>
internal sealed class SoakSilo : IDisposable
{
    private const int KeptLines = 25;

    private readonly ConcurrentQueue<string> _log = [];
    private readonly string _address;
    private readonly Action<string> _journal;
    private Process? _process;

    public SoakSilo(string database, Action<string> journal)
    {
        _journal = journal;
        Database = Relay.ToDatabase(database);
        Peers = new Relay(relay => new IPEndPoint(IPAddress.Parse("127.0.0.2"), relay.Port));
        _address = $"{database};Port={Database.Port}";
    }

    public Relay Database { get; }

    public Relay Peers { get; }

    public bool HasExited => _process!.HasExited;

    public string Log => string.Join('\n', _log);

    public static void Signal(string name, int process)
    {
        using var kill = Process.Start("/bin/sh", ["-c", $"kill -{name} {process}"]);
        kill.WaitForExit();
    }

    public void Signal(string name) => Signal(name, _process!.Id);

    public Task ExitAsync() => _process!.WaitForExitAsync();

    /// <summary>Like a service manager, it starts the process again if that gives up before it has joined.</summary>
    public async Task StartAsync(CancellationToken cancellation)
    {
        while (true)
        {
            string[] arguments =
            [
                Path.Combine(AppContext.BaseDirectory, "morozov.dll"), "serve", "--urls", "http://127.0.0.1:0", "--workers", "1",
                "--silo-port", $"{Peers.Port}", "--listen-address", "127.0.0.2",
            ];
            var start = new ProcessStartInfo(Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet", arguments)
            {
                RedirectStandardError = true,
                Environment = { ["MOROZOV_DATABASE"] = _address, ["MOROZOV_TOKEN"] = Guid.NewGuid().ToString() },
            };
            _process?.Dispose();
            var errors = (_process = Process.Start(start)!).StandardError;
            var joined = new TaskCompletionSource<bool>(TaskCreationOptions.RunContinuationsAsynchronously);
            new Thread(() => Read(errors, joined)) { IsBackground = true }.Start();
            if (await joined.Task.WaitAsync(cancellation))
                return;
            await ExitAsync();
        }
    }

    public void Dispose()
    {
        _process?.Kill();
        _process?.WaitForExit();
        _process?.Dispose();
        Database.Dispose();
        Peers.Dispose();
    }

    private void Read(StreamReader errors, TaskCompletionSource<bool> joined)
    {
        while (errors.ReadLine() is { } line)
        {
            if (line.StartsWith("Listening on", StringComparison.Ordinal))
                joined.TrySetResult(true);
            if (line.Contains("Working on study", StringComparison.Ordinal) || line.Contains("no more work", StringComparison.Ordinal))
                continue;
            _journal(line);
            _log.Enqueue(line);
            if (_log.Count > KeptLines)
                _log.TryDequeue(out _);
        }

        joined.TrySetResult(false);
    }
}
