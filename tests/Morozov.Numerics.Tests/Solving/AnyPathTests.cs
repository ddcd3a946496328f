using Morozov.Numerics.Noise;
using Morozov.Numerics.Regularisation;
using Morozov.Numerics.Rules;
using Morozov.Numerics.Tests.Support;

namespace Morozov.Numerics.Tests.Solving;

/// <summary>The rules on a path that no formulation made, against closed forms.</summary>
public class AnyPathTests
{
    [Fact]
    public void Each_rule_that_applies_marks_the_curve_of_a_constant_fitted_to_readings()
    {
        // The readings have the mean 2, the variance 1 about it, and the true value 1.6.
        var path = new ConstantPath([1, 3, 1, 3], truth: 1.6);

        var curve = LCurveTrace.Of(path, new() { Curve = [1] }, new NoiseAmplitude(1.25, null, IsMeasured: true), hasTruth: true);

        var chosen = curve.Choices.ToDictionary(choice => choice.Rule, choice => choice.Epsilon);
        Near.Equal(Math.Sqrt(2), curve.Discrepancy[0], 1e-12);
        // E² = 1 + (2ε/(1 + ε))², and u = 2/(1 + ε).
        Near.Equal(0.6, chosen[RuleKind.Morozov], 1e-9);
        Near.Equal(0.25, chosen[RuleKind.Oracle], 1e-6);
        // The other three readings sum to 7 or 5, and predict that over 3 + 4ε. The best such factor is 11/37.
        Near.Equal(1.0 / 11, chosen[RuleKind.LeaveOneOut], 1e-6);
        Assert.DoesNotContain(RuleKind.Fixed, chosen.Keys);
    }

    /// <summary>The u that minimises mean (u − fᵢ)² + εu².</summary>
    private sealed class ConstantPath(double[] readings, double truth) : ITikhonovPath
    {
        public PathTraits Traits { get; } = new(readings.Length);

        public double Ceiling => Math.Sqrt(readings.Average(reading => reading * reading));

        public Residual ResidualAt(double epsilon) => new(
            readings.Average(reading => Math.Pow(U(epsilon) - reading, 2)), 2 * Math.Pow(epsilon * U(epsilon), 2) / (1 + epsilon));

        public PathNorms NormsAt(double epsilon) =>
            new(Math.Pow(U(epsilon), 2), Math.Pow(epsilon * U(epsilon) / (1 + epsilon), 2), Math.Pow(U(epsilon) - truth, 2));

        public void MisfitAt(double epsilon, Span<double> misfit) =>
            Array.ConvertAll(readings, reading => U(epsilon) - reading).CopyTo(misfit);

        public double[] ComplementsAt(double epsilon) => Array.ConvertAll(readings, _ => 1 - (1 / (readings.Length * (1 + epsilon))));

        private double U(double epsilon) => readings.Average() / (1 + epsilon);
    }
}
