using Morozov.Numerics;
using Morozov.Numerics.Regularisation;
using Morozov.Storage.Tests.Support;
using Morozov.Studies;
using Morozov.Studies.Catalog;
using Morozov.Studies.Scenarios;

namespace Morozov.Storage.Tests.Catalog;

public class ResultsTests : CatalogTest
{
    private static readonly Study Grid = Sample.Study("grid", [5, 3], [10, 2], 3);

    [Fact]
    public async Task An_export_has_the_columns_and_values_of_the_results_view()
    {
        const string Name = "it's a \\ \"study\" $1 @x; --";
        await SubmitAsync(Grid with { Name = Name });
        var outcome = new Outcome
        {
            Delta = 1,
            Epsilon = 2,
            Discrepancy = 3,
            DataNorm = 4,
            PerpNorm = 5,
            ErrorH1 = 6,
            ErrorH1Rel = 7,
            ErrorObs = 8,
            ErrorObsRel = 9,
            IntegralData = 10,
            IntegralSolution = 11,
            ConstraintNorm = 1.0 / 3,
            Iterations = 15,
        };
        await StoreAsync(Grid.Points[1], 1, outcome);
        await StoreAsync(Grid.Points[1], 2, Unsolved(SolveStatus.Failed));

        var exported = await RecordsAsync(Catalog.ReadResultsAsync(Name, new(), default));
        var viewed = await RecordsAsync(Catalog.QueryAsync("SELECT * FROM results ORDER BY replicate", default));

        Assert.Equal(viewed[0].Keys, exported[0].Keys);
        Assert.Equal(viewed.SelectMany(row => row.Values), exported.SelectMany(row => row.Values));
        const string Promised =
            "study scenario replicate status problem shape fraction h solution noise_level projector rule delta epsilon "
            + "discrepancy data_norm perp_norm error_h1 error_h1_rel error_obs error_obs_rel integral_data integral_solution "
            + "constraint_norm curve_epsilon curve_discrepancy curve_error";
        object[] expected =
        [
            Name, Grid.Points[1].Scenario.Id(), 1L, "solved", "laplace", "five-disks", 0.2, 1.0 / 30, "cubic", 0.02, "none", "morozov",
            1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0, 8.0, 9.0, 10.0, 11.0, 1.0 / 3,
            new[] { 0.01, 0.1, 1 }, new[] { 1.0, 2, 3 }, new[] { 3.0, 2, 1 },
        ];
        Assert.Equal(Promised.Split(' '), exported[0].Keys.Take(expected.Length));
        Assert.Equal(expected, exported[0].Values.Take(expected.Length));
        Assert.Equal(("1.2.3", "silo-a", 15L), (exported[0]["version"], exported[0]["silo"], exported[0]["iterations"]));
        Assert.Null(exported[1]["curve_discrepancy"]);
    }

    [Fact]
    public async Task An_axis_without_a_column_gets_one()
    {
        StudyAxis[] axes = [new("disk1_x", "domain.disks[1].x", true), Grid.Axes[1]];
        await FinishAsync(await SubmitAsync(Grid with { Axes = axes }));

        var rows = await RecordsAsync(Catalog.ReadResultsAsync("grid", new() { Where = ["domain.disks[1].x>0.3"] }, default));

        Assert.Equal(6, rows.Count);
        Assert.All(rows, row => Assert.Equal(1.0 / 3, row["disk1_x"]));
    }

    [Fact]
    public async Task Every_page_is_a_slice_of_the_whole_in_order()
    {
        await SubmitAsync(Grid);
        await StoreAsync(Grid.Points[3], 2, Solved(3.002));
        await StoreAsync(Grid.Points[3], 0, Solved(3.000));
        await StoreAsync(Grid.Points[0], 1, Solved(0.001), Solved(0.002));
        await AssertPagesAsync([], [0.001, 0.002, 3.000, 3.002]);

        await FinishAsync(Grid);
        await AssertPagesAsync([], [0, 0.001, 0.002, 1, 1.001, 1.002, 2, 2.001, 2.002, 3, 3.001, 3.002]);
        await AssertPagesAsync(["noise_level=2%", "replicate!=1"], [1, 1.002, 3, 3.002]);
    }

    [Fact]
    public async Task Rows_that_are_abandoned_leave_the_connection_usable()
    {
        await FinishAsync(await SubmitAsync(Sample.Study("long", [5], [5], 5000)));

        await using (var rows = await Catalog.ReadResultsAsync("long", new(), default))
            Assert.Equal(0L, (await rows.Rows.FirstAsync())[2]);

        Assert.Equal("on", await ValueAsync<string>("SHOW enable_seqscan"));
        Assert.Equal(0, await CountAsync("pg_stat_activity WHERE datname = current_database() AND state LIKE 'idle in%'"));
    }

    [Fact]
    public async Task Scenarios_are_paged_filtered_and_found_by_a_unique_prefix()
    {
        var study = await SubmitAsync(Sample.Study("many", [2, 3, 4, 5, 6, 7], [1, 2, 3], 1));
        await StoreAsync(study.Points[7], 0, Unsolved(SolveStatus.BelowFloor));
        var shared = study.Points.GroupBy(point => point.Scenario.Id()[..1]).First(group => group.Count() > 1).Key;

        var page = await Catalog.ListScenariosAsync("many", new() { Where = ["noise_level=2%"], Offset = 1, Limit = 2 }, default);
        var unsolved = await Catalog.ListScenariosAsync("many", new() { Where = ["status!=solved"] }, default);

        Assert.Equal([4, 7], page.Select(entry => entry.Position));
        Assert.Equal(study.Points[7].Scenario.Id(), Assert.Single(unsolved).Id);
        Assert.Contains(
            "Give more", (await Assert.ThrowsAsync<InputException>(() => Catalog.GetScenarioAsync("many", shared, default))).Message);
        await Assert.ThrowsAsync<NotFoundException>(() => Catalog.GetScenarioAsync("many", "%", default));
        await Assert.ThrowsAsync<NotFoundException>(() => Catalog.GetScenarioAsync("many", "", default));
    }

    [Fact]
    public async Task The_other_views_agree_with_the_results_and_curves_cost_nothing_unless_read()
    {
        await FinishAsync(await SubmitAsync(Grid with { Name = "longer", Replicates = 5 }));
        await SubmitAsync(Grid);

        var point = await RecordsAsync(Catalog.QueryAsync(
            "SELECT epsilon, discrepancy, error FROM curves "
            + "WHERE study = 'grid' AND fraction = 0.2 AND noise_level = 0.1 AND replicate = 2 AND point = 1",
            default));
        var summary = await RecordsAsync(Catalog.QueryAsync(
            "SELECT solved, round(error_h1_rel_mean::numeric, 9) mean, round(error_h1_rel_sd::numeric, 9) sd FROM scenario_summaries "
            + "WHERE study = 'grid' AND position = 2",
            default));

        Assert.Equal([0.1, 3.0, 2.0], Assert.Single(point).Values);
        Assert.Equal([3L, 2.001, 0.001], Assert.Single(summary).Values);
        Assert.Equal(4 * 3 * 3, await CountAsync("curves WHERE study = 'grid'"));
        Assert.DoesNotContain("realisation_curves", await ValueAsync<string>("EXPLAIN (FORMAT json) SELECT avg(epsilon) FROM results"));
        Assert.Contains("realisation_curves", await ValueAsync<string>("EXPLAIN (FORMAT json) SELECT curve_error FROM results"));
    }

    private async Task AssertPagesAsync(string[] where, double[] whole)
    {
        for (var offset = 0; offset <= whole.Length + 1; offset++)
        {
            var request = new ResultsRequest { Columns = ["error_h1_rel"], Where = where, Offset = offset, Limit = 4 };
            var page = await RecordsAsync(Catalog.ReadResultsAsync("grid", request, default));
            Assert.Equal(whole.Skip(offset).Take(4), page.Select(row => Math.Round((double)row["error_h1_rel"]!, 6)));
        }
    }
}
