using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Morozov.Cluster.Telemetry;
using Morozov.Storage.Connecting;
using Morozov.Storage.Work;
using Morozov.Studies.Scenarios;

namespace Morozov.Cluster.Work;

/// <summary>Follows the running studies in the database while the silo is up, and drains the silo before it leaves.</summary>
internal sealed class SiloWorker(
    WorkStore store, ActiveStudies studies, UpgradeCheck upgrade, StudyFeeder feeder, BlockRunner runner, ResultWriter writer,
    SiloIdentity silo, SiloHealth health, SiloSettings settings, IHostApplicationLifetime lifetime, TimeProvider time,
    ILogger<SiloWorker> logger) : BackgroundService
{
    // The database announces every change. This is only the safety net, and keeps the gauge of remaining work fresh.
    private static readonly TimeSpan Poll = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan RetryPause = TimeSpan.FromMilliseconds(500);
    private static readonly TimeSpan FlushTime = TimeSpan.FromSeconds(4);

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        logger.Joined(silo.Address, settings.Workers);
        using var stopWriting = new CancellationTokenSource();
        var writing = writer.RunAsync(ConnectionBudget.Writers(settings.Workers), stopWriting.Token);
        health.HasJoined = health.IsWorking = true;

        // The host stops its services in turn, and a scheduler's SIGKILL may not wait for ours.
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(stoppingToken, lifetime.ApplicationStopping);
        while (!stop.IsCancellationRequested)
        {
            var changed = studies.Changed.Next;
            var pause = settings.Workers == 0 || await TryFollowStudiesAsync(stop.Token) ? Poll : RetryPause;
            await changed.WaitAsync(pause, time, stop.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        health.IsWorking = false;
        await DrainAsync();
        await stopWriting.CancelAsync();
        await Task.WhenAll(writing, AbsolveAsync());
    }

    private async Task<bool> TryFollowStudiesAsync(CancellationToken stop)
    {
        try
        {
            var running = await store.ListRunningAsync(ResultVersions.Current, stop).WaitAsync(stop);
            foreach (var (study, ended) in studies.Update(running.FindAll(study => settings.Studies?.Contains(study.Name) ?? true)))
                _ = FeedAsync(study, ended, stop);
            return true;
        }
        catch (Exception error)
        {
            logger.Setback(error, "Listing the running studies");
            return false;
        }
    }

    private async Task FeedAsync(RunningStudy study, CancellationToken ended, CancellationToken stop)
    {
        using var either = CancellationTokenSource.CreateLinkedTokenSource(ended, stop);
        logger.StudyStarted(study.Name, study.Remaining);
        if (await upgrade.PassesAsync(study, either.Token))
            await feeder.FeedAsync(study, either.Token);
        logger.StudyEnded(study.Name);
        settings.StudyEnded?.Invoke();
    }

    private async Task DrainAsync()
    {
        runner.Drain();

        var absolving = runner.IsIdle ? Task.CompletedTask : AbsolveAsync();

        // An evicted silo's work has gone to others already.
        if (!health.Eviction.IsCompleted && !runner.IsIdle)
        {
            logger.Draining(settings.DrainTime.TotalSeconds);
            await WaitForIdleAsync(settings.DrainTime);
        }

        studies.Update([]);
        await Task.WhenAll(absolving, WaitForIdleAsync(health.Eviction.IsCompleted ? RetryPause : FlushTime));
    }

    private async Task WaitForIdleAsync(TimeSpan limit)
    {
        for (var start = time.GetTimestamp(); !runner.IsIdle && time.GetElapsedTime(start) < limit;)
            await Task.Delay(TimeSpan.FromMilliseconds(5), time);
    }

    /// <summary>However the process ends from here on, no scenario is to blame.</summary>
    private async Task AbsolveAsync()
    {
        try
        {
            using var limit = new CancellationTokenSource(FlushTime, time);
            await store.AbsolveAsync(silo.Address, limit.Token).WaitAsync(limit.Token);
        }
        catch (Exception error)
        {
            logger.Setback(error, "Releasing claims");
        }
    }
}
