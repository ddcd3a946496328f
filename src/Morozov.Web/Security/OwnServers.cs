using System.Net;
using System.Net.NetworkInformation;
using System.Net.Sockets;
using Morozov.Storage.Server;
using Morozov.Web.Hosting;

namespace Morozov.Web.Security;

/// <summary>
/// Where this user's servers listen with the <see cref="OwnToken"/>, as files that each holds locked while it runs. Commands show
/// that token nowhere else: on a shared machine, the port of a server that has stopped may be another user's by now.
/// </summary>
public sealed class OwnServers(string home)
{
    private readonly string _folder = Path.Combine(home, "servers");

    /// <summary>Records a bound address, until the result is disposed or the process ends.</summary>
    public async Task<IDisposable> RecordAsync(ListenAddress address, CancellationToken cancellation)
    {
        var bound = address.Interface is null || address.Interface.Equals(IPAddress.IPv6Any) ? IPAddress.Any : address.Interface;
        OwnerFiles.CreateFolder(_folder);
        return await FileLock.ExclusiveAsync(PathOf(bound, address.Port), TimeSpan.FromSeconds(10), null, cancellation);
    }

    /// <summary>The one of the host's addresses at which such a server listens; null if there is none.</summary>
    internal async Task<IPEndPoint?> FindAsync(Uri server, CancellationToken cancellation)
    {
        if (!Directory.Exists(_folder))
            return null;
        try
        {
            var addresses = IPAddress.TryParse(server.Host, out var address)
                ? [address.Equals(IPAddress.Any) || address.Equals(IPAddress.IPv6Any) ? IPAddress.Loopback : address]
                : await Dns.GetHostAddressesAsync(server.IdnHost, cancellation);
            return addresses.Select(found => new IPEndPoint(found, server.Port)).FirstOrDefault(Listens);
        }
        catch (Exception error) when (error is SocketException or ArgumentException)
        {
            // The request then says that the host is unknown.
            return null;
        }
    }

    /// <summary>Connects to that very address, since `localhost` also names ::1, where anyone may listen on the same port.</summary>
    internal async ValueTask<Stream> ConnectAsync(IPEndPoint endpoint, CancellationToken cancellation)
    {
        var socket = new Socket(endpoint.AddressFamily, SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
        try
        {
            await socket.ConnectAsync(endpoint, cancellation);
            return Listens(endpoint) ? new NetworkStream(socket, ownsSocket: true) : throw new IOException("Your server there has stopped");
        }
        catch
        {
            socket.Dispose();
            throw;
        }
    }

    private bool Listens(IPEndPoint endpoint) =>
        FileLock.IsHeld(PathOf(endpoint.Address, endpoint.Port))
        || (endpoint.AddressFamily == AddressFamily.InterNetwork && FileLock.IsHeld(PathOf(IPAddress.Any, endpoint.Port))
            && IsOfThisMachine(endpoint.Address));

    private static bool IsOfThisMachine(IPAddress address) =>
        IPAddress.IsLoopback(address)
        || NetworkInterface.GetAllNetworkInterfaces()
            .Any(card => card.GetIPProperties().UnicastAddresses.Any(own => own.Address.Equals(address)));

    // Machines that share a home folder each have a loopback address of their own.
    private string PathOf(IPAddress address, int port) =>
        Path.Combine(_folder, Uri.EscapeDataString($"{Environment.MachineName}_{address}_{port}"));
}
