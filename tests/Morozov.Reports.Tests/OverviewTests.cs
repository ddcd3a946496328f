using Morozov.Reports.Charts;
using Morozov.Reports.Drawing;
using Morozov.Reports.Plots;
using Morozov.Reports.Tables;
using Morozov.Studies.Catalog;
using static Morozov.Reports.Tests.Samples;

namespace Morozov.Reports.Tests;

public class OverviewTests
{
    private static readonly Aggregation Grid = Of(
        [Axis("noise_level"), Axis("shape", isNumeric: false)],
        Row([new("10%", 0.1), new("disk")], Spread(0.6)),
        Row([new("10%", 0.1), new("exterior")], Spread(0.3)),
        Row([new("1%", 0.01), new("disk")], Spread(0.2)));

    [Fact]
    public void A_heat_map_sets_each_mean_over_its_own_labels()
    {
        var labels = Overview.HeatMap(Grid, [.. Grid.Rows]).Draw(default).OfType<Label>().ToList();
        Label Find(string text) => labels.First(label => label.Text == text);

        Assert.Equal((Find("10%").Anchor.X, Find("exterior").Anchor.Y), (Find("0.3000").Anchor.X, Find("0.3000").Anchor.Y));
        Assert.Equal((Find("1%").Anchor.X, Find("disk").Anchor.Y), (Find("0.2000").Anchor.X, Find("0.2000").Anchor.Y));
        Assert.True(Find("1%").Anchor.X < Find("10%").Anchor.X);
    }

    [Fact]
    public void No_scenario_is_called_the_best_while_results_are_missing()
    {
        var lowest = new RankedScenario(new("id", 0, [new("disk")]), 0.25, Count: 4, Stored: 4, Warnings: 0);
        var ranking = new Ranking([Axis("shape", isNumeric: false)], new("error", "error"), lowest, 2, [], 0) { Missing = 3 };

        Assert.Equal(
            ["Leading so far: shape = disk, with a mean error of 0.250.", "None can be named the best with 3 realisations still missing."],
            BestScenario.Sentences(ranking, hasFrames: false));
    }

    [Fact]
    public void A_parallel_plot_draws_the_lowest_mean_last_through_its_values()
    {
        var shapes = Overview.Parallel(Grid, [.. Grid.Rows], Assert.Fail).Draw(default).ToList();
        double HeightOf(string text) => shapes.OfType<Label>().First(label => label.Text == text).Anchor.Y - 4;

        var best = shapes.OfType<Stroke>().Last(stroke => stroke.Lines[0].Length == 3).Lines[0];

        Assert.Equal([HeightOf("1%"), HeightOf("disk"), HeightOf("0.2")], best.Select(point => point.Y), (a, b) => Math.Abs(a - b) < 1e-9);
    }

    [Fact]
    public void A_series_that_no_other_axis_applies_to_is_still_in_the_legend()
    {
        var table = Of(
            [Axis("rule", isNumeric: false), Axis("tau")],
            Row([new("morozov"), new("1", 1)], Spread(0.3)),
            Row([new("oracle"), null], Spread(0.2)),
            Row([new("fixed"), null], Spread(0.4)));

        var chart = SweepChart.Build(Sweep.From(table, 0), BandKind.None, Assert.Fail);

        Assert.Equal(["tau = 1", "no tau"], chart.Curves.Select(curve => curve.Label));
    }

    [Fact]
    public void A_probe_has_a_band_of_two_deviations_that_breaks_where_there_is_no_value()
    {
        SeriesPoint[] points = [new(0, 10, 1, 9), new(1, 12, 0.5, 9, IsDoubtful: true), new(2, null, null, 9), new(3, 8, 2, 9)];

        var chart = SeriesChart.Build(new ChartAxis("t"), "hot", points, isJoined: true);

        CurvePoint[][] expected =
            [[new(0, 10, 8, 12), new(1, 12, 11, 13)], [new(3, 8, 4, 12)], [new(0, 9), new(1, 9), new(2, 9), new(3, 9)], [new(1, 12)]];
        Assert.Equal(expected, chart.Curves.Select(curve => curve.Points.ToArray()));
        Assert.Equal(["value ± 2 sd", null, "exact", "has a warning"], chart.Curves.Select(curve => curve.Label));
    }

    [Fact]
    public void Against_another_probe_a_line_may_leap_and_turn_and_breaks_where_either_has_no_value()
    {
        SeriesPoint[] points = [new(1, 1, 0), new(2, 2, 0), new(90, 3, 0), new(50, 4, 0), new(double.NaN, 5, 0), new(7, 6, 0)];

        var chart = SeriesChart.Build(new ChartAxis("face"), "h", points, isJoined: true, mayTurn: true);

        Assert.Equal([[1, 2, 90], [90, 50], [7]], chart.Curves.Select(curve => curve.Points.Select(point => point.X).ToArray()));
        Assert.Equal(["1 with no value"], chart.Notes);
    }

    [Fact]
    public void A_probe_with_no_value_at_any_time_gets_an_empty_chart_that_says_so()
    {
        var chart = SeriesChart.WithCloseUp(new ChartAxis("t"), "h", [new(0, null), new(1, null)], isJoined: true).Single();

        Assert.Contains(new ChartPanel(chart).Draw(default), shape => shape is Label { Text: "h" });
        Assert.Equal(["2 with no value"], chart.Notes);
    }

    [Fact]
    public void A_band_that_dwarfs_the_values_gets_a_close_up_and_no_line_crosses_a_gap_in_the_frames()
    {
        SeriesPoint[] points = [new(1, 0, 10), new(2, 1, 10), new(3, 2, 10), new(50, 1, 1000)];

        var charts = SeriesChart.WithCloseUp(new ChartAxis("frame"), "q", points, isJoined: true);

        Assert.Equal([3, 1], charts[0].Curves.Select(curve => curve.Points.Count));
        Assert.Equal([(-40.0, 42.0), (0, 2)], charts.Select(chart => chart.Y.Limits));
    }

    [Fact]
    public void A_band_that_flares_stays_within_the_chart()
    {
        SeriesPoint[] points = [new(1, 0, 10), new(2, 1, 10), new(3, 2, 10), new(4, 1, 1000)];
        var panel = new ChartPanel(SeriesChart.Build(new ChartAxis("t"), "q", points, isJoined: true));

        var corners = panel.Draw(default).OfType<Fill>().SelectMany(fill => fill.Loops).SelectMany(loop => loop).ToList();

        Assert.NotEmpty(corners);
        Assert.All(corners, corner => Assert.InRange(corner.Y, 0, panel.Size.Height));
    }

    [Theory]
    [InlineData("0.5 2 10", "0.5 2 10")]
    [InlineData("3 2 1", "0 1 2")]
    [InlineData("08:00 09:00 10:00", "0 1 2")]
    public void Frames_stand_at_their_labels_only_if_those_are_rising_numbers(string frames, string places) => Assert.Equal(
        places, string.Join(' ', SeriesChart.Along([.. frames.Split(' ').Select((frame, i) => ((long)i, (string?)frame))]).Places));
}
