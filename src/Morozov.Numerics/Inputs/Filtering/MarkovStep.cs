using MathNet.Numerics;

namespace Morozov.Numerics.Inputs;

/// <summary>
/// A process of covariance (1 + x) exp(−x), with x = √3 lag/duration, is Markov in its value and its slope d/dx, which have unit
/// variances. Over one step they are multiplied by Φ = exp(−x) [[1 + x, x], [−x, 1 − x]], and gain noise of covariance Q = I − ΦΦᵀ.
/// </summary>
internal readonly struct MarkovStep
{
    public readonly double Keep, Push, SlopeKeep, Variance, Covariance, SlopeVariance;

    public MarkovStep(double step, double duration)
    {
        var x = Math.Min(Math.Sqrt(3) * step / duration, 50);
        var decay = Math.Exp(-x);
        (Keep, Push, SlopeKeep) = ((1 + x) * decay, x * decay, (1 - x) * decay);

        // Q₁₁ = 1 − exp(−2x)(1 + 2x + 2x²) is about 4x³/3, which that difference would lose.
        (Variance, Covariance) = (SpecialFunctions.GammaLowerRegularized(3, 2 * x), 2 * Push * Push);
        SlopeVariance = Variance + (4 * Push * decay);
    }

    private MarkovStep(double keep) => (Keep, Variance) = (keep, 1);

    /// <summary>That of a random walk, which keeps its value and has no slope.</summary>
    public static MarkovStep Walk { get; } = new(keep: 1);

    /// <summary>Φ times a state.</summary>
    public (double Value, double Slope) Advance(double value, double slope) =>
        ((Keep * value) + (Push * slope), (SlopeKeep * slope) - (Push * value));

    /// <summary>A draw of the noise from two standard normal numbers, by Q's Cholesky factor.</summary>
    public (double Value, double Slope) Noise(double first, double second) => (
        Math.Sqrt(Variance) * first,
        (Covariance / Math.Sqrt(Variance) * first)
            + (Math.Sqrt(Math.Max(0, SlopeVariance - (Covariance * Covariance / Variance))) * second));
}
