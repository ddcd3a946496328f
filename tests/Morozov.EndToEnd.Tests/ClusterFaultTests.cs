namespace Morozov.EndToEnd.Tests;

/// <summary>Silos as separate processes on one PostgreSQL, disturbed in the middle of a study.</summary>
[Trait("Category", "Long")]
public class ClusterFaultTests
{
    private const string DeathsOfLarge =
        "SELECT count(*) FROM morozov_data.deaths JOIN morozov_data.scenarios s ON s.id = scenario_id WHERE s.h < 0.01";

    [Fact]
    public async Task Three_silos_that_start_at_once_migrate_once_share_the_work_and_survive_a_kill()
    {
        await using var workspace = await Workspace.CreateAsync(TestDatabase.CreateAsync());
        var silos = await StartAsync(workspace, silos: 3);
        await workspace.WaitUntilAsync("SELECT count(DISTINCT silo) = 3 FROM results");

        await DisturbAsync(workspace, () => silos[0].Process.Signal("KILL"));

        await AssertUndisturbedEndAsync(workspace);
        Assert.True(await workspace.SqlAsync<bool>("SELECT count(*) = count(DISTINCT scriptname) FROM morozov_data.migrations"));
    }

    [Fact]
    public async Task A_frozen_silo_loses_its_work_and_joins_again_when_it_thaws()
    {
        await using var workspace = await Workspace.CreateAsync();
        var frozen = (await StartAsync(workspace, silos: 3))[0];
        await WaitForWorkOfAsync(workspace, frozen);

        await DisturbAsync(workspace, () => frozen.Process.Signal("STOP"));
        await AssertUndisturbedEndAsync(workspace);
        await workspace.WaitUntilAsync($"SELECT status = 'Dead' FROM morozov_data.silos WHERE address = '{frozen.Address}'");
        frozen.Process.Signal("CONT");

        await workspace.WaitUntilAsync("SELECT count(*) = 3 FROM morozov_data.silos WHERE status = 'Active'");
        await AssertUndisturbedEndAsync(workspace);
    }

    [Fact]
    public async Task The_silos_sit_out_a_restart_of_PostgreSQL()
    {
        await using var workspace = await Workspace.CreateAsync(TestDatabase.CreateOnOwnServerAsync());
        var silos = await StartAsync(workspace, silos: 3);
        await WaitForWorkOfAsync(workspace, silos[0]);

        await AssertUnfinishedAsync(workspace);
        await workspace.Database.RestartAsync(downtime: TimeSpan.FromSeconds(2));

        await AssertUndisturbedEndAsync(workspace);
        Assert.All(silos, silo => Assert.False(silo.Process.HasExited));
    }

    [Fact]
    public async Task After_every_silo_has_died_one_on_a_new_port_finishes_the_study()
    {
        await using var workspace = await Workspace.CreateAsync();
        var silos = await StartAsync(workspace, silos: 3);
        await WaitForWorkOfAsync(workspace, silos[0]);

        await DisturbAsync(workspace, () => Array.ForEach(silos, silo => silo.Process.Signal("KILL")));
        await JoinAsync(workspace);

        await AssertUndisturbedEndAsync(workspace);
    }

    [Fact]
    public async Task A_silo_that_joins_takes_work_and_one_that_is_told_to_stop_drains()
    {
        await using var workspace = await Workspace.CreateAsync();
        var first = (await StartAsync(workspace, silos: 1))[0];
        await WaitForWorkOfAsync(workspace, await JoinAsync(workspace));

        await DisturbAsync(workspace, () => first.Process.Signal("TERM"));

        (await first.Process.WaitAsync()).Succeeded();
        Assert.Equal(0, await workspace.SqlAsync<long>($"SELECT count(*) FROM morozov_data.claims WHERE silo = '{first.Address}'"));
        Assert.Equal(0, await workspace.SqlAsync<long>("SELECT count(*) FROM morozov_data.deaths"));
        await AssertUndisturbedEndAsync(workspace);
    }

    [Fact]
    public async Task A_scenario_whose_silos_keep_dying_is_failed_and_the_others_finish()
    {
        await using var workspace = await Workspace.CreateAsync();
        var study = workspace.Write("deadly.yaml", "domain: {shape: disk, h: [1/500, 1/8]}\nsolution: cubic\nnoise: {level: 5%}");
        (await workspace.RunAsync("run", study, "--detach")).Succeeded();

        // The first silo is pre-empted, as schedulers do it, and does not count.
        for (var death = 0; death <= 3; death++)
        {
            var silo = await JoinAsync(workspace);
            await workspace.WaitUntilAsync($"""
                SELECT count(*) > 0 FROM morozov_data.claims JOIN morozov_data.scenarios s ON s.id = scenario_id
                WHERE silo = '{silo.Address}' AND s.h < 0.01
                """);
            if (death == 0)
            {
                silo.Process.Signal("TERM");
                await workspace.WaitUntilAsync("SELECT count(*) = 0 FROM morozov_data.claims");
            }

            Assert.Equal(Math.Max(0, death - 1), await workspace.SqlAsync<long>(DeathsOfLarge));
            silo.Process.Signal("KILL");
            await silo.Process.WaitAsync();
        }

        await JoinAsync(workspace);
        await workspace.WaitUntilAsync("SELECT state = 'completed' FROM studies");
        Assert.Equal("failed solved", await workspace.SqlAsync<string>("SELECT string_agg(status, ' ' ORDER BY h) FROM results"));
        Assert.StartsWith("3 silos died", await workspace.SqlAsync<string>("SELECT message FROM results WHERE status = 'failed'"));
    }

    private static async Task<Silo[]> StartAsync(Workspace workspace, int silos)
    {
        await UndisturbedRun.FingerprintAsync();
        var started = await Task.WhenAll(Enumerable.Range(0, silos).Select(_ => JoinAsync(workspace)));
        (await workspace.RunAsync("run", workspace.Write("sweep.yaml", UndisturbedRun.Study), "--detach")).Succeeded();
        return started;
    }

    private static async Task<Silo> JoinAsync(Workspace workspace)
    {
        var process = workspace.Start("serve", "--urls", "http://127.0.0.1:0", "--workers", "1");
        return new Silo(process, (await process.WaitForErrorAsync(@"Silo (\S+) joined")).Groups[1].Value);
    }

    private static Task WaitForWorkOfAsync(Workspace workspace, Silo silo) =>
        workspace.WaitUntilAsync($"SELECT EXISTS (SELECT FROM results WHERE silo = '{silo.Address}')");

    private static Task DisturbAsync(Workspace workspace, Action disturb)
    {
        disturb();
        return AssertUnfinishedAsync(workspace);
    }

    private static async Task AssertUnfinishedAsync(Workspace workspace) =>
        Assert.InRange(await workspace.SqlAsync<long>("SELECT done FROM studies"), 1, UndisturbedRun.Realisations - 1);

    private static async Task AssertUndisturbedEndAsync(Workspace workspace)
    {
        await workspace.WaitUntilAsync("SELECT state = 'completed' FROM studies");
        Assert.Equal(await UndisturbedRun.FingerprintAsync(), await workspace.SqlAsync<string>(StoredResults.Fingerprint));
        Assert.Equal(UndisturbedRun.Realisations, await workspace.SqlAsync<long>("SELECT done FROM studies"));
    }

    private sealed record Silo(MorozovProcess Process, string Address);
}
