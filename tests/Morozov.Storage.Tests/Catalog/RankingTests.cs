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

        Assert.Equal(("error_h1_rel", 4), (ranking.Quantity?.Name, ranking.Compared));
        Assert.Equal((2, 25), (ranking.Best?.Scenario.Position, ranking.Best?.Mean));
        Assert.Equal([3, 1], ranking.Ties.Select(tie => tie.Scenario.Position));
        Assert.Equal((1, 23, null), (single.Best?.Scenario.Position, single.Best?.Mean, single.TieCount));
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
