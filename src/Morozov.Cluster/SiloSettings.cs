using System.Net;
using Microsoft.Extensions.Logging;
using Morozov.Cluster.Compute;
using Morozov.Studies;

namespace Morozov.Cluster;

/// <summary>How one process takes part in the cluster.</summary>
public sealed record SiloSettings
{
    /// <summary>Where other silos reach this one.</summary>
    public IPAddress AdvertisedAddress { get; init; } = IPAddress.Loopback;

    /// <summary>The interface to listen on, where it is not the advertised one, as behind address translation.</summary>
    public IPAddress? ListenAddress { get; init; }

    /// <summary>Zero takes a free port.</summary>
    public int Port { get; init; }

    /// <summary>Threads that solve. With none, the silo only takes part in the cluster.</summary>
    public int Workers { get; init; } = Environment.ProcessorCount;

    /// <summary>Bytes for operators, cached or in use.</summary>
    public long MemoryBudget { get; init; } = MachineMemory.DefaultBudget;

    /// <summary>Null to know the other silos by the key in the database.</summary>
    public SiloCertificates? Certificates { get; init; }

    /// <summary>The names of the studies to work on; null for all.</summary>
    public IReadOnlySet<string>? Studies { get; init; }

    /// <summary>Studies that this process has read already. Their files need no parsing, and their first solves no grain.</summary>
    public IReadOnlyList<Study> Loaded { get; init; } = [];

    /// <summary>Called when the database no longer shows a study running that this silo worked on.</summary>
    public Action? StudyEnded { get; init; }

    /// <summary>How long running solves may go on once the silo is told to stop.</summary>
    public TimeSpan DrainTime { get; init; } = TimeSpan.FromSeconds(10);

    /// <summary>How long the silo tries to reach the other members before it gives up joining.</summary>
    public TimeSpan JoinTime { get; init; } = TimeSpan.FromSeconds(30);

    public LogLevel LogLevel { get; init; } = LogLevel.Information;

    public bool LogAsJson { get; init; }
}
