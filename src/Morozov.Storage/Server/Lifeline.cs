using Microsoft.Win32.SafeHandles;

namespace Morozov.Storage.Server;

/// <summary>
/// A FIFO that ties the server's life to its users'. Every process of the server inherits the reading end, so the server is alive
/// exactly while there is a reader. Every command holds a writing end, so the watchdog reads end-of-file when the last has gone,
/// however it went. Neither fact depends on a process id or survives a reboot.
/// </summary>
internal sealed class Lifeline(ServerFolder folder) : IDisposable
{
    // Opening both ends first keeps the open from blocking. pg_ctl puts the watchdog in a session of its own, out of reach of
    // signals to the command's process group. If it fails, that shows as it does for the server: no reader, and a reason in the log.
    private const string Launcher = """
        exec 7<>"$LIFELINE" 8<"$LIFELINE" 7>&- >>"$LOG" 2>&1
        "$PG_CTL" start --no-wait --silent -p /bin/sh -o '-c "$WATCHDOG"' || true
        """;

    // SIGINT is a fast, clean shutdown. It is repeated because a server that has only just started ignores it.
    private const string Watchdog = """
        "$POSTGRES" $SETTINGS & server=$!
        {
            read -r _ <&8
            trap 'kill $! 2>/dev/null; wait; exit' TERM
            while kill -INT $server; do sleep 1 & wait; done
        } & watcher=$!
        wait $server
        kill $watcher
        wait
        """;

    private readonly string _path = folder.PathTo(ServerFolder.LifelineName);
    private SafeFileHandle? _held;

    public bool IsServerAlive
    {
        get
        {
            using var probe = Posix.TryOpenFifoToWrite(_path);
            return probe is not null;
        }
    }

    /// <summary>Keeps the watchdog of a running server from stopping it, from now until disposal.</summary>
    public void Hold()
    {
        if (!Path.Exists(_path))
            return;
        using var reader = Posix.OpenFifoToRead(_path);
        var earlier = _held;
        _held = Posix.TryOpenFifoToWrite(_path);
        earlier?.Dispose();
    }

    /// <summary>Starts the watchdog and the server, and holds them. The server is not yet ready when this returns.</summary>
    public async Task LaunchAsync(PostgresBinaries binaries, IEnumerable<string> settings)
    {
        if (!Path.Exists(_path))
            Posix.CreateFifo(_path);
        folder.HandOver(ServerFolder.LifelineName);
        Hold();

        using var tool = new ServerTool(folder);
        tool.Variables["PGDATA"] = tool.PathTo(ServerFolder.DataName);
        tool.Variables["LIFELINE"] = tool.PathTo(ServerFolder.LifelineName);
        tool.Variables["LOG"] = tool.PathTo(ServerFolder.LogName);
        tool.Variables["PG_CTL"] = binaries.PathTo("pg_ctl");
        tool.Variables["POSTGRES"] = binaries.PathTo("postgres");
        tool.Variables["SETTINGS"] = string.Join(' ', settings.Select(setting => "-c " + setting));
        tool.Variables["WATCHDOG"] = Watchdog;
        await tool.RunAsync("/bin/sh", ["-c", Launcher], CancellationToken.None);
    }

    /// <summary>Once the server has stopped: copying and archiving tools stumble over a FIFO.</summary>
    public void Remove() => File.Delete(_path);

    public void Dispose()
    {
        _held?.Dispose();
        _held = null;
    }
}
