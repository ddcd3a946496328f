using System.Diagnostics;
using System.Net;
using System.Net.Sockets;

namespace Morozov.Storage.Server;

/// <summary>Starts and stops PostgreSQL on the server's folder. The caller holds the control lock.</summary>
internal sealed class ServerProcess(ServerFolder folder, Lifeline lifeline, DiskSpace disk, Action<string>? notify)
{
    private static readonly TimeSpan Poll = TimeSpan.FromMilliseconds(4);

    // Long enough to replay or flush max_wal_size on a slow disk.
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(5);

    // Given at each start, so that a new release can change them. fsync and synchronous_commit keep their safe defaults.
    private static readonly string[] Settings =
    [
        "listen_addresses=127.0.0.1", "unix_socket_directories=", "max_connections=200", "shared_buffers=32MB", "work_mem=32MB",
        "wal_level=minimal", "max_wal_senders=0", "wal_buffers=4MB", "max_logical_replication_workers=0",
        "random_page_cost=1.1", "jit=off", "log_checkpoints=off",
    ];

    /// <summary>Returns the port of the running server, after starting it if need be.</summary>
    /// <param name="keepPort">Whether commands are counting on the port that it last had.</param>
    public async Task<int> EnsureRunningAsync(bool keepPort, CancellationToken cancellation)
    {
        if (await WaitUntilReadyAsync(cancellation) is { } running)
            return running;

        var binaries = await PostgresBinaries.FindAsync(folder, notify, cancellation);
        DataDirectory.SweepDrafts(folder);
        if (folder.DataVersion is null)
        {
            notify?.Invoke($"Creating a private database in {folder.Home}.");
            await DataDirectory.CreateAsync(folder, binaries, cancellation);
        }

        // The last port is preferred, so that a saved connection URL goes on working. Another program may take a free port before we do.
        var port = folder.Address?.Port ?? FreePort();
        for (var attempt = 1; ; attempt++)
        {
            var logStart = await LaunchAsync(binaries, port);
            if (await WaitUntilReadyAsync(cancellation) is { } started)
                return started;
            var log = folder.ReadLog(logStart);
            if (attempt > 1 && disk.CheckFull(log.Contains("No space left", StringComparison.Ordinal)))
                throw new IOException(disk.Complaint);
            if (attempt < 5 && !keepPort && log.Contains("could not bind", StringComparison.Ordinal))
                port = FreePort();
            else if (attempt == 1)
                Mend();
            else
                throw new IOException($"PostgreSQL did not start. From {folder.Log}:\n{log}");
        }
    }

    public async Task StopAsync(CancellationToken cancellation)
    {
        var clock = Stopwatch.StartNew();
        var nextSignal = TimeSpan.Zero;
        while (lifeline.IsServerAlive)
        {
            if (clock.Elapsed >= nextSignal && PostmasterFile.Read(folder) is { } file && file.NamesPostgres()
                && Posix.Interrupt(file.ProcessId))
                nextSignal = clock.Elapsed + TimeSpan.FromSeconds(1);
            await PauseAsync(clock, "stop", cancellation);
        }
    }

    private void Mend()
    {
        disk.CheckFull(isNamed: false);
        DataDirectory.MendPermissions(folder);
    }

    private async Task<long> LaunchAsync(PostgresBinaries binaries, int port)
    {
        // PostgreSQL would refuse to start if the id in a stale file has gone to another process. A server started by hand keeps its file.
        if (PostmasterFile.Read(folder) is not { } file || !file.NamesPostgres() || !file.IsListening())
            File.Delete(PostmasterFile.PathIn(folder));
        disk.Prepare();
        var logStart = folder.PrepareLog();
        folder.RecordAddress(port);
        await lifeline.LaunchAsync(binaries, [$"port={port}", .. disk.LogSettings, .. Settings]);
        return logStart;
    }

    /// <summary>The port, or null once no process of the server is left.</summary>
    private async Task<int?> WaitUntilReadyAsync(CancellationToken cancellation)
    {
        var clock = Stopwatch.StartNew();
        while (lifeline.IsServerAlive)
        {
            if (PostmasterFile.Read(folder) is { SaysReady: true } file && file.IsListening())
                return file.Port;
            await PauseAsync(clock, "become ready", cancellation);
        }

        return null;
    }

    private Task PauseAsync(Stopwatch clock, string goal, CancellationToken cancellation) => clock.Elapsed < Patience
        ? Task.Delay(Poll, cancellation)
        : throw new IOException($"PostgreSQL did not {goal} within {Patience.TotalMinutes} minutes. See {folder.Log}.");

    private static int FreePort()
    {
        using var socket = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
        socket.Bind(new IPEndPoint(IPAddress.Loopback, 0));
        return ((IPEndPoint)socket.LocalEndPoint!).Port;
    }
}
