using Morozov.Numerics.Regularisation;
using Morozov.Storage.Tests.Support;
using Morozov.Studies;
using Morozov.Studies.Catalog;

namespace Morozov.Storage.Tests.Catalog;

public class RankingTests : CatalogTest
{
    private static readonly Study Five = Sample.Study("five", [2, 3, 4, 5, 6], [10], 4);

    [Fact]
    public async Task Scenarios_are_compared_draw_by_draw_and_one_that_is_mostly_unsolved_cannot_win()
    {
        await SubmitAsync(Five);

        // With 3 rivals and 3 degrees of freedom, the one-sided quantile at 5%/3 is 3.74. Differences from the best of d ± 1, in
        // pairs, have t = d√3: 3.98 for d = 2.3, and 3.46 for d = 2. The draws' own spread, 13, hides both from an unpaired test.
        double[] best = [10, 20, 30, 40];
        Outcome[] Beyond(double lead, double scatter) =>
            [.. best.Select((error, i) => Solved(error + lead + (i < 2 ? scatter : -scatter)))];
        await StoreAsync(Five.Points[0], 0, Beyond(2.3, 1));
        await StoreAsync(Five.Points[1], 0, Beyond(2, 1));
        await StoreAsync(Five.Points[2], 0, Beyond(0, 0));
        await StoreAsync(Five.Points[3], 0, Beyond(0, 0));
        await StoreAsync(Five.Points[4], 0, [Solved(1), .. Enumerable.Repeat(Unsolved(SolveStatus.BelowFloor), 3)]);

        var ranking = await Catalog.RankAsync("five", new(), default);
        var single = await Catalog.RankAsync("five", new() { Where = ["replicate=1", "fraction>0.3"] }, default);

        Assert.Equal(("error_h1_rel", 4, 1, 0), (ranking.Quantity?.Name, ranking.Compared, ranking.LeftOut, ranking.Missing));
        Assert.Equal((2, 25), (ranking.Best?.Scenario.Position, ranking.Best?.Mean));
        Assert.Equal([3, 1], ranking.Ties.Select(tie => tie.Scenario.Position));
        Assert.Equal((1, 23, null), (single.Best?.Scenario.Position, single.Best?.Mean, single.TieCount));
    }

    // The rival's draws run against the best's, so the differences are d ± 2: t = d√3 / 2, against the quantile 2.353.
    [Theory]
    [InlineData(2.70, 1)]
    [InlineData(2.73, 0)]
    public async Task Draws_that_run_against_each_other_are_the_worst_case(double lead, int ties)
    {
        var study = await SubmitAsync(Sample.Study("two", [5, 4], [5], 4));
        await StoreAsync(study.Points[0], 0, Solved(9), Solved(9), Solved(11), Solved(11));
        await StoreAsync(study.Points[1], 0, Solved(11 + lead), Solved(11 + lead), Solved(9 + lead), Solved(9 + lead));

        Assert.Equal(ties, (await Catalog.RankAsync("two", new(), default)).TieCount);
    }

    [Fact]
    public async Task What_is_missing_is_counted_and_rounding_makes_no_winner()
    {
        await SubmitAsync(Five);
        await StoreAsync(Five.Points[0], 0, [.. Enumerable.Repeat(Solved(2), 4)]);
        await StoreAsync(Five.Points[1], 0, [.. Enumerable.Repeat(Solved(2 + 1e-9), 4)]);
        Assert.Null((await Catalog.RankAsync("five", new(), default)).Best);

        await StoreAsync(Five.Points[2], 0, Solved(1));

        Assert.Equal(20 - 9, (await Catalog.RankAsync("five", new(), default)).Missing);
        Assert.Equal(3, (await Catalog.RankAsync("five", new() { Where = ["fraction>=1/4", "replicate=0"] }, default)).Missing);
    }

    [Fact]
    public async Task Seeds_are_further_draws_and_the_luckiest_does_not_win()
    {
        var study = await SubmitAsync(StudyLoader.Parse(
            "{name: seeds, domain: {shape: disk, h: 1/10}, noise: {level: [1%, 2%, 3%], seed: [1, 2], replicates: 2}}", "study.yaml", []));

        // 1% has the lowest scenario, at 1.5, but over both seeds 2% has 15 against its 16. 3% is behind by about 3 in every draw.
        double[][] errors = [[1, 2], [30, 31], [5, 6], [24, 25], [8, 9.1], [27, 28.1]];
        foreach (var (point, draws) in study.Points.Zip(errors))
            await StoreAsync(point, 0, [.. draws.Select(Solved)]);

        var ranking = await Catalog.RankAsync("seeds", new(), default);

        Assert.Equal(["2%", null], ranking.Best!.Scenario.Coordinates.Select(value => value?.Label));
        Assert.Equal((15, 4, 3, true), (ranking.Best.Mean, ranking.Best.Count, ranking.Compared, ranking.PoolsSeeds));
        Assert.Equal(16, Assert.Single(ranking.Ties).Mean);
    }

    [Fact]
    public async Task Groups_are_sorted_before_they_are_paged_with_the_empty_ones_last()
    {
        await SubmitAsync(Five);
        foreach (var (position, error) in new[] { (0, 2.0), (2, 3), (3, 1), (4, 2) })
            await StoreAsync(Five.Points[position], 0, Solved(error));
        async Task<string> OrderAsync(AggregationRequest request) =>
            string.Concat((await Catalog.AggregateAsync("five", request, default)).Rows.Select(row => row.Position));
        var byError = new AggregationRequest { Columns = ["delta"], Sort = "error_h1" };

        Assert.Equal("30421", await OrderAsync(byError));
        Assert.Equal("20431", await OrderAsync(byError with { Descending = true }));
        Assert.Equal("04", await OrderAsync(byError with { Offset = 1, Limit = 2 }));
        Assert.Equal("43210", await OrderAsync(byError with { Sort = "domain.fraction" }));
        Assert.Equal("24", await OrderAsync(byError with { Sort = null, Where = ["error_h1>1.5"], OnlyMatching = true, Offset = 1 }));
    }

    [Fact]
    public async Task A_setting_that_is_no_axis_gets_a_short_label()
    {
        await SubmitAsync(Five);

        var table = await Catalog.AggregateAsync("five", new() { By = ["h"], Columns = ["delta"] }, default);

        Assert.Equal(new AxisValue("0.0333333", 1.0 / 30), table.Rows.Single().Key.Single());
    }
}
