using MathNet.Numerics.Optimization;
using Morozov.Numerics.Noise;
using Morozov.Numerics.Regularisation;

namespace Morozov.Numerics.Rules;

/// <summary>A rule that minimises a function of ε: a scan in log ε, then a golden-section search.</summary>
internal abstract class OptimumRule : IRule
{
    private const int PointsPerDecade = 6;

    /// <summary>In log ε. Rounding hides the place of a flat minimum within about this.</summary>
    private const double Tolerance = 1e-7;

    public Outcome Choose(ITikhonovPath path, NoiseAmplitude noise)
    {
        var (usual, least) = path.Traits.OptimumFloor;
        var epsilon = Find(path, usual, out var mayBeLower);
        var lowest = epsilon is null && mayBeLower ? least : usual;
        if (lowest < usual)
            epsilon = Find(path, lowest, out _);
        return epsilon is not null ? new Outcome { Epsilon = epsilon } : new Outcome
        {
            Status = SolveStatus.NoOptimum,
            Message = FormattableString.Invariant($"The rule has no optimum between ε = {lowest:G2} and {Highest(path):G}: ")
                + "it is best at an end of that range. Choose another rule, or a fixed ε.",
        };
    }

    /// <summary>For a function whose least value over the whole range is wanted.</summary>
    protected static bool IsBelowBothEnds(ReadOnlySpan<double> values, int index) =>
        values[index] < (1 - 1e-6) * Math.Min(values[0], values[^1]);

    /// <summary>For a heuristic, whose best local minimum is wanted: on a mesh it improves again toward ε = 0, for no gain.</summary>
    protected static bool RisesOnBothSides(ReadOnlySpan<double> values, int index) => Rises(values, index, -1) && Rises(values, index, 1);

    /// <summary>It may be NaN below some ε, where the range then ends.</summary>
    protected abstract double Objective(ITikhonovPath path, double epsilon);

    /// <summary>Whether a local minimum of the scan is one to take, and not rounding noise on a plateau.</summary>
    protected abstract bool IsReal(ReadOnlySpan<double> values, int index);

    private static double Highest(ITikhonovPath path) => 1e4 * path.Traits.Scale;

    private static bool Rises(ReadOnlySpan<double> values, int index, int direction)
    {
        for (var i = index + direction; i >= 0 && i < values.Length && values[i] >= values[index]; i += direction)
        {
            if (values[i] > values[index] + (1e-3 * Math.Abs(values[index])))
                return true;
        }

        return false;
    }

    /// <summary>Null with no minimum strictly inside the range. <paramref name="mayBeLower"/>: it still falls at the lower end.</summary>
    private double? Find(ITikhonovPath path, double low, out bool mayBeLower)
    {
        Span<double> values = stackalloc double[(int)Math.Round(PointsPerDecade * Math.Log10(Highest(path) / low)) + 1];
        var step = Math.Log(Highest(path) / low) / (values.Length - 1);
        for (var i = 0; i < values.Length; i++)
            values[i] = Objective(path, low * Math.Exp(i * step));
        var first = 0;
        while (first + 1 < values.Length && double.IsNaN(values[first]))
            first++;
        values = values[first..];

        mayBeLower = first == 0;
        for (var i = 1; i < values.Length / 2; i++)
            mayBeLower &= values[0] <= values[i];
        var best = -1;
        for (var i = 1; i < values.Length - 1; i++)
        {
            var isLocal = values[i] <= values[i - 1] && values[i] <= values[i + 1];
            if (isLocal && (best < 0 || values[i] < values[best]) && IsReal(values, i))
                best = i;
        }

        return best < 0 ? null : Refine(path, Math.Log(low) + ((first + best - 1) * step), Math.Log(low) + ((first + best + 1) * step));
    }

    private double Refine(ITikhonovPath path, double low, double high)
    {
        // With the worst value at its ends the search never widens its bracket, into ε that the path may not reach.
        var objective = ObjectiveFunction.ScalarValue(
            x => x > low && x < high && Objective(path, Math.Exp(x)) is var value && double.IsFinite(value) ? value : double.MaxValue);
        return Math.Exp(GoldenSectionMinimizer.Minimum(objective, low, high, Tolerance).MinimizingPoint);
    }
}
