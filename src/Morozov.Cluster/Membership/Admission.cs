using System.Net;
using Microsoft.Extensions.Logging;
using Morozov.Cluster.Telemetry;
using Morozov.Storage;
using Morozov.Storage.Membership;

namespace Morozov.Cluster.Membership;

/// <summary>
/// Decides whether this silo may join, before Orleans starts. Until then the others know nothing of it, so one that cannot
/// reach them, or that would be taken for one of them, does them no harm.
/// </summary>
internal sealed class Admission(
    Database database, MembershipStore members, Undertaker undertaker, PeerProbe probe, DatabaseClock clock, SiloIdentity silo,
    SiloSettings settings, SiloTls tls, TimeProvider time, ILogger<Admission> logger)
{
    private const string Alternative = "To submit without joining, use --server or --detach.";

    // Orleans counts generations in seconds from this day.
    private static readonly DateTime Epoch = new(2022, 1, 1, 0, 0, 0, DateTimeKind.Utc);
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(250);

    // A peer that is just leaving is no obstacle for long.
    private static readonly TimeSpan WorthTelling = TimeSpan.FromSeconds(2);

    /// <summary>Names the silo and adds its row.</summary>
    /// <param name="open">Opens the session, whose lock the row must not be seen without.</param>
    /// <exception cref="ClusterException">The silo cannot join as it is set up.</exception>
    public async Task EnterAsync(Func<CancellationToken, Task> open, CancellationToken cancellation)
    {
        database.RequireSessions();
        var (start, isOpen, told) = (time.GetTimestamp(), false, "");
        while (true)
        {
            var census = await members.TakeCensusAsync(cancellation);
            clock.Set(census.Now);
            var obstacle = await FindObstacleAsync(census, cancellation);
            if (obstacle is null)
            {
                if (!isOpen)
                {
                    var last = await members.LastGenerationAsync($"{silo.Endpoint.Address}:{silo.Endpoint.Port}", cancellation);
                    silo.Assume(Math.Max(last + 1, (int)(census.Now - Epoch).TotalSeconds));
                    await open(cancellation);
                    isOpen = true;
                }

                var newcomer = new Peer(silo.Address, silo.DnsHostName, SiloIdentity.Machine, settings.Certificates is not null);
                if (!await members.TryAdmitAsync(newcomer, census.Version, cancellation))
                    continue;

                // The first silo of a cluster has just renewed it.
                await tls.ReadKeyAsync(members, cancellation);
                return;
            }

            var waited = time.GetElapsedTime(start);
            if (obstacle.IsFinal || (obstacle.Advice.Length > 0 && waited > settings.JoinTime))
                throw new ClusterException($"This silo cannot join the cluster. {obstacle.Advice} {Alternative}");
            if (obstacle.Advice.Length > 0 && obstacle.Advice != told && waited > WorthTelling)
                logger.JoinDelayed(told = obstacle.Advice);
            await Task.Delay(obstacle.Advice.Length > 0 ? Pause : Pause / 10, time, cancellation);
        }
    }

    private async Task<Obstacle?> FindObstacleAsync(Census census, CancellationToken cancellation)
    {
        // Within seconds, an absent silo has either reported again or been buried. That needs no advice.
        await undertaker.InspectAsync(census.Silos, cancellation);
        if (census.Silos.Any(peer => !peer.IsPresent))
            return new Obstacle("", IsFinal: false);
        if (census.Silos.Select(Compare).OfType<string>().FirstOrDefault() is { } conflict)
            return new Obstacle(conflict, IsFinal: true);

        if (census.Silos.Count > 0)
            await tls.ReadKeyAsync(members, cancellation);
        var greetings = await Task.WhenAll(census.Silos.Where(peer => peer.IsActive)
            .Select(peer => probe.GreetAsync(EndpointOf(peer), Describe(peer), cancellation)));
        return greetings.OfType<Obstacle>().MaxBy(obstacle => obstacle.IsFinal) ?? FindNamesake(census);
    }

    private string? Compare(Peer peer)
    {
        const string Remedy = "Start every silo with --advertised-address set to an IP address that the other machines can reach.";
        var isElsewhere = peer.Machine != SiloIdentity.Machine;
        if (isElsewhere && IPAddress.IsLoopback(EndpointOf(peer).Address))
            return $"{Describe(peer)} advertises a loopback address, and runs on another machine or in another container. {Remedy}";
        if (isElsewhere && IPAddress.IsLoopback(silo.Endpoint.Address))
            return $"{Describe(peer)} runs on another machine, and could not reach the loopback address {silo.Endpoint.Address}. {Remedy}";
        return (peer.HasCertificates, settings.Certificates) switch
        {
            (true, null) =>
                $"{Describe(peer)} has a certificate, and this silo has none. Give it --silo-certificate, --silo-key and --silo-ca.",
            (false, not null) => $"{Describe(peer)} has no --silo-certificate, and this silo has one. Give one to all silos, or to none.",
            _ => null,
        };
    }

    // Orleans takes two silos of one endpoint for a restart, and ends the older. The other may be our predecessor, about to leave.
    private Obstacle? FindNamesake(Census census) => census.Silos.FirstOrDefault(peer => EndpointOf(peer).Equals(silo.Endpoint)) is { } same
        ? new Obstacle($"{Describe(same)} has this silo's address. Choose another --advertised-address or --silo-port.", IsFinal: false)
        : null;

    private static IPEndPoint EndpointOf(Peer peer) => SiloAddress.FromParsableString(peer.Address).Endpoint;

    private static string Describe(Peer peer) => $"The silo {EndpointOf(peer)} on {peer.Host}";
}
