using Morozov.Numerics.Operators;

namespace Morozov.Numerics.Rules;

internal static class DiscrepancyRoot
{
    private const double Start = 1e-3;
    private const double LongestStep = 4.6;
    private const int MaxSteps = 200;

    /// <summary>
    /// Solves E(ε) = target, which is below E(∞), by Newton's method in logarithms inside a shrinking bracket.
    /// Returns 0 if E is still above the target at <paramref name="smallest"/>.
    /// </summary>
    public static double Find(ITikhonovPath path, double target, double smallest)
    {
        var (epsilon, low, high) = (Start, 0.0, double.PositiveInfinity);
        for (var i = 0; i < MaxSteps && target > 0; i++)
        {
            var residual = path.ResidualAt(epsilon);
            var excess = Math.Log(residual.Squared / (target * target));
            // The second case is a target within rounding of E(∞), where E no longer moves.
            if (excess == 0 || (epsilon > 1 && Math.Abs(excess) < 1e-15))
                return epsilon;
            if (excess > 0 && epsilon <= smallest)
                return 0;
            (low, high) = excess > 0 ? (low, epsilon) : (epsilon, high);
            var newton = Math.Abs(excess * residual.Squared / residual.Slope);
            var next = epsilon * Math.Exp(Math.CopySign(newton < LongestStep ? newton : LongestStep, -excess));
            if (newton < 1e-7)
                return next;
            if (high < low * (1 + 1e-12))
                return epsilon;
            // Stop at the edge of the usual band first, as going below it costs a factorisation.
            next = Math.Max(next, epsilon > Band.Edge ? Band.Edge : smallest);
            epsilon = next > low && next < high ? next : Math.Sqrt(low * high);
        }

        return target > 0 ? throw new ArithmeticException("The search for Morozov's ε did not converge.") : 0;
    }
}
