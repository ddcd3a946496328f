namespace Morozov.Cluster;

/// <summary>This silo's name in the database: its endpoint and the generation that tells its restarts apart.</summary>
internal sealed class SiloIdentity(ILocalSiloDetails details)
{
    public string Address { get; } = details.SiloAddress.ToParsableString();
}
