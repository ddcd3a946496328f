using System.Net;
using System.Net.Sockets;
using Morozov.Numerics;

namespace Morozov.Web.Hosting;

/// <summary>One address of <c>--urls</c>, resolved here so that the address checked is the very one that is bound.</summary>
/// <param name="Interface">Null for every interface, which a wildcard or a host name stands for.</param>
public sealed record ListenAddress(bool IsHttps, string Host, IPAddress? Interface, int Port)
{
    public const string Default = "http://127.0.0.1:5080";

    public bool IsLoopback => Interface is not null && IPAddress.IsLoopback(Interface);

    /// <summary>Reads addresses separated by semicolons.</summary>
    public static IReadOnlyList<ListenAddress> ParseAll(string? urls)
    {
        var parts = (urls ?? "").Split(';', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
        return [.. parts.DefaultIfEmpty(Default).Select(Parse).Distinct()];
    }

    /// <summary>Fails early and plainly, before a database and a silo are started for nothing.</summary>
    public void CheckAvailable()
    {
        var endpoint = new IPEndPoint(Interface ?? IPAddress.Any, Port);
        try
        {
            using var socket = new Socket(endpoint.AddressFamily, SocketType.Stream, ProtocolType.Tcp);
            socket.Bind(endpoint);
        }
        catch (SocketException error)
        {
            var reason = error.SocketErrorCode switch
            {
                SocketError.AddressAlreadyInUse => $"port {Port} is already in use",
                SocketError.AccessDenied => $"this user may not use port {Port}",
                SocketError.AddressNotAvailable => $"{Host} is not an address of this machine",
                _ => error.Message,
            };
            throw new InputException($"Cannot listen on {this}: {reason}. Choose another address with --urls; port 0 takes any free one.");
        }
    }

    public override string ToString() => $"{(IsHttps ? "https" : "http")}://{Host}:{Port}";

    /// <summary>With this machine's name in place of a wildcard, which browsers cannot open.</summary>
    public ListenAddress ForBrowser() => Host is "0.0.0.0" or "[::]" ? this with { Host = Dns.GetHostName() } : this;

    internal static bool IsLoopbackHost(string host) => InterfaceOf(host) is { } address && IPAddress.IsLoopback(address);

    private static ListenAddress Parse(string text)
    {
        // Uri knows neither of ASP.NET's wildcards.
        var spelt = text.Replace("://*", "://0.0.0.0", StringComparison.Ordinal).Replace("://+", "://0.0.0.0", StringComparison.Ordinal);
        if (!Uri.TryCreate(spelt, UriKind.Absolute, out var uri)
            || uri is not { Scheme: "http" or "https", UserInfo: "", PathAndQuery: "/", Fragment: "" })
        {
            throw new InputException($"'{text}' is not an address to listen on. Write a scheme, a host and a port, as in {Default}.");
        }

        return new ListenAddress(uri.Scheme == "https", uri.Host, spelt == text ? InterfaceOf(uri.Host) : null, uri.Port);
    }

    private static IPAddress? InterfaceOf(string host)
    {
        if (host.Equals("localhost", StringComparison.OrdinalIgnoreCase))
            return IPAddress.Loopback;
        return IPAddress.TryParse(host, out var address) ? address : null;
    }
}
