using System.Diagnostics;
using Microsoft.Extensions.Logging;
using Morozov.Cluster.Compute;
using Morozov.Cluster.Scheduling;
using Morozov.Cluster.Telemetry;
using Morozov.Numerics;
using Morozov.Storage.Work;
using Morozov.Studies.Scenarios;
using Morozov.Studies.Solving;
using Npgsql;

namespace Morozov.Cluster.Work;

/// <summary>Takes a block from its order to the database: solved on the pool, tried again if it throws, stored, reported.</summary>
internal sealed class BlockRunner(
    ComputePool pool, ScenarioSolver solver, InputFileCache files, ResultWriter writer, ActiveStudies studies, WorkStore store,
    SiloIdentity silo, SiloMetrics metrics, TimeProvider time, ILogger<BlockRunner> logger) : IDisposable
{
    public const int MaxAttempts = 3;

    /// <summary>The first death may be a neighbour's doing. The later ones happen with nothing else running on the silo.</summary>
    public const int MaxDeaths = 3;

    private static readonly TimeSpan DatabasePause = TimeSpan.FromSeconds(1);

    private readonly CancellationTokenSource _draining = new();
    private int _inFlight;

    public bool IsIdle => Volatile.Read(ref _inFlight) == 0;

    /// <summary>From now on, blocks that have not started are given back.</summary>
    public void Drain() => _draining.Cancel();

    public void Dispose() => _draining.Dispose();

    public async Task RunAsync(BlockOrder order, Func<BlockReport, Task> report)
    {
        Interlocked.Increment(ref _inFlight);
        try
        {
            using var activity = Tracing.Continue("scenario grain", order.TraceParent)?
                .SetTag("morozov.scenario", ScenarioIdentity.IdOfJson(order.Spec))
                .SetTag("morozov.replicate.first", order.Block.First).SetTag("morozov.replicate.count", order.Block.Count);
            var outcome = await SolveAndStoreAsync(order, activity?.Id);
            if (outcome.End == BlockEnd.Failed)
                activity?.SetStatus(ActivityStatusCode.Error, outcome.Reason);
            await report(outcome);
        }
        finally
        {
            Interlocked.Decrement(ref _inFlight);
        }
    }

    private async Task<BlockReport> SolveAndStoreAsync(BlockOrder order, string? traceParent)
    {
        try
        {
            // Only a silo of the study's numerics version has it among its studies, wherever Orleans put the grain.
            var ended = studies.Find(order.StudyId, order.Generation) ?? throw new OperationCanceledException();
            var (results, report) = await SolveAsync(order, traceParent, ended);
            await writer.StoreAsync(new FinishedBlock(order.Block.ScenarioId, results), traceParent);
            return report;
        }
        catch (Exception error) when (error is OperationCanceledException or ObjectDisposedException or NpgsqlException)
        {
            if (error is NpgsqlException)
                await Task.Delay(DatabasePause, time);
            writer.Release(new BlockStart(order.Block.ScenarioId, order.Block.First));
            return new BlockReport(order.Generation, order.Block, BlockEnd.Returned);
        }
    }

    private async Task<(RealisationBlock, BlockReport)> SolveAsync(BlockOrder order, string? traceParent, CancellationToken ended)
    {
        var block = order.Block;
        if (block.Deaths >= MaxDeaths)
        {
            return Fail(order, $"{block.Deaths} silos died while solving this scenario, most likely for want of memory. " +
                "Use a coarser mesh or a larger machine, then resume the study.");
        }

        using var waiting = CancellationTokenSource.CreateLinkedTokenSource(ended, _draining.Token);
        var traits = new JobTraits(order.StudyId, block.Seconds, block.MemoryBytes <= ScenarioSolver.SmallOperatorBytes, block.Deaths > 0);
        for (var attempt = 1; ; attempt++)
        {
            try
            {
                return await pool.RunAsync(traits, Attempt, waiting.Token);
            }
            catch (Exception error) when (error is not (OperationCanceledException or ObjectDisposedException or NpgsqlException))
            {
                logger.Setback(error, "A solve");

                // These two are the solver's own verdicts, which another attempt would only repeat.
                if (error is InputException or ArithmeticException)
                    return Fail(order, error.Message);
                if (attempt == MaxAttempts)
                    return Fail(order, $"{error.GetType().Name} in each of {MaxAttempts} attempts: {error.Message}");
                metrics.Retried(RetryReason.Fault);
            }
        }

        (RealisationBlock, BlockReport) Attempt() =>
            block.Deaths > 0 ? SolveSuspect(order, traceParent, ended) : Solve(order, traceParent, ended);
    }

    private (RealisationBlock, BlockReport) Solve(BlockOrder order, string? traceParent, CancellationToken ended)
    {
        var (start, block) = (time.GetTimestamp(), order.Block);
        var scenario = ScenarioIdentity.FromJson(order.Spec);
        var input = new SolverInput(scenario, files.For(scenario, ended), block.OperatorKey, block.MemoryBytes, traceParent);
        var (results, seconds) = solver.Solve(input, block.First, block.Count, ended);
        return (results, new BlockReport(order.Generation, block, BlockEnd.Stored, seconds, time.GetElapsedTime(start).TotalSeconds));
    }

    /// <summary>Holds the claim only while the block has the silo to itself, so that a death now is surely its doing.</summary>
    private (RealisationBlock, BlockReport) SolveSuspect(BlockOrder order, string? traceParent, CancellationToken ended)
    {
        BlockStart[] claim = [new(order.Block.ScenarioId, order.Block.First)];
        store.ClaimAsync(silo.Address, claim, [], ended).GetAwaiter().GetResult();
        var solved = Solve(order, traceParent, ended);
        store.ReleaseAsync(silo.Address, claim, ended).GetAwaiter().GetResult();
        return solved;
    }

    private (RealisationBlock, BlockReport) Fail(BlockOrder order, string reason)
    {
        var (block, scenario) = (order.Block, ScenarioIdentity.IdOfJson(order.Spec));
        logger.BlockFailed(block.First, block.First + block.Count - 1, scenario, reason);
        var report = new BlockReport(order.Generation, block, BlockEnd.Failed, Reason: reason);
        return (RealisationBlock.Failure(block.First, block.Count, reason), report);
    }
}
