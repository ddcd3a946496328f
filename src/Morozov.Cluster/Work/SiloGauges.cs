using Microsoft.Extensions.Hosting;
using Morozov.Cluster.Compute;
using Morozov.Cluster.Telemetry;

namespace Morozov.Cluster.Work;

/// <summary>Publishes the silo's present state as metrics.</summary>
internal sealed class SiloGauges(
    SiloMetrics metrics, SiloSettings settings, SiloHealth health, ComputePool pool, OperatorCache cache, ResultWriter writer,
    ActiveStudies studies) : IHostedService
{
    public Task StartAsync(CancellationToken cancellationToken)
    {
        metrics.PublishZeros();
        metrics.Gauge("ready", "1 while the silo is in the cluster and reaches the database.", () => health.IsReady ? 1 : 0);
        metrics.Gauge("workers", "Solver threads.", () => settings.Workers);
        metrics.Gauge("workers.busy", "Solver threads at work.", () => pool.AtWork);
        metrics.Gauge("queue.blocks", "Blocks that wait for a solver thread.", () => pool.Queued);
        metrics.Gauge("queue.writes", "Solved blocks that wait to be stored.", () => writer.Waiting);
        metrics.Gauge("queue.realisations", "Realisations that the running studies still miss, cluster-wide.", () => studies.Remaining);
        metrics.Gauge("studies.running", "Studies that the silo works on.", () => studies.Ids.Length);
        metrics.Gauge("cache.operators", "Operators in memory.", () => cache.Count);
        metrics.Gauge("cache.size", "Memory held or reserved by operators.", () => cache.Bytes, "By");
        metrics.Gauge("cache.budget", "Memory allowed for operators.", () => settings.MemoryBudget, "By");
        return Task.CompletedTask;
    }

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
}
