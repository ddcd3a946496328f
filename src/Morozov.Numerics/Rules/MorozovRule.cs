using Morozov.Numerics.Noise;
using Morozov.Numerics.Regularisation;
using static System.FormattableString;

namespace Morozov.Numerics.Rules;

/// <summary>
/// Morozov's principle: the root of E(ε) = τδ, which Theorem 2.1 shows to be unique. The search is ours and not MathNet's because it
/// has no bracket to start from: trying the ends of the range would cost a factorisation, or an iteration that never ends.
/// </summary>
internal sealed class MorozovRule(double tau) : IRule
{
    private const double Start = 1e-3;
    private const int MaxSteps = 200;

    public Outcome Choose(ITikhonovPath path, NoiseAmplitude noise)
    {
        var traits = path.Traits;
        var target = tau * noise.Delta!.Value / traits.Unit;
        // A tie, as with pure noise for data, must not be left to rounding.
        if (target >= (1 - 1e-12) * path.Ceiling)
            return WithinNoise(traits.Limit, traits.Unit * path.Ceiling, traits.Unit * target);
        var epsilon = Root(path, target, traits.Smallest, traits.Scale, traits.LongestStep);
        return epsilon > 0
            ? new Outcome { Epsilon = epsilon }
            : BelowFloor(Math.Sqrt(path.ResidualAt(traits.Smallest).Squared), traits.Unit, noise);
    }

    /// <summary>Half a unit more in the fourth digit, so that the number as printed is itself above the floor.</summary>
    private static double RoundedUp(double least) => least + (least > 0 ? 0.51 * Math.Pow(10, Math.Floor(Math.Log10(least)) - 3) : 0);

    /// <summary>
    /// Solves E(ε) = target, which is below E(∞), by Newton's method in logarithms inside a shrinking bracket.
    /// Returns 0 if E is still above the target at <paramref name="smallest"/>.
    /// </summary>
    private static double Root(ITikhonovPath path, double target, double smallest, double scale, double longestStep)
    {
        var (epsilon, low, high) = (scale * Start, 0.0, double.PositiveInfinity);
        for (var i = 0; i < MaxSteps && target > 0; i++)
        {
            var residual = path.ResidualAt(epsilon);
            var excess = Math.Log(residual.Squared / (target * target));
            // The second case is a target within rounding of E(∞), where E no longer moves.
            if (excess == 0 || (epsilon > scale && Math.Abs(excess) < 1e-15))
                return epsilon;
            if (excess > 0 && epsilon <= smallest)
                return 0;
            (low, high) = excess > 0 ? (low, epsilon) : (epsilon, high);
            var newton = Math.Abs(excess * residual.Squared / residual.Slope);
            var next = epsilon * Math.Exp(Math.CopySign(newton < longestStep ? newton : longestStep, -excess));
            if (newton < 1e-7)
                return next;
            if (high < low * (1 + 1e-12))
                return epsilon;
            // Stop at the edge first, as going below it may cost a factorisation.
            next = Math.Max(next, epsilon > scale * PathTraits.Edge ? scale * PathTraits.Edge : smallest);
            epsilon = next > low && next < high ? next : Math.Sqrt(low * high);
        }

        return target > 0 ? throw new ArithmeticException("The search for Morozov's ε did not converge.") : 0;
    }

    private static Outcome WithinNoise(PathLimit limit, double ceiling, double target) => new()
    {
        Status = limit == PathLimit.Constraints ? SolveStatus.ConstraintsSuffice : SolveStatus.NoiseDominates,
        Message = limit switch
        {
            PathLimit.Constraints => Invariant(
                $"The constraints alone bring the discrepancy to {ceiling:G4}, within the noise ({target:G4}), so no ε is needed."),
            PathLimit.Zero => Invariant(
                $"The noise ({target:G4}) is at least the norm of the data ({ceiling:G4}), so the solution is zero."),
            _ => Invariant(
                $"The noise ({target:G4}) is at least the data's distance from the prior ({ceiling:G4}), so the solution is the prior."),
        },
    };

    private Outcome BelowFloor(double floor, double unit, NoiseAmplitude noise)
    {
        var (least, target) = (unit * floor / tau, tau * noise.Delta);
        var (allowance, setting) = noise is { StatedAs: var (name, value) } && noise.SettingFor(least) is { } needed
            ? (Invariant($"{name} = {value:G4}"), Invariant($" That is {name} = {RoundedUp(needed):G4}."))
            : ("δ", "");
        var smallest = Invariant(
            $"The smallest δ that works is {RoundedUp(least):G4}: no ε brings the discrepancy down to {target:G4}.{setting}");
        return new Outcome
        {
            Status = SolveStatus.BelowFloor,
            Floor = floor,
            Message = noise.IsMeasured
                ? $"No solution of the equation comes as near to the readings as {allowance} allows. The likely causes are a wrong model "
                    + "(a material, a source, a boundary condition), a wrong column, or a wrong unit of the places or the times. "
                    + $"If those are right, the noise is larger than stated, or the mesh is too coarse. {smallest}"
                : $"{smallest} Raise the noise, refine the mesh or choose another rule.",
        };
    }
}
