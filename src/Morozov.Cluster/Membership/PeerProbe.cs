using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Authentication;
using System.Security.Cryptography.X509Certificates;

namespace Morozov.Cluster.Membership;

internal enum PortState
{
    /// <summary>Something listens, though it may be frozen.</summary>
    Open,

    /// <summary>The machine answers, and says that nothing listens.</summary>
    Closed,

    Unreachable,
}

/// <summary>Why a peer would not talk to us.</summary>
/// <param name="IsFinal">Waiting will not mend it.</param>
internal sealed record Obstacle(string Advice, bool IsFinal);

/// <summary>Tries another silo's port without Orleans, which could tell neither why a call failed nor keep that to itself.</summary>
internal sealed class PeerProbe(SiloSettings settings, SiloTls tls, TimeProvider time)
{
    private static readonly TimeSpan KnockTime = TimeSpan.FromMilliseconds(700);
    private static readonly TimeSpan GreetingTime = TimeSpan.FromSeconds(3);

    public async Task<PortState> KnockAsync(IPEndPoint endpoint)
    {
        using var limit = new CancellationTokenSource(KnockTime, time);
        using var socket = new Socket(endpoint.AddressFamily, SocketType.Stream, ProtocolType.Tcp);
        try
        {
            await socket.ConnectAsync(endpoint, limit.Token);
            // A proxy accepts the connection, and closes it when it finds nothing behind.
            return await socket.ReceiveAsync(new byte[1], limit.Token) > 0 ? PortState.Open : PortState.Closed;
        }
        catch (SocketException error) when (error.SocketErrorCode is SocketError.ConnectionRefused or SocketError.ConnectionReset)
        {
            return PortState.Closed;
        }
        catch (Exception error) when (error is SocketException or OperationCanceledException)
        {
            return socket.Connected ? PortState.Open : PortState.Unreachable;
        }
    }

    /// <summary>Null if the peer greets us, as Orleans does whoever has passed its TLS.</summary>
    /// <param name="peer">The peer as messages name it.</param>
    public async Task<Obstacle?> GreetAsync(IPEndPoint endpoint, string peer, CancellationToken cancellation)
    {
        using var timeout = new CancellationTokenSource(GreetingTime, time);
        using var limit = CancellationTokenSource.CreateLinkedTokenSource(cancellation, timeout.Token);
        using var client = new TcpClient(endpoint.AddressFamily) { NoDelay = true };
        bool? isTrusted = null;
        try
        {
            await client.ConnectAsync(endpoint, limit.Token);
            var options = new SslClientAuthenticationOptions
            {
                RemoteCertificateValidationCallback = (_, shown, _, _) =>
                    (isTrusted = tls.Certificates.Trusts(shown as X509Certificate2)).Value,
            };
            tls.Configure(options);
            await using var stream = new SslStream(client.GetStream());
            await stream.AuthenticateAsClientAsync(options, limit.Token);
            await stream.ReadExactlyAsync(new byte[1], limit.Token);
            return null;
        }
        catch (Exception error) when (error is SocketException or IOException or AuthenticationException or OperationCanceledException)
        {
            cancellation.ThrowIfCancellationRequested();
            return Explain(error, peer, isTrusted);
        }
    }

    private Obstacle Explain(Exception error, string peer, bool? isTrusted) => (isTrusted, error) switch
    {
        (false, _) when settings.Certificates is null => new(
            $"{peer} is alive, but what answers at that address does not have this database's key. "
            + "Start it with an --advertised-address that leads to it from this machine.",
            false),
        (false, _) => new(
            $"{peer} shows a TLS certificate that has expired or that --silo-ca did not sign. Give all silos one authority.", true),
        (true, not OperationCanceledException) when settings.Certificates is not null => new(
            $"{peer} refused this silo's TLS certificate. Have --silo-certificate signed by the authority in its --silo-ca.", false),
        _ => new(
            $"{peer} is alive, but cannot be reached from here ({(error is OperationCanceledException ? "no answer" : error.Message)}). "
            + "Open that port in the firewall, or start it with an --advertised-address that this machine can reach.",
            false),
    };
}
