using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Morozov.Cluster.Telemetry;
using Npgsql;

namespace Morozov.Cluster;

/// <summary>The silo could not join. The message is fit to show.</summary>
public sealed class ClusterException(string message, Exception cause) : Exception(message, cause);

/// <summary>
/// Keeps a process in the cluster. A silo that was given up, after a freeze or a network fault, is replaced by a new one.
/// </summary>
public static class SiloSupervisor
{
    private static readonly TimeSpan EvictedStopTime = TimeSpan.FromSeconds(3);
    private static readonly TimeSpan RejoinPause = TimeSpan.FromSeconds(1);

    /// <summary>Runs hosts from <paramref name="build"/> until <paramref name="stop"/>, then drains the last and returns.</summary>
    public static async Task RunAsync(Func<IHost> build, CancellationToken stop)
    {
        for (var hasJoined = false; !stop.IsCancellationRequested;)
        {
            var host = build();
            await using var disposal = (IAsyncDisposable)host;
            var health = host.Services.GetRequiredService<SiloHealth>();
            var logger = host.Services.GetRequiredService<ILogger<SiloHealth>>();
            try
            {
                await host.StartAsync(stop);
                hasJoined = true;
                await Task.WhenAny(health.Eviction, Task.Delay(Timeout.Infinite, stop));
            }
            catch (Exception error) when (hasJoined || stop.IsCancellationRequested || health.Eviction.IsCompleted)
            {
                logger.Setback(error, "Joining");
                await Task.Delay(RejoinPause, stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }
            catch (Exception error) when (error is OrleansException or NpgsqlException)
            {
                throw new ClusterException(Explain(error), error);
            }
            finally
            {
                await StopAsync(host, health, logger, orderly: health.IsWorking && !health.Eviction.IsCompleted);
            }
        }
    }

    private static async Task StopAsync(IHost host, SiloHealth health, ILogger logger, bool orderly)
    {
        if (health.Eviction.IsCompleted)
            logger.Evicted(await health.Eviction);
        try
        {
            using var limit = new CancellationTokenSource(orderly ? Timeout.InfiniteTimeSpan : EvictedStopTime);
            await host.StopAsync(limit.Token);
        }
        catch (Exception error)
        {
            // The other silos find out by themselves that this one has gone.
            logger.Setback(error, "Leaving the cluster");
        }
    }

    private static string Explain(Exception error) => error is NpgsqlException
        ? $"The database stopped answering while the silo joined: {error.Message}"
        : "The silo could not reach the other silos of this database, or they could not reach it. Give every silo an address that " +
          "the others can reach (--advertised-address) and the same TLS settings, or submit without joining (--server or --detach).";
}
