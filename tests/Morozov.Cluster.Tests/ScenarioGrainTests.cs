using Morozov.Cluster.Compute;
using Morozov.Cluster.Grains;
using Morozov.Cluster.Scheduling;
using Morozov.Cluster.Work;
using Morozov.Storage.Membership;

namespace Morozov.Cluster.Tests;

public class ScenarioGrainTests
{
    [Fact]
    public async Task Two_studies_meet_in_the_grain_of_their_scenario_which_has_each_replicate_solved_once()
    {
        await using var cluster = await TestCluster.CreateAsync();
        var (here, there) = (await cluster.StartSiloAsync(), await cluster.StartSiloAsync());
        using var release = new ManualResetEventSlim();
        ComputePool[] pools = [here.Service<ComputePool>(), there.Service<ComputePool>()];
        foreach (var pool in pools)
            _ = pool.RunAsync(new JobTraits(0, 1, IsSmall: false, RunsAlone: true), () => release.Wait(Timeout.Infinite), default);

        // The scenario is out of the silos' reach, so the studies order nothing themselves.
        await cluster.ExecuteAsync("""
            CREATE FUNCTION enlarge() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN NEW.memory_bytes = 1e18; RETURN NEW; END';
            CREATE TRIGGER enlarge BEFORE INSERT ON morozov_data.scenarios FOR EACH ROW EXECUTE FUNCTION enlarge()
            """);
        await cluster.SubmitAsync(TestCluster.Small("one", seeds: 1, replicates: 4));
        await cluster.SubmitAsync(TestCluster.Small("other", seeds: 1, replicates: 6));
        await Eventually.HoldsAsync(
            () => new[] { here, there }.All(silo => silo.Service<ActiveStudies>().Find(2, 1) is not null), () => "Not taken up.");
        var grain = here.Service<IGrainFactory>().GetGrain<IScenarioGrain>(1);
        Task<bool> OrderAsync(long study, int first, int count, TestSilo solver) => grain.Order(
            new BlockOrder(study, 1, new Block(1, first, count, "key", 1, 1), solver.Service<SiloIdentity>().SiloAddress, null));

        await OrderAsync(1, first: 0, count: 4, here);
        await OrderAsync(2, first: 0, count: 4, there);
        Assert.Equal([1, 0], pools.Select(pool => pool.Queued));
        Assert.True(await grain.OwesReport(2, 1, first: 0));
        await OrderAsync(2, first: 4, count: 2, there);
        Assert.Equal([1, 1], pools.Select(pool => pool.Queued));

        release.Set();
        await cluster.WaitForEndAsync("other");
        await Eventually.HoldsAsync(async () => !await grain.OwesReport(2, 1, first: 0), () => "The second study was not told.");
        Assert.Equal(
            [here.Address, here.Address, here.Address, here.Address, there.Address, there.Address],
            await cluster.SqlAsync<string[]>("SELECT array_agg(silo ORDER BY replicate) FROM results WHERE study = 'other'"));
    }

    [Fact]
    public async Task The_database_announces_each_change_to_the_studies()
    {
        await using var cluster = await TestCluster.CreateAsync();
        var heard = 0;
        await using var session = await SiloSession.OpenAsync(cluster.Database, "127.0.0.1:1@1", () => heard++, default);
        Func<Task>[] changes =
        [
            () => cluster.SubmitAsync(TestCluster.Small("study", seeds: 1, replicates: 1)),
            () => cluster.SubmitAsync(TestCluster.Small("study", seeds: 1, replicates: 2)),
            () => cluster.Catalog.CancelAsync("study", default),
            () => cluster.Catalog.ResumeAsync("study", default),
            () => cluster.Catalog.DeleteAsync("study", default),
        ];

        foreach (var (index, change) in changes.Index())
        {
            await change();
            Assert.True(await session.ListenAsync(TimeSpan.FromMinutes(2), default));
            await session.ReportAsync(new SiloReport(1, 1, 0, 0, 0, 0, [], []), default);
            Assert.Equal(index + 1, heard);
        }
    }
}
