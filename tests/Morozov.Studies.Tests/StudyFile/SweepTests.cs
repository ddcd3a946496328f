using Morozov.Studies.Sweeps;

namespace Morozov.Studies.Tests.StudyFile;

public class SweepTests
{
    private const string TwoRanges = "noise: {level: {from: 0, to: 1}}\ntau: {from: 1, to: 256, log: true}\n";

    [Fact]
    public void The_first_axis_varies_slowest() =>
        Assert.Equal(["2 1%", "2 5%", "1 1%", "1 5%"], Load.Labels("tau: [2, 1]\nnoise: {level: [1%,5%]}"));

    [Theory]
    [InlineData("noise: {level: @}", "{from: 1%, to: 7%, points: 7}", "1%", "2%", "3%", "4%", "5%", "6%", "7%")]
    [InlineData("noise: {level: @}", "{from: 0.3, to: 0, step: 0.1}", "0.3", "0.2", "0.1", "0")]
    [InlineData("noise: {level: @}", "{from: 0.1, to: 0.35, step: 0.1}", "0.1", "0.2", "0.3")]
    [InlineData("noise: {level: @}", "[0, {from: 1e-6, to: 1e-3, points: 4, log: true}]", "0", "1e-6", "1e-5", "0.0001", "1e-3")]
    [InlineData("domain: {fraction: @}", "{from: 1/5, to: 2/5, points: 4}", "1/5", "4/15", "1/3", "2/5")]
    [InlineData("domain: {h: @}", "{from: 1/15, to: 1/120, points: 4, log: yes}", "1/15", "1/30", "1/60", "1/120")]
    [InlineData("domain: {disks: [{x: @, y: 0.5, radius: 0.3}]}", "{from: -0.1, to: 0.2, points: 4}", "-0.1", "0", "0.1", "0.2")]
    [InlineData("noise: {seed: @}", "{from: -1, to: 2}", "-1", "0", "1", "2")]
    [InlineData("noise: {seed: @}", "{from: 1, to: 4, points: 9, log: true}", "1", "2", "3", "4")]
    public void A_range_is_the_same_scenarios_as_its_points_typed(string study, string range, params string[] typed)
    {
        Assert.Equal(typed, Load.Labels(study.Replace("@", range)));
        Assert.Equal(Load.Study(study.Replace("@", $"[{string.Join(", ", typed)}]")).Ids(), Load.Study(study.Replace("@", range)).Ids());
    }

    [Fact]
    public void Any_decimal_range_hits_its_decimals_exactly()
    {
        var random = new Random(5);
        for (var trial = 0; trial < 300; trial++)
        {
            var (start, step, count, exponent) = (random.Next(1, 500), random.Next(1, 99), random.Next(2, 30), random.Next(-9, 3));
            string[] typed = [.. Enumerable.Range(0, count).Select(i => $"{start + (i * step)}e{exponent}")];
            var spacing = trial % 2 == 0 ? $"points: {count}" : $"step: {step}e{exponent}";
            var (from, to) = trial % 4 < 2 ? (typed[0], typed[^1]) : (typed[^1], typed[0]);
            Assert.Equal(Taus($"tau: [{string.Join(", ", typed)}]"), Taus($"tau: {{from: {from}, to: {to}, {spacing}}}").Order());
        }
    }

    [Fact]
    public void A_logarithmic_range_keeps_its_precision_and_its_labels_distinct()
    {
        const string text = "tau: {from: 1, to: 1.01, points: 2000, log: true}";

        Assert.All(Taus(text).Index(), point => Assert.Equal(Math.Pow(1.01, point.Index / 1999.0), point.Item, 1e-13));
        Assert.Equal(2000, Load.Labels(text).Distinct().Count());
    }

    [Fact]
    public void Zipped_axes_move_together() => Assert.Equal(
        ["1/10 1 1%", "1/10 2 1%", "1/20 1 2%", "1/20 2 2%"],
        Load.Labels("domain: {h: [1/10, 1/20]}\ntau: [1, 2]\nnoise: {level: {from: 1%, to: 2%, points: 2}}\nzip: [noise_level, domain.h]"));

    [Fact]
    public void Several_groups_may_be_zipped() => Assert.Equal(
        ["1 3 5 mean", "1 3 6 none", "2 4 5 mean", "2 4 6 none"],
        Load.Labels("tau: [1, 2]\nnoise: {delta: [3, 4], seed: [5, 6]}\nprojector: [mean, none]\n" +
            "zip: [[tau, noise.delta], [seed, projector]]"));

    [Theory]
    [InlineData("[{tau: 1, noise.level: [0.01, 10%]}]", "1 3.1623%", "2 1%", "2 3.1623%", "2 10%")]
    [InlineData("[{tau: 2}, {noise: {level: 3.1623%}}]", "1 1%", "1 10%")]
    public void An_exclusion_leaves_out_what_matches_all_its_keys(string exclusions, params string[] expected) => Assert.Equal(
        expected, Load.Labels($"tau: [1, 2]\nnoise: {{level: {{from: 1%, to: 10%, points: 3, log: true}}}}\nexclude: {exclusions}"));

    [Fact]
    public void The_exclusion_that_an_error_suggests_mends_the_study()
    {
        const string text = "problem: [laplace, heat]\nprojector: [mean, admissible]\n";
        var remedy = Load.Error(text).Message.Split("or add ")[1].TrimEnd('.');

        Assert.Equal(["laplace mean", "laplace admissible", "heat mean"], Load.Labels(text + remedy));
    }

    [Theory]
    [InlineData("random")]
    [InlineData("latin-hypercube")]
    [InlineData("sobol")]
    public void A_sample_is_uniform_uncorrelated_and_set_by_its_seed(string method)
    {
        var points = Sample($"method: {method}, points: 4096");

        Assert.Equal(4096, points.Length);
        Assert.All(points.CountBy(point => Cell(point, 4, 4)), cell => Assert.InRange(cell.Value, 256 - 64, 256 + 64));
        Assert.Equal(points, Sample($"method: {method}, points: 4096, seed: 1"));
        Assert.Empty(points.Intersect(Sample($"method: {method}, points: 4096, seed: 2")));
    }

    [Fact]
    public void A_latin_hypercube_has_one_point_in_each_slice_of_each_range()
    {
        var points = Sample("method: latin-hypercube, points: 37");

        Assert.Equal(37, points.DistinctBy(point => Cell(point, 37, 1)).Count());
        Assert.Equal(37, points.DistinctBy(point => Cell(point, 1, 37)).Count());
    }

    [Fact]
    public void Sobol_points_fill_every_dyadic_box_once()
    {
        var points = Sample("method: sobol, points: 64, seed: 3");

        Assert.All([1, 2, 4, 8, 16, 32, 64], columns =>
            Assert.Equal(64, points.DistinctBy(point => Cell(point, columns, 64 / columns)).Count()));
    }

    [Fact]
    public void The_sobol_sequence_is_scipys()
    {
        // scipy.stats.qmc.Sobol(32, scramble=False).random(1024)[1000] * 1024
        double[] expected =
        [
            225, 99, 531, 693, 287, 929, 47, 921, 513, 71, 87, 261, 165, 393, 147, 379,
            737, 353, 1015, 743, 535, 563, 973, 553, 597, 929, 41, 1003, 61, 349, 151, 149,
        ];
        Assert.Equal(expected, Enumerable.Range(0, Sobol.MaxDimensions)
            .Select(dimension => 1024 * Sobol.Coordinates(dimension, 1001, 0)[1000]));
    }

    [Theory]
    [InlineData("random")]
    [InlineData("sobol")]
    public void A_larger_sample_keeps_the_earlier_scenarios(string method) =>
        Assert.Equal(Sample($"method: {method}, points: 10"), Sample($"method: {method}, points: 30").Take(10));

    [Fact]
    public void Sampled_whole_numbers_reach_both_ends_and_cross_the_other_axes()
    {
        var labels = Load.Labels("tau: [1, 2]\nnoise: {seed: {from: 3, to: 6}}\nsample: {points: 4}");

        Assert.Equal(["1 3", "1 4", "1 5", "1 6", "2 3", "2 4", "2 5", "2 6"], labels.Order());
    }

    private static double[] Taus(string text) => [.. Load.Study(text).Points.Select(point => point.Scenario.Options.Tau)];

    /// <summary>The sample, mapped back to the unit square.</summary>
    private static (double X, double Y)[] Sample(string settings) =>
        [.. Load.Study($"{TwoRanges}sample: {{{settings}}}").Points
            .Select(point => (point.Scenario.Noise!.Level!.Value, Math.Log2(point.Scenario.Options.Tau) / 8))];

    private static (int, int) Cell((double X, double Y) point, int columns, int rows) => ((int)(point.X * columns), (int)(point.Y * rows));
}
