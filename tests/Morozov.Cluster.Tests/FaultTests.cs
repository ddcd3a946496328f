using Morozov.Cluster.Compute;
using Morozov.Cluster.Scheduling;
using Morozov.Studies.Catalog;

namespace Morozov.Cluster.Tests;

public class FaultTests
{
    [Fact]
    public async Task A_scenario_that_throws_fails_with_its_reason_and_resume_tries_it_again()
    {
        await using var cluster = await TestCluster.CreateAsync();
        await cluster.SubmitAsync(TestCluster.Small("study", seeds: 4, replicates: 30));
        await cluster.ExecuteAsync("UPDATE morozov_data.scenarios SET spec = '?' || spec WHERE seed = 1");
        await cluster.StartSiloAsync();

        var ended = await cluster.WaitForEndAsync("study");

        Assert.Equal((StudyState.Completed, 120, 30), (ended.State, ended.Done, ended.Counts["failed"]));
        Assert.StartsWith(
            "JsonReaderException in each of 3 attempts",
            await cluster.SqlAsync<string>("SELECT min(message) FROM results WHERE seed = 1"));

        await cluster.ExecuteAsync("UPDATE morozov_data.scenarios SET spec = ltrim(spec, '?')");
        await cluster.Catalog.ResumeAsync("study", default);
        var resumed = await cluster.WaitForEndAsync("study");
        Assert.Equal((120, 0), (resumed.Done, resumed.Counts.GetValueOrDefault("failed")));
    }

    [Fact]
    public async Task A_study_in_which_everything_fails_stops_early()
    {
        await using var cluster = await TestCluster.CreateAsync();
        await cluster.SubmitAsync(TestCluster.Small("study", seeds: 300, replicates: 1000));
        await cluster.ExecuteAsync("UPDATE morozov_data.scenarios SET spec = '?'");
        await cluster.StartSiloAsync();

        var ended = await cluster.WaitForEndAsync("study");

        Assert.Equal(StudyState.Failed, ended.State);
        Assert.InRange(ended.Done, StudySchedule.TrialSize, 2 * StudySchedule.TrialSize);
        Assert.Contains("JsonReaderException", ended.Message);
    }

    [Fact]
    public async Task A_scenario_too_large_for_a_silo_waits_for_a_larger_one()
    {
        await using var cluster = await TestCluster.CreateAsync();
        var study = TestCluster.Small("study", seeds: 1, replicates: 2, h: "[1/8, 1/40]");
        await cluster.StartSiloAsync(TestCluster.OneWorker with { MemoryBudget = study.Points[0].MemoryBytes });
        await cluster.SubmitAsync(study);

        var waiting = await cluster.WaitForAsync("study", status => status.Done == 2 && status.Message?.Contains("memory") == true);
        var large = await cluster.StartSiloAsync();
        await cluster.WaitForEndAsync("study");

        Assert.Equal(StudyState.Waiting, waiting.State);
        Assert.Equal(large.Address, await cluster.SqlAsync<string>("SELECT string_agg(DISTINCT silo, ' ') FROM results WHERE h < 0.1"));
    }

    [Fact]
    public async Task A_silo_leaves_the_studies_of_a_later_numerics_version_alone()
    {
        await using var cluster = await TestCluster.CreateAsync();
        await cluster.SubmitAsync(TestCluster.Small("newer", seeds: 1, replicates: 1, h: "1/6"));
        await cluster.ExecuteAsync("UPDATE morozov_data.studies SET numerics_version = numerics_version + 1");
        await cluster.SubmitAsync(TestCluster.Small("ours", seeds: 20, replicates: 20));
        await cluster.StartSiloAsync();

        await cluster.WaitForEndAsync("ours");

        var newer = await cluster.Catalog.GetAsync("newer", default);
        Assert.Equal((StudyState.Waiting, 0), (newer.State, newer.Done));
    }

    [Fact]
    public async Task Cancelling_ends_a_long_solve_and_a_small_study_does_not_wait_for_one()
    {
        await using var cluster = await TestCluster.CreateAsync();
        var pool = (await cluster.StartSiloAsync()).Service<ComputePool>();
        await cluster.SubmitAsync(TestCluster.Small("huge", seeds: 1, replicates: 1000, h: "1/500"));
        await Eventually.HoldsAsync(() => pool.Busy == 1, () => "The huge study did not start.");

        await cluster.SubmitAsync(TestCluster.Small("small", seeds: 2, replicates: 5));
        Assert.Equal(StudyState.Completed, (await cluster.WaitForEndAsync("small")).State);
        await cluster.Catalog.CancelAsync("huge", default);
        await Eventually.HoldsAsync(() => pool is { Busy: 0, Queued: 0 }, () => "The solve goes on.");

        // Had the solve run to its end, its result would be stored by the time its claim is gone.
        await Eventually.HoldsAsync(
            async () => await cluster.SqlAsync<long>("SELECT count(*) FROM morozov_data.claims") == 0, () => "A claim is left.");
        Assert.Equal(0, (await cluster.Catalog.GetAsync("huge", default)).Done);
    }
}
