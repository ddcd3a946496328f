using System.Globalization;
using Morozov.Studies;
using Morozov.Studies.Scenarios;

namespace Morozov.Storage.Tests.Support;

/// <summary>Studies built by hand, so that these tests do not depend on the study file or the solver.</summary>
internal static class Sample
{
    public static Scenario Scenario(double fraction, double level) => new()
    {
        Problem = ProblemKind.Laplace,
        Domain = new DomainSpec { Shape = ShapeKind.FiveDisks, Fraction = fraction, H = 1.0 / 30 },
        Solution = "cubic",
        Noise = new NoiseSpec { Level = level, Seed = 1 },
        Tau = 1,
        Curve = new CurveSpec(1e-2, 1, 3),
    };

    /// <summary>The product of fractions 1/n and noise levels in per cent, the levels running fastest.</summary>
    public static Study Study(string name, int[] denominators, double[] percents, int replicates)
    {
        var points =
            from denominator in denominators
            from percent in percents
            let fraction = new AxisValue($"1/{denominator}", 1.0 / denominator)
            let level = new AxisValue(percent.ToString(CultureInfo.InvariantCulture) + "%", percent / 100)
            select new StudyPoint(Scenario(fraction.Number!.Value, level.Number!.Value), [fraction, level], 1000, 1 << 20);
        StudyAxis[] axes = [new("fraction", "domain.fraction", true), new("noise_level", "noise.level", true)];
        return new Study(name, $"name: {name}", axes, [.. points], replicates, [], []);
    }
}
