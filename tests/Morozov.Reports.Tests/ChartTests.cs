using Morozov.Numerics;
using Morozov.Reports.Charts;
using Morozov.Reports.Drawing;
using Morozov.Reports.Plots;
using Morozov.Studies;
using Morozov.Studies.Catalog;
using static Morozov.Reports.Tests.Samples;

namespace Morozov.Reports.Tests;

public class ChartTests
{
    private static readonly StoredCurves Curves = new("solved", [1e-4, 1e-2, 1], [0.01, 0.02, 0.3], Errors: null)
    {
        Epsilon = 1e-2,
        Delta = 0.02,
        Discrepancy = 0.02,
        Tau = 1,
        DataNorm = 0.4,
        PerpNorm = 0.005,
    };

    private readonly List<string> _notices = [];

    [Fact]
    public void The_discrepancy_meets_the_lines_of_delta_and_the_chosen_epsilon()
    {
        var strokes = new ChartPanel(CurveCharts.Discrepancy(Curves)).Draw(default).OfType<Stroke>().ToList();

        var curve = strokes.Single(stroke => stroke.Colour == Style.Category(0)).Lines[0];
        var delta = strokes.Single(stroke => stroke.Colour == Style.Category(1)).Lines[0][0].Y;
        var perp = strokes.Single(stroke => stroke.Colour == Style.Category(2)).Lines[0][0].Y;
        Assert.Equal(curve[1].X, strokes.Single(stroke => stroke.Colour == Style.Ink).Lines[0][0].X, tolerance: 1e-9);
        Assert.Equal(curve[1].Y, delta, tolerance: 1e-9);

        // 0.005, 0.01 and 0.02 are evenly spaced on a logarithmic axis.
        Assert.Equal((perp + delta) / 2, curve[0].Y, tolerance: 1e-9);
    }

    [Fact]
    public void A_logarithmic_scale_says_what_it_has_no_place_for()
    {
        Curve curve = new(null, Style.Ink, [new(1, -1), new(2, 1, -0.5, 2.5), new(3, 100, 99, 101)]);
        string Legend(bool isLog) => string.Join(
            "; ", new ChartPanel(new(new("x"), new("y", isLog), [curve])).Legend.Draw(default).OfType<Label>().Select(label => label.Text));

        Assert.Equal("1 at or below zero, not drawn; a band that reaches zero ends at the frame", Legend(isLog: true));
        Assert.Equal("", Legend(isLog: false));
    }

    [Fact]
    public void With_no_root_the_chart_gives_the_status_and_marks_no_epsilon()
    {
        var chart = CurveCharts.Discrepancy(Curves with { Status = "below-floor", Epsilon = null, Delta = 0, PerpNorm = 0 });

        Assert.Equal(["no ε: below-floor"], chart.Notes);
        Assert.DoesNotContain(chart.Guides, guide => guide.IsVertical);
        AssertInside(chart);
    }

    [Fact]
    public void Morozovs_epsilon_is_marked_where_another_was_chosen_or_none()
    {
        var inputs = Curves with { HasSigma = true, PerpNorm = null, MorozovEpsilon = 1e-2 };
        static double[] Upright(Chart chart) => [.. chart.Guides.Where(guide => guide.IsVertical).Select(guide => guide.Value)];

        var (other, constant) = (inputs with { Epsilon = 1e-3 }, inputs with { Epsilon = null, MorozovEpsilon = null });

        Assert.Equal([1e-2, 1e-3], Upright(CurveCharts.Discrepancy(other)));
        Assert.Equal([1e-2], Upright(CurveCharts.Discrepancy(inputs)));
        Assert.Equal(["E(∞) = 0.400", "σ = 0.0200"], CurveCharts.Discrepancy(constant).Guides.Select(guide => guide.Label));
        Assert.Equal(["no ε: constants alone fit"], CurveCharts.Discrepancy(constant).Notes);
    }

    [Fact]
    public void A_sweep_says_on_its_face_how_many_results_are_doubtful_or_left_out()
    {
        var table = Of(
            [Axis("h")], Row([new("1", 1)], Spread(1)) with { Warnings = 3 }, Row([new("2", 2)], Spread(2), ("not-converged", 2)));

        Assert.Equal(["2 unsolved, left out", "3 with a warning, included"], Draw(table).Notes);
    }

    [Fact]
    public void An_error_curve_needs_an_exact_solution() =>
        Assert.Contains("solution", Assert.Throws<InputException>(() => CurveCharts.Error(Curves)).Message);

    [Fact]
    public void Other_axes_become_series_and_unsolved_groups_are_left_out()
    {
        var table = Of(
            [Axis("noise_level"), Axis("shape", isNumeric: false)],
            Row([new("10%", 0.1), new("disk")], Spread(0.6)),
            Row([new("10%", 0.1), new("exterior")], Spread(0.3)),
            Row([new("1%", 0.01), new("disk")], Spread(0.4)),
            Row([new("1%", 0.01), new("exterior")], Nothing, ("below-floor", 100)));

        var chart = Draw(table, BandKind.Sd);

        Assert.Equal(["shape = disk", "shape = exterior"], chart.Curves.Select(curve => curve.Label));
        Assert.Equal([new(0.01, 0.4, 0.4 - 0.04, 0.4 + 0.04), new(0.1, 0.6, 0.6 - 0.06, 0.6 + 0.06)], chart.Curves[0].Points);
        Assert.Single(chart.Curves[1].Points);
        Assert.Equal(["1%", "10%"], chart.X.Ticks!.Select(tick => tick.Label));
        Assert.Contains("100 unsolved", Assert.Single(_notices));
    }

    [Fact]
    public void The_default_axis_is_numeric_unless_that_would_leave_scenarios_out()
    {
        StudyAxis[] axes = [Axis("rule", isNumeric: false), Axis("tau")];
        AggregationRow Tau(string rule, double? tau) => Row([new(rule), tau is null ? null : new($"{tau}", tau)], Spread(0.3));

        Assert.Equal(1, Sweep.DefaultAxis(Of(axes, Tau("morozov", 1), Tau("morozov", 2), Tau("oracle", 1)), []));
        Assert.Equal(0, Sweep.DefaultAxis(Of(axes, Tau("morozov", 1), Tau("morozov", 2), Tau("oracle", null)), []));
    }

    [Fact]
    public void Zipped_axes_are_one_curve_and_sampled_axes_a_scatter()
    {
        AggregationRow[] rows = [.. Enumerable.Range(1, 30).Select(i => Row([new($"{i}", i), new($"{-i}", -i)], Spread(i)))];

        Assert.True(Assert.Single(Draw(Of([Axis("a"), Axis("b")], rows[..4])).Curves).IsJoined);
        Assert.False(Assert.Single(Draw(Of([Axis("a"), Axis("b")], rows)).Curves).IsJoined);
    }

    [Theory]
    [InlineData(0, 0)]
    [InlineData(1, 1)]
    [InlineData(1e-300, 1e3)]
    [InlineData(-5, 1e9)]
    [InlineData(0.1, 0.10000000000000002)]
    public void Any_values_are_drawn_inside_the_panel(double first, double second)
    {
        Statistic Wide(double mean) => new(2, mean, mean, mean - (9 * Math.Abs(mean)), mean + (9 * Math.Abs(mean)));

        AssertInside(Draw(Of([Axis("a")], Row([new("p", first)], Wide(first)), Row([new("q", second)], Wide(second)))));
        AssertInside(
            Draw(Of([Axis("a", isNumeric: false)], Row([new("x_{1")], Wide(first)), Row([new(new string('w', 99))], Wide(second)))));
    }

    private static void AssertInside(Chart chart)
    {
        var panel = new ChartPanel(chart);
        var points = panel.Draw(default).SelectMany(shape => shape switch
        {
            Fill fill => fill.Loops.SelectMany(loop => loop),
            Stroke stroke => stroke.Lines.SelectMany(line => line),
            _ => [((Label)shape).Anchor],
        }).ToList();

        Assert.NotEmpty(points);
        Assert.All(
            points,
            point => Assert.True(point.X >= 0 && point.X <= panel.Size.Width && point.Y >= -5 && point.Y <= panel.Size.Height, $"{point}"));
    }

    private Chart Draw(Aggregation table, BandKind band = BandKind.Interval) => SweepChart.Build(Sweep.From(table, 0), band, _notices.Add);
}
