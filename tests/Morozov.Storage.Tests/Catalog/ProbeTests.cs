using Morozov.Numerics;
using Morozov.Numerics.Regularisation;
using Morozov.Storage.Tests.Support;
using Morozov.Storage.Work;
using Morozov.Studies;
using Morozov.Studies.Catalog;
using Morozov.Studies.Scenarios;
using Morozov.Studies.Solving;

namespace Morozov.Storage.Tests.Catalog;

public class ProbeTests : CatalogTest
{
    private const double None = double.NaN;

    private static readonly Study Steady = Sample.Study("steady", [5, 3], [10], 3);
    private static readonly Study InTime =
        StudyLoader.Parse("{name: warm, problem: heat, time: {end: 6, steps: 3}, noise: {replicates: 2}}", "warm.yaml", []);

    [Fact]
    public async Task Steady_probes_reach_the_view_the_stream_and_the_statistics()
    {
        await SubmitAsync(Steady);
        await StoreAsync(Steady, 0, [Solved(1), Solved(2)], new("hot", [10, 14], [1, 3], [11]), new("q", [-1, -2], [None, None], null));
        await StoreAsync(Steady, 2, [Unsolved(SolveStatus.BelowFloor)], new("hot", [None], [None], [11]), new("q", [None], [None], null));

        var viewed = await CellsAsync(
            Catalog.QueryAsync("SELECT replicate, probe, time, value, sd, exact FROM probes ORDER BY 1, 2", default));
        var streamed = await RecordsAsync(Catalog.ReadProbesAsync("steady", new(), default));
        var table = await Catalog.AggregateAsync("steady", new() { Columns = ["hot", "hot_sd", "probes.hot_error", "q_error"] }, default);

        object?[][] expected =
        [
            [0L, "hot", null, 10.0, 1.0, 11.0], [0L, "q", null, -1.0, null, null],
            [1L, "hot", null, 14.0, 3.0, 11.0], [1L, "q", null, -2.0, null, null],
            [2L, "hot", null, null, null, 11.0], [2L, "q", null, null, null, null],
        ];
        Assert.Equal(expected, viewed);
        Assert.Equal(expected, streamed.Select(row => row.Values.Skip(2).Take(6).ToArray()));
        Assert.Equal(0.2, streamed[0]["fraction"]);
        Assert.Equal([12, 2, 2, null], table.Rows[0].Statistics.Select(statistic => statistic.Mean));
        Assert.Equal((10, 14), (table.Rows[0].Statistics[0].Least, table.Rows[0].Statistics[0].Greatest));
        Assert.Equal([[1L]], await CellsAsync(
            Catalog.ReadResultsAsync("steady", new() { Columns = ["replicate"], Where = ["hot>12"] }, default)));
        var histogram = await Catalog.HistogramAsync("steady", Steady.Points[0].Scenario.Id(), new() { Column = "q", Bins = 1 }, default);
        Assert.Equal([new HistogramBin(-2, -1, 2)], histogram.Bins);
    }

    [Fact]
    public async Task A_probe_in_time_has_a_row_for_each_level_and_its_summaries()
    {
        await SubmitAsync(InTime);
        await StoreAsync(
            InTime, 0, [Solved(1), Solved(2)],
            new("a", [0, 0, 0, 0, 1, 1, 1, 1], new double[8], null),
            new("b", [9, 9, 9, 9, 2, 7, -1, 4], [0, 0, 0, 0, 1, 2, 3, 4], [1, 6, 0, 7]));

        var series = await CellsAsync(
            Catalog.QueryAsync("SELECT time, value, sd, exact FROM probes WHERE probe = 'b' AND replicate = 1", default));
        string[] columns = ["b", "b_min", "b_max", "b_end", "b_error", "b_min_time", "b_max_time", "a"];
        var summary = await CellsAsync(Catalog.ReadResultsAsync("warm", new() { Columns = columns, Where = ["replicate=1"] }, default));
        var chosen = await RecordsAsync(Catalog.ReadProbesAsync("warm", new() { Probes = ["b"], Where = ["replicate=1"] }, default));

        Assert.Equal([[0.0, 2.0, 1.0, 1.0], [2.0, 7.0, 2.0, 6.0], [4.0, -1.0, 3.0, 0.0], [6.0, 4.0, 4.0, 7.0]], series);
        Assert.Equal(series, chosen.Select(row => new[] { row["time"], row["value"], row["sd"], row["exact"] }));
        Assert.Equal([[3.0, -1.0, 7.0, 4.0, Math.Sqrt(3), 4.0, 2.0, 1.0]], summary);
    }

    [Fact]
    public async Task Any_name_can_be_reached_and_none_hides_a_column()
    {
        string[] names = ["delta", "a", "a_sd", "A", "it's $1, \\ {0}", "x>=y", "noise.level"];
        await SubmitAsync(Steady);
        await StoreAsync(Steady, 0, [Solved(1)], [.. names.Select((name, i) => new ProbeValues(name, [10 + i], [20 + i], null))]);
        async Task<object?> ValueOf(string column, params string[] where) => (await CellsAsync(
            Catalog.ReadResultsAsync("steady", new() { Columns = column.Split(", "), Where = where }, default))).Single().Single();

        foreach (var (i, name) in names.Index())
            Assert.Equal(10.0 + i, await ValueOf($"probes.{name}", $"probes.{name}={10 + i}"));
        foreach (var (i, probe) in (await Catalog.GetContentsAsync("steady", default)).Probes.Index())
            Assert.Equal((10.0 + i, 20.0 + i), (await ValueOf(probe.Columns["value"]), await ValueOf(probe.Columns["sd"])));
        Assert.Equal((0.5, 12.0, 13.0), (await ValueOf("delta"), await ValueOf("a_sd"), await ValueOf("A")));
        Assert.Equal(0.1, await ValueOf("noise.level"));
        Assert.Single(await RecordsAsync(Catalog.ReadResultsAsync("steady", new(), default)));
        var refusal = await Assert.ThrowsAsync<InputException>(() => Catalog.ReadProbesAsync("steady", new() { Probes = ["b"] }, default));
        Assert.Contains("It has: delta, a,", refusal.Message, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Frames_warnings_and_scores_are_stored_and_frames_get_no_interval()
    {
        await SubmitAsync(Steady);
        Outcome[] outcomes = [Solved(1) with { ErrorTruthRel = 1 }, Solved(1) with { ErrorTruthRel = 3, Warning = "odd" }, Solved(1)];
        var (id, block) = await BlockAsync(Steady.Points[0], 0, outcomes);
        block = block with { Frames = ["08:00", "09:00", "10:00"], CurveScore = [1, 2, 3, None, 5, 6, 7, 8, 9] };
        await CommitAsync(new FinishedBlock(id, block));
        await SubmitAsync(Steady with { Name = "first", Replicates = 1 });
        await SubmitAsync(Steady with { Name = "second", Replicates = 2 });

        var table = await Catalog.AggregateAsync("steady", new() { Columns = ["error_truth_rel"] }, default);
        var contents = await Catalog.GetContentsAsync("steady", default);

        Assert.Equal([1, 0, 1], (await Catalog.ListAsync(default)).Select(study => study.Warnings));
        Assert.Equal((true, 1), (table.OverFrames, table.Rows[0].Warnings));
        Assert.Equal(new Statistic(2, 2, Math.Sqrt(2), null, null), table.Rows[0].Statistics[0]);
        Assert.Equal(["error_truth_rel", "error_h1_rel", "error_h1", "epsilon", "delta"], contents.Quantities.Select(known => known.Name));
        Assert.Equal([[null], [5.0], [6.0]], await CellsAsync(
            Catalog.QueryAsync("SELECT score FROM curves WHERE study = 'steady' AND frame = '09:00' ORDER BY point", default)));
        Assert.Equal([[1L, 2.0]], await CellsAsync(Catalog.QueryAsync(
            "SELECT warnings, error_truth_rel_mean FROM scenario_summaries WHERE study = 'steady' AND done > 0", default)));
    }

    [Fact]
    public async Task Probes_go_with_their_failures_and_their_scenarios()
    {
        await SubmitAsync(Steady);
        await StoreAsync(Steady, 0, [Solved(1), Unsolved(SolveStatus.Failed)], new ProbeValues("hot", [1, None], [1, None], null));

        await Catalog.ResumeAsync("steady", default);
        await StoreAsync(Steady, 1, [Solved(1)], new ProbeValues("hot", [2], [1], null));
        Assert.Equal(3, await ValueAsync<double>("SELECT sum(value) FROM probes"));

        await Catalog.DeleteAsync("steady", default);
        Assert.Equal(0, await CountAsync("morozov_data.realisation_probes") + await CountAsync("morozov_data.scenario_probes"));
    }

    private static async Task<List<object?[]>> CellsAsync(Task<RowSet> opening) =>
        (await RecordsAsync(opening)).ConvertAll(row => row.Values.ToArray());

    private async Task StoreAsync(Study study, int first, Outcome[] outcomes, params ProbeValues[] probes)
    {
        var (id, block) = await BlockAsync(study.Points[0], first, outcomes);
        await CommitAsync(new FinishedBlock(id, block with { Probes = probes }));
    }
}
