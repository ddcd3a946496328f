using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Morozov.Cluster.Scheduling;
using Morozov.Cluster.Telemetry;
using Morozov.Numerics;
using Morozov.Storage;
using Morozov.Storage.Steering;
using Morozov.Storage.Work;
using Morozov.Studies.Catalog;
using Orleans.Concurrency;
using Orleans.Placement;

namespace Morozov.Cluster.Grains;

/// <summary>Decides the order and the blocks of a study's work, and steers one that has a goal. Its key is the study's id.</summary>
[Alias("morozov.study")]
internal interface IStudyGrain : IGrainWithIntegerKey
{
    /// <summary>The blocks that the offering silo is to order. If there are none, an idle silo is answered when there may be.</summary>
    [Alias("claim")]
    Task<Assignment> Claim(Offer offer);

    /// <summary>One way, because a lost report only delays: the grain asks after every block that it has not heard of.</summary>
    [OneWay, Alias("report")]
    Task Report(BlockReport[] reports);
}

[Reentrant, PreferLocalPlacement, GrainType("study")]
internal sealed class StudyGrain(
    WorkStore store, Database database, SiloMetrics metrics, IHostApplicationLifetime host, TimeProvider time,
    ILogger<StudyGrain> logger) : Grain, IStudyGrain
{
    // As many rounds as begin while one waits for a frozen silo.
    private const int MaxRecoveries = 4;

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan IdleLifetime = TimeSpan.FromSeconds(30);

    private readonly Signal _queueChanged = new();
    private StudySchedule? _schedule;
    private Task _loading = Task.CompletedTask;
    private (int Generation, StudySteerer Steerer)? _steering;
    private Task _stepping = Task.CompletedTask;
    private long _loadedAt;
    private long _claimedAt;
    private int _recoveries;

    private long StudyId => this.GetPrimaryKeyLong();

    public override Task OnActivateAsync(CancellationToken cancellationToken)
    {
        _claimedAt = time.GetTimestamp();
        this.RegisterGrainTimer(WatchAsync, new GrainTimerCreationOptions(Patience / 4, Patience / 4) { KeepAlive = true });
        return Task.CompletedTask;
    }

    public async Task<Assignment> Claim(Offer offer)
    {
        _claimedAt = time.GetTimestamp();

        // A silo that still asks when everything seems done means that the database knows better.
        var stale = _schedule is null || _schedule.Generation < offer.Generation
            || (_schedule.IsExhausted && time.GetElapsedTime(_loadedAt) > Patience);
        if (stale && _loading.IsCompleted)
            _loading = LoadAsync();
        await _loading;
        var assignment = _schedule?.Generation == offer.Generation
            ? new Assignment([.. _schedule.HandOut(offer)], _schedule.IsOutOfReach(offer))
            : new Assignment([]);

        // A silo cannot stop while a call is open, so this wait must end when it starts to.
        if (assignment.Blocks.Length == 0 && offer.Slots > 0)
            await Task.WhenAny(_queueChanged.Next.WaitAsync(Patience, time, host.ApplicationStopping));
        return assignment;
    }

    public Task Report(BlockReport[] reports)
    {
        foreach (var report in reports)
            _schedule?.Accept(report);
        if (_schedule is { HasQueue: true })
            _queueChanged.Raise();
        StepIfDue();
        return Task.CompletedTask;
    }

    private async Task LoadAsync()
    {
        _schedule = null;
        if (await store.FindRunningAsync(StudyId, CancellationToken.None) is not { } study)
            return;

        // Off the grain's turn, since a million scenarios take seconds to read and sort.
        var id = StudyId;
        _schedule =
            await Task.Run(async () => new StudySchedule(study, await store.ReadPendingAsync(id, null, CancellationToken.None), time));
        _loadedAt = time.GetTimestamp();
        if (study.Steers && _steering?.Generation != study.Generation)
            _steering = (study.Generation, new StudySteerer(database, study));
        StepIfDue();
    }

    /// <summary>The schedule only hints that a step is due. If it is wrong, it is soon loaded again, and this is asked anew.</summary>
    private void StepIfDue()
    {
        if (_schedule is { IsExhausted: true } && _steering is var (generation, steerer) && _stepping.IsCompleted)
            _stepping = StepAsync(generation, steerer);
    }

    private async Task StepAsync(int generation, StudySteerer steerer)
    {
        try
        {
            // Another study may have stored all that a step asks for.
            while (_schedule is { IsExhausted: true } && await steerer.TryStepAsync(host.ApplicationStopping))
            {
                await _loading;
                await (_loading = LoadAsync());
                _queueChanged.Raise();
            }
        }
        catch (InputException refusal) when (refusal is not NotFoundException)
        {
            await store.FailStudyAsync(StudyId, generation, refusal.Problem, CancellationToken.None);
            logger.StudyFailed(StudyId, refusal.Problem);
        }
        catch (Exception error)
        {
            logger.Setback(error, "Steering a study");
        }
    }

    private async Task WatchAsync(CancellationToken cancellation)
    {
        if (_schedule is { Verdict: { } verdict } hopeless)
        {
            await store.FailStudyAsync(StudyId, hopeless.Generation, verdict, cancellation);
            logger.StudyFailed(StudyId, verdict);
            DeactivateOnIdle();
        }
        else if (_schedule is { HasLeases: true } current)
        {
            // Not awaited, because a frozen silo would hold up the next round.
            if (_recoveries < MaxRecoveries && current.Overdue(Patience) is { Count: > 0 } overdue)
                _ = RecoverAsync(current, overdue);
        }
        else if (time.GetElapsedTime(_claimedAt) > IdleLifetime)
        {
            DeactivateOnIdle();
        }
    }

    private async Task RecoverAsync(StudySchedule current, List<Block> overdue)
    {
        _recoveries++;
        try
        {
            var alive = await Task.WhenAll(overdue.Select(block => MayBeWorkingAsync(current.Generation, block)));
            var lost = overdue.Where((_, index) => !alive[index]).ToList();
            if (lost.Count == 0)
                return;

            // Off the grain's turns, so that a busy grain does not keep one of the silo's few connections waiting.
            var (id, scenarios) = (StudyId, lost.Select(block => block.ScenarioId).ToArray());
            var pending = await Task.Run(() => store.ReadPendingAsync(id, scenarios, CancellationToken.None));
            if (current.Recover(lost, pending) is > 0 and var unfinished)
            {
                _queueChanged.Raise();
                metrics.Retried(RetryReason.Lost, unfinished);
                logger.BlocksLost(unfinished, StudyId);
            }
        }
        catch (Exception error)
        {
            logger.Setback(error, "Recovering lost blocks");
        }
        finally
        {
            _recoveries--;
        }
    }

    /// <summary>A silo that does not answer may be slow; once it is declared dead, a new activation answers no.</summary>
    private async Task<bool> MayBeWorkingAsync(int generation, Block block)
    {
        try
        {
            return await GrainFactory.GetGrain<IScenarioGrain>(block.ScenarioId).OwesReport(StudyId, generation, block.First)
                .WaitAsync(Patience, time);
        }
        catch (Exception error) when (error is OrleansException or TimeoutException)
        {
            return true;
        }
    }
}
