using Morozov.Numerics.Algebra;
using Morozov.Numerics.Noise;
using Morozov.Numerics.Problems;
using Morozov.Numerics.Tests.Support;

namespace Morozov.Numerics.Tests.Noise;

public class NoiseTests
{
    private static readonly AssimilationProblem Problem = Setups.Problem("laplace", 16);
    private static readonly MorozovSolver Solver = new(Problem);
    private static readonly KnownFields Known = Setups.Known(Problem);

    [Theory]
    [InlineData(false, 1.0 / 3, 1.8)]
    [InlineData(true, 1, 3)]
    public void Draws_have_the_moments_of_their_law_and_no_correlation(bool normal, double variance, double kurtosis)
    {
        var panel = new Panel(20_000);

        CounterRandom.Draw(seed: 1, first: 0, Indices.All(panel.Rows), normal, panel);

        var values = panel.Values.ToArray();
        Assert.InRange(values.Average(), -0.007, 0.007);
        Near.Equal(variance, values.Average(value => value * value), 0.01);
        Near.Equal(kurtosis, values.Average(value => Math.Pow(value, 4)) / (variance * variance), 0.02);
        foreach (var lag in new[] { 1, Panel.Width, Panel.Width + 1 })
            Assert.InRange(values.Zip(values.Skip(lag), (a, b) => a * b).Average() / variance, -0.007, 0.007);
    }

    [Theory]
    [InlineData(NoiseModel.Uniform)]
    [InlineData(NoiseModel.Gaussian)]
    [InlineData(NoiseModel.Correlated)]
    public void Level_and_scale_only_stretch_the_draw(NoiseModel model)
    {
        var noise = new NoiseOptions { Level = 0.05, Model = model, Length = 0.2, Seed = 7 };

        var (small, large) = (Draw(noise, 21), Draw(noise with { Level = 0.3, Scale = NoiseScale.WholeDomain }, 21));

        Near.Equal(0.05 * Problem.ObservedNorm(Known.Exact), Problem.ObservedNorm(small), 1e-12);
        var ratio = Problem.ObservedNorm(large) / Problem.ObservedNorm(small);
        Assert.All(Problem.Model.Discretisation.Layout!.Observed!, node => Assert.Equal(ratio * small[node], large[node], 1e-12));
        Assert.NotEqual(small, Draw(noise, 22));
        Assert.NotEqual(small, Draw(noise with { Seed = 8 }, 21));
    }

    [Fact]
    public void Whole_domain_noise_is_scaled_before_it_is_restricted()
    {
        var noise = new NoiseOptions { Level = 0.05, Scale = NoiseScale.WholeDomain };

        var delta = Solver.Simulate(Known, noise, 0, 1).Outcomes[0].Delta!.Value;

        // The integral of the cubic's square over the unit square is 43/210.
        Near.Equal(0.05 * Math.Sqrt(43.0 / 210), delta, 5e-3);
        Near.Equal(0.4, Enumerable.Range(0, 50).Average(i => Math.Pow(Problem.ObservedNorm(Draw(noise, i)) / delta, 2)), 0.05);
    }

    [Fact]
    public void Correlated_noise_has_the_matern_correlation_at_its_length()
    {
        var mesh = Setups.Grid(40, 1, (_, _) => 1);
        var correlation = new Correlation(new Fem.P1Space(mesh.Simplices), 0.1, default);
        var nodes = Indices.All(mesh.NodeCount);
        var byPlace = nodes.ToDictionary(node => (X: (int)Math.Round(80 * mesh.X[node]), Y: (int)Math.Round(80 * mesh.Y[node])));
        var pairs = byPlace.Where(node => node.Key is { X: >= 16 and <= 56, Y: >= 16 and <= 64 })
            .Select(node => (node.Value, byPlace[(node.Key.X + 8, node.Key.Y)])).ToArray();
        Panel noise = new(nodes.Length), work = new(nodes.Length);
        double covariance = 0, variance = 0;

        for (var first = 0; first < 640; first += Panel.Width)
        {
            CounterRandom.Draw(1, first, nodes, normal: true, noise);
            correlation.Apply(noise, work);
            covariance += pairs.Sum(pair => Vectors.Dot(noise.Slice(pair.Item1, 1), noise.Slice(pair.Item2, 1)));
            variance += pairs.Sum(pair => Vectors.Dot(noise.Slice(pair.Item1, 1), noise.Slice(pair.Item1, 1)));
        }

        // √2 K₁(√2), with K₁ the modified Bessel function.
        Assert.Equal(0.4443, covariance / variance, 0.03);
    }

    private static double[] Draw(NoiseOptions noise, int replicate) =>
        [.. Solver.SimulateField(Known, noise, replicate).Data.Select((value, node) => value - Known.Exact[node])];
}
