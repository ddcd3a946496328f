using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Morozov.Cluster.Compute;
using Morozov.Cluster.Telemetry;
using Morozov.Numerics;
using Morozov.Storage.Work;

namespace Morozov.Cluster.Work;

/// <summary>Follows the running studies in the database while the silo is up, and drains the silo before it leaves.</summary>
internal sealed class SiloWorker(
    WorkStore store, ActiveStudies studies, StudyFeeder feeder, BlockRunner runner, ResultWriter writer, ComputePool pool,
    SiloIdentity silo, SiloHealth health, SiloSettings settings, TimeProvider time, ILogger<SiloWorker> logger) : BackgroundService
{
    private const int WorkersPerWriter = 4;
    private const int MaxWriters = 4;
    private static readonly TimeSpan Poll = TimeSpan.FromMilliseconds(200);

    // A busy silo looks only for cancellations and newcomers, and each look is time taken from its workers.
    private static readonly TimeSpan BusyPoll = TimeSpan.FromMilliseconds(500);
    private static readonly TimeSpan FlushTime = TimeSpan.FromSeconds(5);

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        logger.Joined(silo.Address, settings.Workers);
        using var stopWriting = new CancellationTokenSource();
        var writing = writer.RunAsync(Math.Clamp(settings.Workers / WorkersPerWriter, 1, MaxWriters), stopWriting.Token);
        health.IsWorking = true;
        while (!stoppingToken.IsCancellationRequested)
        {
            if (settings.Workers > 0)
                await FollowStudiesAsync(stoppingToken);
            var pause = pool.IsSaturated ? BusyPoll : Poll;
            await Task.Delay(pause, time, stoppingToken).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        health.IsWorking = false;
        await DrainAsync();
        await stopWriting.CancelAsync();
        await writing;
        await ReleaseClaimsAsync();
    }

    private async Task FollowStudiesAsync(CancellationToken stop)
    {
        try
        {
            var running = await store.ListRunningAsync(NumericsVersion.Current, stop);
            foreach (var (study, ended) in studies.Update(running.FindAll(study => settings.Studies?.Contains(study.Name) ?? true)))
                _ = FeedAsync(study, ended, stop);
        }
        catch (Exception error)
        {
            logger.Setback(error, "Listing the running studies");
        }
    }

    private async Task FeedAsync(RunningStudy study, CancellationToken ended, CancellationToken stop)
    {
        using var either = CancellationTokenSource.CreateLinkedTokenSource(ended, stop);
        logger.StudyStarted(study.Name, study.Remaining);
        await feeder.FeedAsync(study, either.Token);
        logger.StudyEnded(study.Name);
    }

    private async Task DrainAsync()
    {
        runner.Drain();

        // An evicted silo's work has gone to others already.
        if (!health.Eviction.IsCompleted && !runner.IsIdle)
        {
            logger.Draining(settings.DrainTime.TotalSeconds);
            await WaitForIdleAsync(settings.DrainTime);
        }

        studies.Update([]);
        await WaitForIdleAsync(FlushTime);
    }

    private async Task WaitForIdleAsync(TimeSpan limit)
    {
        for (var start = time.GetTimestamp(); !runner.IsIdle && time.GetElapsedTime(start) < limit;)
            await Task.Delay(TimeSpan.FromMilliseconds(5), time);
    }

    /// <summary>Claims left behind would count as deaths against their scenarios.</summary>
    private async Task ReleaseClaimsAsync()
    {
        try
        {
            using var limit = new CancellationTokenSource(FlushTime, time);
            await store.ReleaseAllAsync(silo.Address, limit.Token);
        }
        catch (Exception error)
        {
            logger.Setback(error, "Releasing claims");
        }
    }
}
