using Morozov.Cluster.Scheduling;
using Morozov.Cluster.Work;
using Orleans.Placement;

namespace Morozov.Cluster.Grains;

/// <summary>Owns a scenario, or one block of its replicates, until the results are stored, and solves it on its own silo.</summary>
[Alias("morozov.scenario")]
internal interface IScenarioGrain : IGrainWithStringKey
{
    /// <summary>Queues the solve and returns. An order for a block that is under way changes nothing.</summary>
    [Alias("start")]
    Task Start(BlockOrder order);

    [Alias("is-working")]
    Task<bool> IsWorking();
}

internal static class ScenarioGrains
{
    public static IScenarioGrain ScenarioGrain(this IGrainFactory grains, long study, int generation, Block block) =>
        grains.GetGrain<IScenarioGrain>($"{study}.{generation}/{block.ScenarioId}/{block.First}+{block.Count}");
}

// The silo that has room makes the call, so local placement is placement by room.
[PreferLocalPlacement, GrainType("scenario")]
internal sealed class ScenarioGrain(BlockRunner runner) : Grain, IScenarioGrain
{
    private Task _work = Task.CompletedTask;

    public Task Start(BlockOrder order)
    {
        if (_work.IsCompleted)
            _work = SolveAsync(order);
        return Task.CompletedTask;
    }

    public Task<bool> IsWorking()
    {
        if (_work.IsCompleted)
            DeactivateOnIdle();
        return Task.FromResult(!_work.IsCompleted);
    }

    private async Task SolveAsync(BlockOrder order)
    {
        // Orleans would collect a grain that gets no calls, however busy its background work.
        DelayDeactivation(Timeout.InfiniteTimeSpan);
        try
        {
            var study = GrainFactory.GetGrain<IStudyGrain>(order.StudyId);
            await runner.RunAsync(order, study.Report);
        }
        finally
        {
            DeactivateOnIdle();
        }
    }
}
