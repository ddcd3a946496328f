using System.Net;
using Microsoft.Extensions.Logging;
using Morozov.Cluster.Telemetry;
using Morozov.Storage.Membership;

namespace Morozov.Cluster.Membership;

/// <summary>
/// Marks as dead the silos that have gone, and tells a crash, which may be a scenario's doing, from a loss that cannot be.
/// Orleans' own probes need a live peer to vote, so after every silo has died they would keep a newcomer waiting for minutes.
/// </summary>
internal sealed class Undertaker(MembershipStore members, PeerProbe probe, TimeProvider time, ILogger<Undertaker> logger)
{
    // After an outage of the database, live silos need a moment to take their locks and report again.
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(2);

    private Dictionary<string, long> _absentSince = [];

    private enum Fate
    {
        Undecided,

        /// <summary>Frozen, cut off, or gone with its machine.</summary>
        Lost,

        Crashed,
    }

    /// <summary>Time in which this silo did not reach the database says nothing about the others.</summary>
    public void Forget() => _absentSince.Clear();

    /// <summary>Buries those of the peers whose fate is clear.</summary>
    public async Task InspectAsync(IEnumerable<Peer> peers, CancellationToken cancellation)
    {
        var absent = peers.Where(peer => !peer.IsPresent).ToList();
        var fates = await Task.WhenAll(absent.Select(JudgeAsync));
        _absentSince = absent.Where((peer, index) => peer.IsSilent || fates[index].HasVanished)
            .ToDictionary(peer => peer.Address, peer => _absentSince.GetValueOrDefault(peer.Address, time.GetTimestamp()));

        string[] Of(params Fate[] wanted) =>
            [.. absent.Where((_, index) => wanted.Contains(fates[index].Fate)).Select(peer => peer.Address)];
        if (Of(Fate.Lost, Fate.Crashed) is not { Length: > 0 } dead)
            return;
        await members.BuryAsync(dead, Of(Fate.Crashed), cancellation);
        Array.ForEach(dead, logger.SiloGone);
    }

    private async Task<(Fate Fate, bool HasVanished)> JudgeAsync(Peer peer)
    {
        var isOverdue = _absentSince.TryGetValue(peer.Address, out var since) && time.GetElapsedTime(since) >= Grace;
        var endpoint = SiloAddress.FromParsableString(peer.Address).Endpoint;
        var isElsewhere = IPAddress.IsLoopback(endpoint.Address) && peer.Machine.Length > 0 && peer.Machine != SiloIdentity.Machine;

        // A free lock alone may be a broken connection. It is a crash only if the process has let go of its port too.
        return (peer.HoldsLock ? PortState.Open : isElsewhere ? PortState.Unreachable : await probe.KnockAsync(endpoint)) switch
        {
            PortState.Closed => (Fate.Crashed, true),
            PortState.Unreachable => (isOverdue ? Fate.Crashed : Fate.Undecided, true),
            _ => (isOverdue && peer.IsSilent ? Fate.Lost : Fate.Undecided, false),
        };
    }
}
