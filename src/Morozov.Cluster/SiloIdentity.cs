using System.Net;
using Microsoft.Extensions.Options;
using Orleans.Configuration;

namespace Morozov.Cluster;

/// <summary>
/// This silo's name: its endpoint, and the generation that tells its restarts apart. Orleans would take the generation from the
/// local clock, so that a silo could seem older than its predecessor. Ours is given on admission, by the database.
/// </summary>
internal sealed class SiloIdentity(IOptions<SiloOptions> silo, IOptions<ClusterOptions> cluster, IOptions<EndpointOptions> endpoint)
    : ILocalSiloDetails
{
    private SiloAddress? _address;

    public IPEndPoint Endpoint => new(endpoint.Value.AdvertisedIPAddress, endpoint.Value.SiloPort);

    public SiloAddress SiloAddress => _address ?? throw new InvalidOperationException("The silo has not been admitted yet.");

    /// <summary>As the database has it.</summary>
    public string Address => SiloAddress.ToParsableString();

    public string Name => silo.Value.SiloName;

    public string ClusterId => cluster.Value.ClusterId;

    public string DnsHostName { get; } = Dns.GetHostName();

    // Clients use HTTP or the database, so there is no gateway.
    public SiloAddress GatewayAddress => null!;

    /// <summary>Equal for processes that share their loopback addresses: on Linux, one network namespace of one boot.</summary>
    public static string Machine { get; } = File.Exists(BootId)
        ? $"{File.ReadAllText(BootId).Trim()} {new FileInfo("/proc/self/ns/net").LinkTarget}"
        : Environment.MachineName;

    private static string BootId => "/proc/sys/kernel/random/boot_id";

    public void Assume(int generation) => _address = SiloAddress.New(Endpoint, generation);
}
