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

/// <summary>Makes one attempt at a block on this silo: solved on the pool, and stored.</summary>
internal sealed class BlockRunner(
    ComputePool pool, ScenarioSolver solver, InputFileCache files, ResultWriter writer, ActiveStudies studies, WorkStore store,
    HeadStart headStart, TimeProvider time, ILogger<BlockRunner> logger) : IDisposable
{
    private static readonly TimeSpan DatabasePause = TimeSpan.FromSeconds(1);

    private readonly CancellationTokenSource _draining = new();
    private int _inFlight;

    public bool IsIdle => Volatile.Read(ref _inFlight) == 0;

    /// <summary>From now on, blocks that have not started are given back.</summary>
    public void Drain() => _draining.Cancel();

    public void Dispose() => _draining.Dispose();

    /// <summary>Queues the solve before it returns, and never throws.</summary>
    public async Task<Ending> RunAsync(Attempt attempt)
    {
        var order = attempt.Order;
        Interlocked.Increment(ref _inFlight);
        try
        {
            // A silo older than the study does not have it among its studies.
            var ended = studies.Find(order.StudyId, order.Generation) ?? throw new OperationCanceledException();
            var (results, ending) = attempt.Verdict is { } verdict
                ? Fail(attempt, verdict)
                : await SolveOnPoolAsync(attempt, ended).ConfigureAwait(false);
            await writer.StoreAsync(new FinishedBlock(order.Block.ScenarioId, results), order.TraceParent).ConfigureAwait(false);
            return ending;
        }
        catch (Exception error) when (error is OperationCanceledException or ObjectDisposedException or NpgsqlException)
        {
            if (error is NpgsqlException)
                await Task.Delay(DatabasePause, time);
            return Ending.Returned;
        }
        catch (Exception error)
        {
            logger.Setback(error, "A solve");
            return error.GetBaseException() is OutOfMemoryException
                ? new Ending(BlockEnd.Threw, Reason: "use a coarser mesh, fewer --workers or more memory.", Fault: "Out of memory")
                : new Ending(BlockEnd.Threw, Reason: error.Message, Fault: error.GetType().Name);
        }
        finally
        {
            Interlocked.Decrement(ref _inFlight);
        }
    }

    private async Task<(RealisationBlock, Ending)> SolveOnPoolAsync(Attempt attempt, CancellationToken ended)
    {
        var (study, block) = (attempt.Order.StudyId, attempt.Order.Block);
        using var waiting = CancellationTokenSource.CreateLinkedTokenSource(ended, _draining.Token);
        var traits = new JobTraits(study, block.Seconds, block.MemoryBytes <= ScenarioSolver.SmallOperatorBytes, attempt.RunsAlone);
        try
        {
            if (await headStart.TakeAsync(attempt, ended).ConfigureAwait(false) is { } solved)
                return solved;
            return await pool.RunAsync(traits, () => attempt.RunsAlone ? SolveAlone(attempt, ended) : Solve(attempt, ended), waiting.Token)
                .ConfigureAwait(false);
        }
        catch (Exception error) when (error is InputException or ArithmeticException)
        {
            // These two are the solver's own verdicts, which another attempt would only repeat.
            return Fail(attempt, error.Message);
        }
    }

    private (RealisationBlock, Ending) Solve(Attempt attempt, CancellationToken ended)
    {
        var (block, scenario) = (attempt.Order.Block, ScenarioIdentity.FromJson(attempt.Spec));
        var input = new SolverInput(scenario, files.For(scenario, ended), block.OperatorKey, block.MemoryBytes, attempt.Order.TraceParent);
        return solver.Solve(input, block.First, block.Count, ended);
    }

    /// <summary>Holds the claim only while the block has the silo to itself, so that a crash now is surely its doing.</summary>
    private (RealisationBlock, Ending) SolveAlone(Attempt attempt, CancellationToken ended)
    {
        store.ClaimAloneAsync(attempt.Order.Claim, ended).GetAwaiter().GetResult();
        var solved = Solve(attempt, ended);
        store.ReleaseAsync([attempt.Order.Claim], ended).GetAwaiter().GetResult();
        return solved;
    }

    private (RealisationBlock, Ending) Fail(Attempt attempt, string reason)
    {
        var block = attempt.Order.Block;
        logger.BlockFailed(block.First, block.First + block.Count - 1, attempt.Hash, reason);
        return (RealisationBlock.Failure(block.First, block.Count, reason), new Ending(BlockEnd.Failed, Reason: reason));
    }
}
