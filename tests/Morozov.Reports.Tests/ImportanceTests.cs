using Morozov.Numerics;
using Morozov.Reports.Plots;
using Morozov.Studies;
using Morozov.Studies.Catalog;
using static Morozov.Reports.Tests.Samples;

namespace Morozov.Reports.Tests;

public class ImportanceTests
{
    private static readonly double[] Signs = [-1, 1];

    [Fact]
    public void On_a_grid_the_shares_are_those_of_the_analysis_of_variance()
    {
        // With a and b = ±1, 3a + 2b + ab has the variances 9, 4 and 1. Two replicates at ±√2 add 2, and have an sd of 2.
        var rows = from a in Signs
                   from b in Signs
                   from c in Enumerable.Range(0, 5)
                   select Row([At(a), At(b), At(c)], new Statistic(2, 300 + (3 * a) + (2 * b) + (a * b), 2, null, null));

        var found = Importance.Of(Of([Axis("a"), Axis("b"), Axis("c")], [.. rows]));

        Assert.Equal(["a", "b", "c"], found.Shares.Select(axis => axis.Axes.Single()));
        AssertShares([9 / 16.0, 4 / 16.0, 0, 1 / 16.0, 2 / 16.0], found, 1e-12);
    }

    [Fact]
    public void On_a_sample_they_are_the_Sobol_indices_of_the_Ishigami_function()
    {
        var random = new Random(7);
        var rows = Enumerable.Range(0, 8000).Select(_ =>
        {
            double Draw() => Math.PI * ((2 * random.NextDouble()) - 1);
            var (x, y, z) = (Draw(), Draw(), Draw());
            return Row([At(x), At(y), At(z)], Single((Math.Sin(x) * (1 + (0.1 * Math.Pow(z, 4)))) + (7 * Math.Pow(Math.Sin(y), 2))));
        });

        var found = Importance.Of(Of([Axis("x"), Axis("y"), Axis("z")], [.. rows]));

        var first = Math.Pow(1 + (0.1 * Math.Pow(Math.PI, 4) / 5), 2) / 2;
        var (second, mixed) = (49 / 8.0, 0.01 * Math.Pow(Math.PI, 8) * 8 / 225);
        var total = first + second + mixed;
        Assert.Equal(["y", "x", "z"], found.Shares.Select(axis => axis.Axes.Single()));
        AssertShares([second / total, first / total, 0, mixed / total, 0], found, 0.02);
    }

    [Fact]
    public void Zipped_axes_share_one_bar_and_an_axis_gets_nothing_from_where_it_has_no_effect()
    {
        var zipped = from a in Enumerable.Range(1, 3)
                     from c in Signs
                     select Row([At(a), At(-a * a), At(c)], Single(a));
        AggregationRow Rule(string rule, double? tau, double mean) => Row([new(rule), tau is { } given ? At(given) : null], Single(mean));

        var together = Importance.Of(Of([Axis("a"), Axis("b"), Axis("c")], [.. zipped]));
        var nested = Importance.Of(
            Of([Axis("rule", isNumeric: false), Axis("tau")], Rule("morozov", 1, 0), Rule("morozov", 2, 2), Rule("oracle", null, 4)));

        Assert.Equal(["a", "b"], together.Shares[0].Axes);
        AssertShares([1, 0, 0, 0], together, 1e-12);
        AssertShares([6 / 8.0, 2 / 8.0, 0, 0], nested, 1e-12);
    }

    [Fact]
    public void A_sample_that_is_crossed_with_a_list_keeps_its_axes_apart()
    {
        var random = new Random(3);
        var points = Enumerable.Range(0, 1000).Select(_ => (X: random.NextDouble(), Y: random.NextDouble())).ToList();

        // 12x and 6y have the variances 12 and 3, and ±1 has 1.
        var rows = from point in points
                   from sign in Signs
                   select Row([At(point.X), At(point.Y), At(sign)], Single((12 * point.X) + (6 * point.Y) + sign));

        AssertShares([12 / 16.0, 3 / 16.0, 1 / 16.0, 0, 0], Importance.Of(Of([Axis("x"), Axis("y"), Axis("sign")], [.. rows])), 0.03);
    }

    [Fact]
    public void A_constant_has_no_shares() => Assert.Contains("the same everywhere", Assert.Throws<InputException>(
        () => Importance.Of(Of([Axis("a")], Row([At(1)], Single(0.1)), Row([At(2)], Single(0.1 + 1e-10))))).Message);

    private static AxisValue At(double number) => new($"{number}", number);

    private static void AssertShares(double[] expected, Importance found, double tolerance) => Assert.Equal(
        expected, [.. found.Shares.Select(axis => axis.Share), found.Interactions, found.Replicates],
        (wanted, share) => Math.Abs(wanted - share) <= tolerance);
}
