using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Morozov.Cluster.Membership;
using Morozov.Cluster.Telemetry;
using Morozov.Cluster.Work;
using Morozov.Storage;
using Morozov.Storage.Connecting;
using Morozov.Storage.Membership;
using Npgsql;
using Orleans.Serialization;

namespace Morozov.Cluster;

/// <summary>The silo cannot join, or cannot go on. The message is fit to show.</summary>
public sealed class ClusterException(string message, Exception? cause = null) : Exception(message, cause);

/// <summary>
/// Keeps a process in the cluster. A silo that was given up, after a freeze or a network fault, is replaced by a new one.
/// </summary>
public static class SiloSupervisor
{
    // A process that has never been a member and is dropped this often has a fault that admission cannot see.
    private const int MaxFirstJoins = 3;

    private static readonly TimeSpan EvictedStopTime = TimeSpan.FromSeconds(3);
    private static readonly TimeSpan LeavingTime = TimeSpan.FromSeconds(12);
    private static readonly TimeSpan RejoinPause = TimeSpan.FromSeconds(1);

    // A successor needs the port, which Orleans keeps while it tries, for up to a minute a step, to tell the database that it stops.
    private static readonly TimeSpan PortReleaseTime = TimeSpan.FromMinutes(5);

    /// <summary>Runs hosts from <paramref name="build"/> until <paramref name="stop"/>, then drains the last and returns.</summary>
    public static Task RunAsync(Func<IHost> build, CancellationToken stop) => RunAsync(build, Task.CompletedTask, stop);

    /// <param name="wanted">The first host is got ready at once, but joins only when this completes.</param>
    public static async Task RunAsync(Func<IHost> build, Task wanted, CancellationToken stop)
    {
        var (hasJoined, told) = (false, "");
        for (var joins = 1; !stop.IsCancellationRequested; joins++)
        {
            var host = build();
            var health = host.Services.GetRequiredService<SiloHealth>();
            var logger = host.Services.GetRequiredService<ILogger<SiloHealth>>();
            var isAdmitted = false;
            try
            {
                // Orleans' catalogue of types is the slowest part of its start that needs no address.
                if (!wanted.IsCompleted)
                    host.Services.GetRequiredService<Serializer>();
                await wanted.WaitAsync(stop);
                if (joins == 1)
                    await host.Services.GetRequiredService<HeadStart>().BeginAsync(stop);
                await host.Services.GetRequiredService<SiloLiveness>().JoinAsync(stop);
                isAdmitted = true;
                await host.StartAsync(stop);
                (hasJoined, told) = (true, "");
                await await Task.WhenAny(health.Eviction, Task.Delay(Timeout.Infinite, stop));
            }
            catch (Exception) when (stop.IsCancellationRequested)
            {
                return;
            }
            catch (PostgresException error) when (SiloSession.IsOutdated(error))
            {
                throw new ClusterException(error.MessageText, error);
            }
            catch (DatabaseBusyException error) when (!hasJoined)
            {
                throw new ClusterException(error.Message, error);
            }
            catch (Exception error) when (error is not DatabaseException && (hasJoined || (health.IsEvicted && joins < MaxFirstJoins)))
            {
                logger.Setback(error, "Joining");
                if (error is ClusterException && error.Message != told)
                    logger.JoinDelayed(told = error.Message);
                await Task.Delay(RejoinPause, stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }
            catch (Exception error) when (error is OrleansException or NpgsqlException || health.IsEvicted)
            {
                throw new ClusterException(Explain(error), error);
            }
            finally
            {
                var rejoins = (hasJoined || health.IsEvicted) && !health.Eviction.IsFaulted && !stop.IsCancellationRequested;
                await CloseAsync(host, health, logger, isAdmitted, rejoins ? stop : null);
            }
        }
    }

    /// <param name="rejoin">Given if a successor is to follow; it calls that off.</param>
    private static async Task CloseAsync(IHost host, SiloHealth health, ILogger logger, bool isAdmitted, CancellationToken? rejoin)
    {
        if (health.IsEvicted)
            logger.Evicted(await health.Eviction);
        var isOrderly = health.IsWorking && !health.IsEvicted;
        var patience = isOrderly ? host.Services.GetRequiredService<SiloSettings>().DrainTime + LeavingTime : EvictedStopTime;
        var liveness = host.Services.GetRequiredService<SiloLiveness>();

        using var limit = new CancellationTokenSource(patience);
        var stopTime = rejoin is null ? patience + RejoinPause : PortReleaseTime;
        if (isAdmitted)
            await TryAsync(() => host.StopAsync(limit.Token), stopTime, rejoin ?? CancellationToken.None);
        await TryAsync(() => liveness.DisposeAsync().AsTask(), EvictedStopTime, CancellationToken.None);
        await TryAsync(() => ((IAsyncDisposable)host).DisposeAsync().AsTask(), LeavingTime, CancellationToken.None);

        // Orleans outwaits its token where the database does not answer. The other silos find out by themselves that this one has gone.
        async Task TryAsync(Func<Task> step, TimeSpan longest, CancellationToken cancellation)
        {
            try
            {
                await Task.Run(step, CancellationToken.None).WaitAsync(longest, cancellation);
            }
            catch (Exception error)
            {
                logger.Setback(error, "Leaving the cluster");
            }
        }
    }

    private static string Explain(Exception error) => error is NpgsqlException
        ? $"The database stopped answering while the silo joined: {error.Message}"
        : "The silo could not reach the other silos of this database, or they could not reach it. Give every silo an address that " +
          "the others can reach (--advertised-address) and the same TLS settings, or submit without joining (--server or --detach).";
}
