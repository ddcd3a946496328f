using Microsoft.Extensions.Logging;
using Morozov.Cluster.Scheduling;
using Morozov.Cluster.Telemetry;
using Morozov.Cluster.Work;
using Orleans.Runtime.Services;

namespace Morozov.Cluster.Grains;

/// <summary>Runs an attempt on the silo that its order names: directly if that is this one, else by its solver service.</summary>
internal sealed class Solvers(
    IServiceProvider services, BlockRunner runner, ILocalSiloDetails local, IClusterMembershipService membership, TimeProvider time,
    ILogger<Solvers> logger) : GrainServiceClient<ISolverService>(services)
{
    private static readonly TimeSpan RetryPause = TimeSpan.FromMilliseconds(250);

    /// <summary>Never throws: an attempt whose silo has gone is returned.</summary>
    /// <param name="queued">Set once the silo's room shows the attempt.</param>
    public async Task<Ending> RunAsync(Attempt attempt, TaskCompletionSource queued)
    {
        var silo = attempt.Order.Solver;
        if (silo.Equals(local.SiloAddress))
        {
            var running = runner.RunAsync(attempt);
            queued.TrySetResult();
            return await running;
        }

        var (solver, ticket) = (GetGrainService(silo), Guid.NewGuid());
        await TryAsync(() => solver.Start(ticket, attempt));
        queued.TrySetResult();

        // A silo that does not answer may only be slow. Waiting for its burial also lets a death be counted before the next attempt.
        Ending? ending = null;
        do
        {
            await TryAsync(async () => ending = await solver.Wait(ticket));
        }
        while (ending is null && IsActive(silo) && IsActive(local.SiloAddress));
        return ending ?? Ending.Returned;
    }

    private bool IsActive(SiloAddress silo) => membership.CurrentSnapshot.GetSiloStatus(silo) is SiloStatus.Active or SiloStatus.Joining;

    private async Task TryAsync(Func<Task> call)
    {
        try
        {
            await call().WaitAsync(2 * SolverService.LongestWait, time);
        }
        catch (Exception error)
        {
            logger.Setback(error, "Calling a solver");
            await Task.Delay(RetryPause, time);
        }
    }
}
