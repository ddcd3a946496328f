using Morozov.Numerics.Regularisation;

namespace Morozov.Numerics.Rules;

/// <summary>The rules that minimise a function of ε: a scan in log ε, then a golden-section search.</summary>
internal static class InteriorOptimum
{
    private const int PointsPerDecade = 6;
    private const int Sections = 30;

    /// <summary>
    /// Null if there is no minimum strictly inside the range. The oracle's must be the global one. The heuristics take their best
    /// local one, since in finite dimensions both always improve again towards ε = 0, for no gain in accuracy.
    /// <paramref name="mayBeLower"/> says that the function is still falling at the lower end.
    /// </summary>
    public static double? Find(ITikhonovPath path, RuleKind rule, double low, double high, out bool mayBeLower)
    {
        Span<double> values = stackalloc double[(int)Math.Round(PointsPerDecade * Math.Log10(high / low)) + 1];
        var step = Math.Log(high / low) / (values.Length - 1);
        for (var i = 0; i < values.Length; i++)
            values[i] = Objective(path, rule, low * Math.Exp(i * step));
        mayBeLower = true;
        for (var i = 1; i < values.Length / 2; i++)
            mayBeLower &= values[0] <= values[i];
        var best = -1;
        for (var i = 1; i < values.Length - 1; i++)
        {
            var isLocal = values[i] <= values[i - 1] && values[i] <= values[i + 1];
            if (isLocal && (best < 0 || values[i] < values[best]) && IsReal(values, i, rule))
                best = i;
        }

        return best < 0 ? null : Refine(path, rule, Math.Log(low) + ((best - 1) * step), Math.Log(low) + ((best + 1) * step));
    }

    /// <summary>Tells a minimum from rounding noise on a plateau.</summary>
    private static bool IsReal(ReadOnlySpan<double> values, int index, RuleKind rule)
    {
        if (rule == RuleKind.Oracle)
            return values[index] < (1 - 1e-6) * Math.Min(values[0], values[^1]);
        return (rule != RuleKind.LCurve || values[index] < 0) && Rises(values, index, -1) && Rises(values, index, 1);
    }

    private static bool Rises(ReadOnlySpan<double> values, int index, int direction)
    {
        for (var i = index + direction; i >= 0 && i < values.Length && values[i] >= values[index]; i += direction)
        {
            if (values[i] > values[index] + (1e-3 * Math.Abs(values[index])))
                return true;
        }

        return false;
    }

    private static double Refine(ITikhonovPath path, RuleKind rule, double low, double high)
    {
        const double Ratio = 0.6180339887498949;
        var best = low + (Ratio * (high - low));
        var least = Objective(path, rule, Math.Exp(best));
        for (var i = 0; i < Sections; i++)
        {
            // The ends swap whenever needed to keep the best point nearer to the one called high.
            var trial = high - (Ratio * (high - low));
            var value = Objective(path, rule, Math.Exp(trial));
            if (value < least)
                (high, best, least) = (best, trial, value);
            else
                (low, high) = (high, trial);
        }

        return Math.Exp(best);
    }

    private static double Objective(ITikhonovPath path, RuleKind rule, double epsilon)
    {
        var norms = path.NormsAt(epsilon);
        if (rule != RuleKind.LCurve)
            return rule == RuleKind.Oracle ? norms.Error : norms.Velocity;

        // With d(E²) = −ε d(‖u‖²), the curve (log E, log ‖u‖) has the slope −steepness, and its curvature needs no second derivative.
        var residual = path.ResidualAt(epsilon);
        var steepness = residual.Squared / (epsilon * norms.Solution);
        var speed = residual.Slope / (2 * residual.Squared);
        var stretch = 1 + (steepness * steepness);
        return steepness * ((2 * speed * (1 + steepness)) - 1) / (speed * stretch * Math.Sqrt(stretch));
    }
}
