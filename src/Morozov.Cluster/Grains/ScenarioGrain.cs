using System.Diagnostics;
using Microsoft.Extensions.Logging;
using Morozov.Cluster.Scheduling;
using Morozov.Cluster.Telemetry;
using Morozov.Cluster.Work;
using Morozov.Storage.Work;
using Orleans.Concurrency;
using Orleans.Placement;

namespace Morozov.Cluster.Grains;

/// <summary>
/// Owns a scenario, whose id is its key. It knows which replicates are stored and which are under way, has the missing ones solved,
/// counts the attempts, and tells every study that waits for them. Studies that share the scenario meet here.
/// </summary>
[Alias("morozov.scenario")]
internal interface IScenarioGrain : IGrainWithIntegerKey
{
    /// <summary>
    /// Returns once the block is queued on its silo, or found stored or under way; the study is told when it has ended.
    /// False if the database could not be asked.
    /// </summary>
    [Alias("order")]
    Task<bool> Order(BlockOrder order);

    /// <summary>Whether the study is still to be told of the block that starts at this replicate.</summary>
    [Alias("owes-report")]
    Task<bool> OwesReport(long study, int generation, int first);
}

// The silo that has room makes the first call, so most blocks are solved where their grain is, with no further message.
[Reentrant, PreferLocalPlacement, GrainType("scenario")]
internal sealed class ScenarioGrain(ScenarioOffice office, Solvers solvers, SiloMetrics metrics, ILogger<ScenarioGrain> logger)
    : Grain, IScenarioGrain
{
    public const int MaxAttempts = 3;

    /// <summary>The first death may be a neighbour's doing. The later ones happen with nothing else running on the silo.</summary>
    public const int MaxDeaths = 3;

    private readonly List<BlockOrder> _waiting = [];
    private readonly List<Solve> _underWay = [];

    public async Task<bool> Order(BlockOrder order)
    {
        // Orleans would collect a grain that gets no calls, however busy its background work.
        DelayDeactivation(Timeout.InfiniteTimeSpan);
        _waiting.Add(order);

        // Every order reads the record afresh, since `resume` may have cleared failures. A solve that ends meanwhile may not be in it.
        List<Solve> earlier = [.. _underWay];
        ScenarioRecord? record;
        try
        {
            record = await office.ClaimAsync(order.Claim);
        }
        catch (Exception error)
        {
            logger.Setback(error, "Reading a scenario");
            Tell(order, order.Block.First, Ending.Returned);
            return false;
        }

        var queued = new TaskCompletionSource();
        _ = SeeThroughAsync(order, record, [.. earlier.Union(_underWay)], queued);
        await queued.Task;
        return true;
    }

    public Task<bool> OwesReport(long study, int generation, int first)
    {
        DeactivateIfDone();
        return Task.FromResult(
            _waiting.Exists(order => (order.StudyId, order.Generation, order.Block.First) == (study, generation, first)));
    }

    /// <summary>Deals with the run of replicates that the order starts in. The study orders again whatever lies beyond it.</summary>
    private async Task SeeThroughAsync(BlockOrder order, ScenarioRecord? record, List<Solve> solves, TaskCompletionSource queued)
    {
        var first = order.Block.First;
        // A deleted scenario misses nothing.
        var stored = record?.Stored ?? [new ReplicateRange(0, int.MaxValue)];
        var solve = solves.Find(other => other.Order.Block.Range.Contains(first));
        if (order.Block.Range.Except(stored.Concat(solves.Select(other => other.Order.Block.Range))) is [var missing, ..]
            && missing.From == first)
        {
            var cut = order with { Block = order.Block with { Count = missing.Count } };
            _underWay.Add(solve = new Solve(cut, SolveAsync(cut, record!, queued)));
        }
        else
        {
            queued.SetResult();
            if (solve?.Order.Claim != order.Claim || solve.Ending.IsCompleted)
                await office.ReleaseAsync(order.Claim);
        }

        if (solve is null)
        {
            Tell(order, stored.First(range => range.Contains(first)).To, new Ending(BlockEnd.Stored));
            return;
        }

        var ending = await solve.Ending;
        _underWay.Remove(solve);
        Tell(order, ending.End == BlockEnd.Returned ? first : solve.Order.Block.Range.To, ending);
    }

    private async Task<Ending> SolveAsync(BlockOrder order, ScenarioRecord record, TaskCompletionSource queued)
    {
        using var activity = Tracing.Continue("scenario grain", order.TraceParent)?
            .SetTag("morozov.scenario", record.Hash)
            .SetTag("morozov.replicate.first", order.Block.First).SetTag("morozov.replicate.count", order.Block.Count);
        var verdict = record.Deaths < MaxDeaths
            ? null
            : $"{record.Deaths} silos died while solving this scenario, most likely for want of memory. "
              + "Use a coarser mesh or a larger machine, then resume the study.";
        var attempt = new Attempt(
            order with { TraceParent = activity?.Id }, record.Hash, record.Spec, RunsAlone: record.Deaths > 0, verdict);

        var ending = await solvers.RunAsync(attempt, queued);
        for (var attempts = 1; ending.End == BlockEnd.Threw; attempts++)
        {
            if (attempts < MaxAttempts)
                metrics.Retried(RetryReason.Fault);
            else
                attempt = attempt with { Verdict = $"{ending.Fault} in each of {MaxAttempts} attempts: {ending.Reason}" };
            ending = await solvers.RunAsync(attempt, queued);
        }

        if (ending.End == BlockEnd.Returned)
            await office.ReleaseAsync(order.Claim);
        else if (ending.End == BlockEnd.Failed)
            activity?.SetStatus(ActivityStatusCode.Error, ending.Reason);
        return ending;
    }

    private void Tell(BlockOrder order, int storedTo, Ending ending)
    {
        office.Tell(order.StudyId, new BlockReport(order.Generation, order.Block, storedTo, ending));
        _waiting.Remove(order);
        DeactivateIfDone();
    }

    private void DeactivateIfDone()
    {
        if (_waiting.Count == 0)
            DeactivateOnIdle();
    }

    private sealed record Solve(BlockOrder Order, Task<Ending> Ending);
}
