using System.Net;
using System.Net.Sockets;
using Npgsql;

namespace Morozov.Testing;

/// <summary>A stretch of network on loopback: passes connections on to a target, and can lose them as real networks do.</summary>
internal sealed class Relay : IDisposable
{
    // A server finds out by itself, in the end, that a silent client has gone.
    private static readonly TimeSpan OrphanLifetime = TimeSpan.FromSeconds(40);

    private readonly Socket _listener;
    private readonly CancellationTokenSource _closing = new();
    private TaskCompletionSource _mended = new();
    private volatile int _era;

    /// <param name="target">Given the relay, which listens by then.</param>
    /// <param name="own">Null for a free port of 127.0.0.1.</param>
    public Relay(Func<Relay, IPEndPoint> target, EndPoint? own = null)
    {
        own ??= new IPEndPoint(IPAddress.Loopback, 0);
        _listener = new Socket(own.AddressFamily, SocketType.Stream, ProtocolType.Unspecified);
        _listener.Bind(own);
        _listener.Listen();
        _mended.SetResult();
        _ = Task.Run(() => AcceptAsync(target(this), _closing.Token));
    }

    public int Port => ((IPEndPoint)_listener.LocalEndPoint!).Port;

    /// <summary>A relay to the PostgreSQL of an Npgsql string, on 127.0.0.1.</summary>
    public static Relay ToDatabase(string address, EndPoint? own = null) =>
        new(_ => new IPEndPoint(IPAddress.Loopback, new NpgsqlConnectionStringBuilder(address).Port), own);

    /// <summary>The connections that are open now lose all that is sent on them, and never say so. New ones work.</summary>
    public void Silence() => Interlocked.Increment(ref _era);

    /// <summary>Nothing passes, on any connection, until <see cref="Mend"/>.</summary>
    public void Cut()
    {
        if (_mended.Task.IsCompleted)
            _mended = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
    }

    public void Mend() => _mended.TrySetResult();

    public void Dispose()
    {
        _closing.Cancel();
        _listener.Dispose();
    }

    private async Task AcceptAsync(IPEndPoint target, CancellationToken closing)
    {
        while (!closing.IsCancellationRequested)
            _ = CarryAsync(await _listener.AcceptAsync(closing), target, closing);
    }

    private async Task CarryAsync(Socket accepted, IPEndPoint target, CancellationToken closing)
    {
        var era = _era;
        using Socket client = accepted, server = new(target.AddressFamily, SocketType.Stream, ProtocolType.Tcp);
        server.NoDelay = true;
        if (client.AddressFamily != AddressFamily.Unix)
            client.NoDelay = true;
        await _mended.Task.WaitAsync(closing);
        await server.ConnectAsync(target, closing);

        var (up, down) = (PumpAsync(client, server), PumpAsync(server, client));
        await Task.WhenAny(up, down);
        await _mended.Task.WaitAsync(closing);
        if (era != _era)
        {
            await Task.WhenAny(up);
            await Task.WhenAny(down, Task.Delay(OrphanLifetime, closing));
        }

        async Task PumpAsync(Socket from, Socket to)
        {
            var buffer = new byte[1 << 16];
            while (await from.ReceiveAsync(buffer, closing) is > 0 and var count)
            {
                await _mended.Task.WaitAsync(closing);
                if (era == _era)
                    await to.SendAsync(buffer.AsMemory(0, count), closing);
            }
        }
    }
}
