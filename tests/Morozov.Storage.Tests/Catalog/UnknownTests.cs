using Morozov.Numerics.Regularisation;
using Morozov.Storage.Tests.Support;
using Morozov.Storage.Work;
using Morozov.Studies;
using Morozov.Studies.Catalog;
using Morozov.Studies.Solving;

namespace Morozov.Storage.Tests.Catalog;

public class UnknownTests : CatalogTest
{
    private const double None = double.NaN, Infinite = double.PositiveInfinity;
    private const string Hostile = "it's \"κ\", {0}\\";

    private static readonly Study Steady = Sample.Study("steady", [5, 3], [10], 3);

    [Fact]
    public async Task The_formulation_and_the_evidence_are_columns_that_follow_the_probes()
    {
        var study = await SubmitAsync(StudyLoader.Parse(
            "{name: both, formulation: [inputs, mixed], domain: {box: {x: 1}, sensors: [{x: 0.2}, {x: 0.6}]}, solution: x}", "b.yaml", []));
        var (id, block) = await BlockAsync(study.Points[0], 0, Solved(1) with { Sigma = 0.25, LogEvidence = -7, MorozovEpsilon = 1e-3 });
        await CommitAsync(new FinishedBlock(id, block with { Probes = [new("hot", [1], [2], null)] }));
        await StoreAsync(study.Points[1], 0, Solved(2));

        var viewed = await CellsAsync("SELECT formulation, sigma, log_evidence, morozov_epsilon FROM results ORDER BY 1");
        var exported = await RecordsAsync(Catalog.ReadResultsAsync("both", new() { Where = ["formulation=inputs", "sigma<1"] }, default));

        Assert.Equal([["inputs", 0.25, -7.0, 1e-3], ["mixed", null, null, null]], viewed);
        Assert.Equal(
            ["error_truth_rel", "hot", "hot_sd", "hot_error", "sigma", "log_evidence", "morozov_epsilon", "formulation"],
            exported.Single().Keys.TakeLast(8));
    }

    [Fact]
    public async Task A_budget_has_a_row_for_each_cause_and_its_mean_leaves_out_what_is_unsolved()
    {
        await SubmitAsync(Steady);
        var (id, block) = await BlockAsync(Steady.Points[1], 0, Solved(1), Solved(2), Unsolved(SolveStatus.NoiseDominates));
        ProbeValues[] probes =
        [
            new("known", [1, 1, 1], [0, 0, 0], null),
            new("hot", [1, None, 3], [1, None, 1], null)
            {
                Budgets = [[new("readings", 0.75), new(Hostile, 0.25)], [new(Hostile, 1)], [new("mesh", 1)]],
            },
            new("q", [1, 2, 3], [1, 1, 1], null) { Budgets = [[new("mesh", 1)], [], []] },
        ];
        await CommitAsync(new FinishedBlock(id, block with { Probes = probes }));

        var viewed = await CellsAsync("SELECT replicate, probe, cause, share FROM budget ORDER BY 1, 2, 4");
        var means = await Catalog.ReadBudgetAsync("steady", new(), default);
        var streamed = await RecordsAsync(Catalog.ReadProbesAsync("steady", new() { Where = ["replicate<2"] }, default));

        object?[][] expected =
        [
            [0L, "hot", Hostile, 0.25], [0L, "hot", "readings", 0.75], [0L, "q", "mesh", 1.0], [1L, "hot", Hostile, 1.0],
            [2L, "hot", "mesh", 1.0],
        ];
        Assert.Equal(expected, viewed);
        Assert.Equal([(1, "hot"), (1, "q")], means.Select(budget => (budget.Position, budget.Probe)));
        Assert.Equal([new(Hostile, 0.625), new("readings", 0.375)], means[0].Shares);
        Assert.Equal([null, "readings", "mesh", null, Hostile, null], streamed.Select(row => row["cause"]));
        Assert.Equal((0.75, null), (streamed[1]["cause_share"], streamed[4]["value"]));
        Assert.Equal("readings", (await Catalog.ReadBudgetAsync("steady", new() { Where = ["replicate=0"] }, default))[0].Shares[0].Cause);
        Assert.Empty(await Catalog.ReadBudgetAsync("steady", new() { Limit = 1 }, default));
    }

    [Fact]
    public async Task Unknowns_and_correlations_are_read_back_and_go_with_their_failures_and_their_study()
    {
        await SubmitAsync(Steady);
        var (id, block) = await BlockAsync(Steady.Points[0], 0, Solved(1), Solved(2), Unsolved(SolveStatus.Failed));
        FoundUnknown[] found = [new(Hostile, UnknownKind.Flux, 5, 0.1, Infinite), new("chip", UnknownKind.Source, null, Infinite, 20)];
        block = block with { Unknowns = [found, [], []], Correlations = [[], [new("a", Hostile, -0.5), new("a", "c", None)], []] };
        await CommitAsync(new FinishedBlock(id, block));

        Assert.Equal(
            [[0L, Hostile, 5.0, 0.1, Infinite, "flux"], [0L, "chip", null, Infinite, 20.0, "source"]],
            await CellsAsync("SELECT replicate, unknown, sd, length, duration, kind FROM unknowns"));
        Assert.Equal(
            [[1L, "a", Hostile, -0.5], [1L, "a", "c", null]],
            await CellsAsync("SELECT replicate, first, second, correlation FROM correlations"));

        await Catalog.ResumeAsync("steady", default);
        Assert.Equal(2, await CountAsync("morozov_data.realisation_unknowns"));
        await Catalog.DeleteAsync("steady", default);
        Assert.Equal(0, await CountAsync("morozov_data.realisation_unknowns"));
    }

    [Fact]
    public async Task What_did_not_converge_is_counted_completes_its_study_and_enters_no_mean()
    {
        await SubmitAsync(Steady);
        foreach (var point in Steady.Points)
            await StoreAsync(point, 0, Solved(1), Unsolved(SolveStatus.NotConverged), Solved(3));
        await SubmitAsync(Steady with { Name = "recounted" });

        var table = await Catalog.AggregateAsync("steady", new() { By = [], Columns = ["error_h1_rel"] }, default);

        Assert.All(await Catalog.ListAsync(default), study =>
            Assert.Equal((StudyState.Completed, 6, 2), (study.State, study.Done, study.Counts["not-converged"])));
        Assert.Equal((2, 2), (table.Rows[0].Counts["not-converged"], table.Rows[0].Statistics[0].Mean));
        Assert.Equal([[6L, 2L]], await CellsAsync("SELECT done, not_converged FROM studies WHERE name = 'steady'"));
        Assert.Equal([[1L]], await CellsAsync("SELECT DISTINCT not_converged FROM scenario_summaries"));
    }

    [Fact]
    public async Task One_probe_stands_against_another_at_the_same_time()
    {
        var study = await SubmitAsync(
            StudyLoader.Parse("{name: warm, problem: heat, time: {end: 4, steps: 2}, noise: {replicates: 2}}", "warm.yaml", []));
        var (id, block) = await BlockAsync(study.Points[0], 0, Solved(1), Solved(2));
        ProbeValues[] probes =
        [
            new("h", [0, 0, 0, None, 20, 30], [0, 0, 0, None, 2, 3], null),
            new(Hostile, [0, 0, 0, 900, 800, None], [0, 0, 0, 9, 8, None], [901, 801, 701]),
        ];
        await CommitAsync(new FinishedBlock(id, block with { Probes = probes }));

        var rows = await RecordsAsync(Catalog.ReadProbesAsync("warm", new() { Against = Hostile, Where = ["replicate=1"] }, default));

        string[] columns = ["probe", "time", "value", "against", "against_value", "against_sd", "against_exact"];
        object?[][] expected =
        [
            ["h", 0.0, null, Hostile, 900.0, 9.0, 901.0], ["h", 2.0, 20.0, Hostile, 800.0, 8.0, 801.0],
            ["h", 4.0, 30.0, Hostile, null, null, 701.0],
        ];
        Assert.Equal(expected, rows.Select(row => Array.ConvertAll(columns, column => row[column])));
    }

    private async Task<List<object?[]>> CellsAsync(string sql) =>
        (await RecordsAsync(Catalog.QueryAsync(sql, default))).ConvertAll(row => row.Values.ToArray());
}
