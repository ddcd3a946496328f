using Morozov.Numerics;
using Morozov.Numerics.Regularisation;
using Morozov.Storage.Catalog;
using Morozov.Storage.Tests.Support;
using Morozov.Studies;
using Morozov.Studies.Catalog;
using Morozov.Studies.Scenarios;

namespace Morozov.Storage.Tests.Catalog;

public class AggregationTests : CatalogTest
{
    private static readonly Study Grid = Sample.Study("grid", [5, 3, 4], [10, 2], 6);
    private static readonly AggregationRequest Errors = new() { Columns = ["error_h1_rel"] };

    [Fact]
    public async Task Only_solved_realisations_are_averaged_and_empty_groups_appear()
    {
        await SubmitAsync(Grid);
        await StoreAsync(
            Grid.Points[0], 0,
            Solved(1), Solved(2), Unsolved(SolveStatus.NoiseDominates), Solved(6), Unsolved(SolveStatus.ConstraintsSuffice));
        await StoreAsync(Grid.Points[1], 0, Solved(4));
        await StoreAsync(Grid.Points[2], 0, Unsolved(SolveStatus.BelowFloor));

        var rows = (await Catalog.AggregateAsync("grid", Errors, default)).Rows;

        Assert.Equal(Grid.Points.Select(point => point.Coordinates), rows.Select(row => row.Key));
        Assert.Equal(new Dictionary<string, long> { ["solved"] = 3, ["noise-dominates"] = 1, ["constraints-suffice"] = 1 }, rows[0].Counts);
        var three = rows[0].Statistics[0];
        Assert.Equal((3L, 3.0), (three.Count, three.Mean));
        Assert.Equal(Math.Sqrt(7), three.StandardDeviation!.Value, 1e-14);
        Assert.Equal(3 - (4.302652729749464 * Math.Sqrt(7.0 / 3)), three.Low!.Value, 1e-9);
        Assert.Equal(new Statistic(1, 4, null, null, null), rows[1].Statistics[0]);
        Assert.Equal(new Statistic(0, null, null, null, null), rows[2].Statistics[0]);
        Assert.Empty(rows[3].Counts);
    }

    // The quantiles are SciPy's.
    [Theory]
    [InlineData(1, 12.706204736)]
    [InlineData(9, 2.262157163)]
    [InlineData(99, 1.984216952)]
    [InlineData(99_999, 1.959987708)]
    [InlineData(99_999_999, 1.959964008)]
    public void The_interval_is_Students(long freedom, double quantile) =>
        Assert.Equal(quantile, Storage.Catalog.Reading.Aggregator.StudentQuantile(freedom), 1e-7);

    [Fact]
    public async Task A_small_spread_about_a_large_mean_does_not_cancel()
    {
        var study = await SubmitAsync(Sample.Study("offset", [5, 4], [5], 2));
        await StoreAsync(study.Points[0], 0, Solved(1e9 + 4), Solved(1e9 + 7));
        await StoreAsync(study.Points[1], 0, Solved(1e9 + 13), Solved(1e9 + 16));

        var all = Assert.Single((await Catalog.AggregateAsync("offset", Errors with { By = [] }, default)).Rows).Statistics[0];

        Assert.Equal(1e9 + 10, all.Mean);
        Assert.Equal(Math.Sqrt(30), all.StandardDeviation!.Value, 1e-7);
    }

    [Fact]
    public async Task Equal_values_have_no_spread()
    {
        var study = await SubmitAsync(Sample.Study("equal", [5], [5], 200));
        await StoreAsync(study.Points[0], 0, [.. Enumerable.Repeat(Solved(1e-4), 200)]);

        var all = Assert.Single((await Catalog.AggregateAsync("equal", Errors, default)).Rows).Statistics[0];

        Assert.Equal((200L, 0.0, all.Mean), (all.Count, all.StandardDeviation, all.High));
    }

    [Fact]
    public async Task Groups_follow_the_keys_asked_for_and_the_order_of_the_study_file()
    {
        await FinishAsync(await SubmitAsync(Grid));

        var swapped = await Catalog.AggregateAsync("grid", Errors with { By = ["noise.level", "Fraction"], Limit = 4 }, default);
        var pooled = await Catalog.AggregateAsync("grid", Errors with { By = ["noise_level", "domain.shape", "modes", "tau"] }, default);

        Assert.Equal(["10% 1/5", "10% 1/3", "10% 1/4", "2% 1/5"], swapped.Rows.Select(row => $"{row.Key[0]!.Label} {row.Key[1]!.Label}"));
        Assert.Equal(6, swapped.TotalRows);
        Assert.Equal(["noise_level", "shape", "modes", "tau"], pooled.By.Select(axis => axis.Name));
        Assert.Equal([new AxisValue("2%", 0.02), new AxisValue("five-disks"), null, new AxisValue("1", 1)], pooled.Rows[1].Key);
        Assert.Equal(18, pooled.Rows[1].Statistics[0].Count);
        Assert.Equal(3.0025, pooled.Rows[1].Statistics[0].Mean!.Value, 1e-12);
    }

    [Fact]
    public async Task Filters_choose_scenarios_and_realisations()
    {
        await FinishAsync(await SubmitAsync(Grid));
        (string[] Where, int Groups, long Count)[] cases =
        [
            (["noise_level=2%"], 3, 18), (["noise.level = 2e-2", "fraction>=1/4"], 2, 12), (["fraction=0.333333333333"], 2, 12),
            (["fraction!=1/5", "replicate<2"], 4, 8), (["projector=None", "modes=null"], 6, 36), (["modes!=5"], 6, 36),
            (["status!=solved"], 6, 0), (["error_h1_rel>4.0035"], 6, 8), (["solution='cubic'", "computed_at>2001-01-01"], 6, 36),
            ([$"scenario={Grid.Points[4].Scenario.Id()[..10]}"], 1, 6), (["solution=x'); DROP VIEW results; --"], 0, 0),
            (["scenario=\\' OR true --"], 0, 0), (["study=grid", "seed<1.5"], 6, 36),
        ];

        foreach (var (where, groups, count) in cases)
        {
            var table = await Catalog.AggregateAsync("grid", Errors with { Where = where }, default);
            Assert.Equal((where, groups, count), (where, table.TotalRows, table.Rows.Sum(row => row.Statistics[0].Count)));
        }
    }

    [Fact]
    public async Task A_bad_request_names_the_cause_and_the_choices()
    {
        await SubmitAsync(Grid);
        (AggregationRequest Request, string Expected)[] cases =
        [
            (Errors with { By = ["fractoin"] }, "varies fraction, noise_level"), (Errors with { By = ["epsilon; --"] }, "to group by"),
            (Errors with { Columns = ["status"] }, "error_h1_rel"), (Errors with { Where = ["fraction"] }, "noise_level=5%"),
            (Errors with { Where = ["fraction=big"] }, "'big' is not a number"), (Errors with { Where = ["status=sloved"] }, "below-floor"),
            (Errors with { Where = ["shape<disk"] }, "use = or !="), (Errors with { Where = ["solution=a\0"] }, "is not a column"),
            (Errors with { Where = ["curve_error=1"] }, "to filter by"), (Errors with { Limit = 0 }, "at least 1"),
        ];

        foreach (var (request, expected) in cases)
        {
            var error = await Assert.ThrowsAsync<InputException>(() => Catalog.AggregateAsync("grid", request, default));
            Assert.Contains(expected, error.Message, StringComparison.Ordinal);
        }
    }

    [Fact]
    public async Task A_histogram_counts_each_solved_value_once()
    {
        var study = await SubmitAsync(Sample.Study("one", [5, 4], [5], 6));
        await StoreAsync(study.Points[0], 0, Solved(0), Solved(1), Solved(20), Solved(50), Solved(100), Unsolved(SolveStatus.BelowFloor));
        Task<Histogram> ReadAsync(int position, string column, bool logarithmic = false) => Catalog.HistogramAsync(
            "one", study.Points[position].Scenario.Id(), new() { Column = column, Bins = 2, Logarithmic = logarithmic }, default);

        Assert.Equal([new HistogramBin(0, 50, 3), new HistogramBin(50, 100, 2)], (await ReadAsync(0, "error_h1_rel")).Bins);
        Assert.Equal([1L, 3L], (await ReadAsync(0, "error_h1_rel", logarithmic: true)).Bins.Select(bin => bin.Count));
        Assert.Equal([new HistogramBin(0.5, 0.5, 5)], (await ReadAsync(0, "delta")).Bins);
        Assert.Empty((await ReadAsync(1, "delta")).Bins);
    }

    [Fact]
    public async Task Details_list_the_values_of_each_axis_in_file_order()
    {
        await SubmitAsync(Grid);

        var details = await StudyDetails.ReadAsync(Database, "grid", maxValues: 2, default);

        Assert.Equal("name: grid", details.Source);
        Assert.Equal([3, 2], details.Axes.Select(axis => axis.Count));
        Assert.Equal(["1/5", "1/3"], details.Axes[0].Values.Select(value => value.Label));
    }
}
