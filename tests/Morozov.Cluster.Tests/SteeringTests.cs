using Morozov.Studies;
using Morozov.Studies.Catalog;

namespace Morozov.Cluster.Tests;

public sealed class SteeringTests(SteeringTests.TwoSilos silos) : IClassFixture<SteeringTests.TwoSilos>
{
    private const string Square = "domain: {shape: disk, h: 1/8}\nsolution: cubic\nprobes: {middle: {at: {x: 0.9, y: 0.9}}}\n";

    private TestCluster Cluster => silos.Cluster;

    [Fact]
    public async Task Each_scenario_gets_the_replicates_that_it_needs_whatever_else_is_stored()
    {
        const string Levels = "noise: {seed: 2, level: [2%, 20%], replicates: ";
        await RunAsync("plenty", Levels + "200}");
        var study = await RunAsync("precise", Levels + "{until: 3%, at_most: 200}}");
        var table = await Cluster.Catalog.AggregateAsync("precise", new AggregationRequest { Columns = ["middle_error"] }, default);
        var means = table.Rows.Select(row => row.Statistics[0]).ToList();

        Assert.Equal((StudyState.Completed, means.Sum(mean => mean.Count)), (study.State, study.Total));
        Assert.All(means, mean => Assert.True(mean.Count == 200 || mean.High - mean.Mean <= 0.03 * mean.Mean));
        Assert.InRange(means[0].Count, 17, 199);
        Assert.Equal(200, means[1].Count);
        Assert.Contains("interval of middle_error is wider than ± 3% in 1 scenario", study.Goal!.Shortfall);
        foreach (var view in (string[])["results", "probes", "curves"])
        {
            var sql = $"SELECT count(DISTINCT (scenario, replicate)) FROM {view} WHERE study = 'precise'";
            Assert.Equal(study.Done, await Cluster.SqlAsync<long>(sql));
        }

        Assert.Equal(study.Done, await Cluster.SqlAsync<long>("SELECT sum(replicates) FROM scenario_summaries WHERE study = 'precise'"));
    }

    [Fact]
    public async Task No_view_ends_at_the_most_replicates_of_a_study() => Assert.Empty(await Cluster.SqlAsync<string[]>(
        "SELECT ARRAY(SELECT viewname::text FROM pg_views WHERE schemaname = 'public' AND definition LIKE '%< study.replicates%')"));

    [Fact]
    public async Task A_search_that_is_raised_keeps_its_results_and_equals_one_that_was_not()
    {
        static string Search(int scenarios) => "rule: fixed\nepsilon: {from: 1e-6, to: 1, log: true}\n"
            + $"noise: {{level: 10%, replicates: {{until: 3%}}}}\nsearch: {{minimise: error_h1_rel, scenarios: {scenarios}}}";
        Task<string[]> TrialsAsync(string name) => Cluster.SqlAsync<string[]>(
            $"SELECT ARRAY(SELECT (trial, scenario, state, replicates, mean)::text FROM trials WHERE study = '{name}' ORDER BY trial)");
        var brief = await RunAsync("raised", Search(10));
        var again = await Cluster.SubmitAsync(Parse("raised", Search(10)));
        var (raised, direct) = (await RunAsync("raised", Search(18)), await RunAsync("direct", Search(18)));

        Assert.Equal((StudyState.Completed, null), (again.Study.State, again.EarlierName));
        Assert.Equal((brief.SubmittedAt, brief.Done), (raised.SubmittedAt, raised.DoneAtStart));
        Assert.Equal((18, direct.Done, direct.Done), (raised.Scenarios, raised.Done, raised.Total));
        Assert.Equal(await TrialsAsync("direct"), await TrialsAsync("raised"));
        Assert.Equal(raised.Done, await Cluster.SqlAsync<long>("SELECT count(*) FROM results WHERE study = 'raised'"));

        // The oracle may choose another ε for each draw, so no fixed one is better.
        await RunAsync("oracle", "rule: oracle\nnoise: {level: 10%, replicates: 200}");
        var least = await Cluster.SqlAsync<double>("SELECT avg(error_h1_rel) FROM results WHERE study = 'oracle'");
        var best = (await Cluster.Catalog.GetSearchAsync("raised", default)).Searches[0].Best!;
        Assert.InRange(best.Mean!.Value, 0.95 * least, 1.15 * least);
        Assert.Equal(best.Scenario.Id, (await Cluster.Catalog.RankAsync("raised", new RankingRequest(), default)).Best!.Scenario.Id);
    }

    [Fact]
    public async Task Unsolved_scenarios_count_as_bad_and_the_greatest_is_ranked_first()
    {
        // Past a τ of about 10, the noise is taken to explain all of the data.
        var study = await RunAsync(
            "greatest", "tau: {from: 1, to: 20}\nnoise: {level: 10%, replicates: 3}\nsearch: {maximise: discrepancy, scenarios: 20}");
        var search = (await Cluster.Catalog.GetSearchAsync("greatest", default)).Searches[0];
        var ranked = (await Cluster.Catalog.RankAsync("greatest", new RankingRequest(), default)).Best!;

        Assert.Equal((StudyState.Completed, 60), (study.State, study.Done));
        Assert.Contains(search.Trials, trial => trial.State == TrialState.Unsolved);
        Assert.InRange(search.Best!.Scenario.Coordinates[0]!.Number!.Value, 8.5, 10.5);
        Assert.Equal(search.Best.Scenario.Id, ranked.Scenario.Id);
        Assert.Equal(search.Best.Mean!.Value, ranked.Mean, 1e-12);
    }

    [Fact]
    public async Task A_failure_that_a_resume_mends_is_judged_anew_and_a_deleted_search_leaves_nothing()
    {
        var study = await RunAsync("mended", "tau: {from: 1, to: 2}\nnoise: {seed: 3}\nsearch: {minimise: error_h1, scenarios: 10}");
        var best = (await Cluster.Catalog.GetSearchAsync("mended", default)).Searches[0].Best!;
        var id = await Cluster.SqlAsync<long>($"SELECT id FROM morozov_data.scenarios WHERE hash = '{best.Scenario.Id}'");
        await Cluster.ExecuteAsync($"""
            UPDATE morozov_data.realisations SET status = 'failed' WHERE scenario_id = {id};
            UPDATE morozov_data.trials SET state = 'unsolved', mean = NULL WHERE scenario_id = {id};
            UPDATE morozov_data.studies SET solved = solved - 1, failed = 1 WHERE name = 'mended'
            """);

        await Cluster.Catalog.ResumeAsync("mended", default);
        var resumed = await Cluster.WaitForEndAsync("mended");
        var again = (await Cluster.Catalog.GetSearchAsync("mended", default)).Searches[0].Best!;
        await Cluster.Catalog.DeleteAsync("mended", default);

        Assert.Equal((StudyState.Completed, study.Total, study.Total), (resumed.State, resumed.Total, resumed.Counts["solved"]));
        Assert.Equal((best.Number, best.Mean), (again.Number, again.Mean));
        Assert.Equal(0, await Cluster.SqlAsync<long>($"SELECT count(*) FROM morozov_data.trials WHERE scenario_id = {id}"));
    }

    [Fact]
    public async Task A_quantity_that_no_solution_has_ends_the_study_with_those_that_they_have()
    {
        var study = await RunAsync("absent", "tau: {from: 1, to: 2}\nsearch: {maximise: log_evidence, scenarios: 20}");

        Assert.Equal(StudyState.Failed, study.State);
        Assert.Matches("steers by log_evidence.*error_h1_rel", study.Message);
    }

    private static Study Parse(string name, string text) => StudyLoader.Parse(Square + text, $"{name}.yaml", []);

    private async Task<StudyStatus> RunAsync(string name, string text)
    {
        await Cluster.SubmitAsync(Parse(name, text));
        return await Cluster.WaitForEndAsync(name);
    }

    public sealed class TwoSilos : IAsyncLifetime
    {
        internal TestCluster Cluster { get; private set; } = null!;

        public async Task InitializeAsync()
        {
            Cluster = await TestCluster.CreateAsync();
            await Cluster.StartSiloAsync();
            await Cluster.StartSiloAsync();
        }

        public async Task DisposeAsync() => await Cluster.DisposeAsync();
    }
}
