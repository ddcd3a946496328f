using Morozov.Numerics.Algebra;
using Morozov.Numerics.Regularisation;
using Morozov.Numerics.Rules;

namespace Morozov.Numerics.Mixed;

/// <summary>Everything about a solve except its data.</summary>
/// <param name="Plan">How it is solved.</param>
/// <param name="Forward">The operator.</param>
/// <param name="Projector">The constraints that the solution meets.</param>
/// <param name="Reported">The constraints whose norm is reported.</param>
/// <param name="Clean">The known values.</param>
/// <param name="Options">The rule and the method.</param>
/// <param name="Curve">The ε of the curves.</param>
internal sealed record Inversion(
    PathPlan Plan, ForwardOperator Forward, Projector Projector, Projector Reported, CleanData Clean, SolveOptions Options, double[] Curve)
{
    /// <summary>Iteration reaches this ε in some 700 steps.</summary>
    private const double CheapEpsilon = 1e-4;

    /// <summary>A factor of two: an iteration's cost grows as ε falls, so a search must not overshoot by much.</summary>
    private const double IteratedStep = 0.7;

    /// <summary>The same on the direct route, if this is an iteration and the problem is small enough.</summary>
    public Func<Inversion>? Direct { get; init; }

    /// <summary>Iteration gives up below this: sooner if it has a factorisation to give way to.</summary>
    public double LeastIteratedEpsilon => Direct is null ? 1e-6 : 1e-5;

    /// <summary>A norm in the user's units, over the same in H.</summary>
    public double Unit => Forward.Discretisation.Unit;

    /// <summary>The least ε that any search tries. E there stands for E(0⁺).</summary>
    public double SmallestEpsilon => 1e-14 * Smallness;

    /// <summary>What every fixed ε of a search is multiplied by.</summary>
    public double Scale => Forward.Discretisation.EpsilonScale;

    /// <summary>On a small domain the observation's weight, and every useful ε, shrinks.</summary>
    private double Smallness => Scale * Math.Pow(10, Math.Clamp(Math.Round(Math.Log10(Forward.Discretisation.Layout?.Volume ?? 1)), -8, 0));

    public static ArithmeticException TooLarge() => new("The data are too large for double precision. Express them in larger units.");

    public ResultSlots Slots(int count) => new(
        Options with { Curve = Curve }, count, hasErrors: Clean.Exact is not null,
        Clean.Known.Probes.Select(probe => (probe.Functional.Levels, probe.Exact)));

    /// <summary>What the rules must know of this problem's paths.</summary>
    public PathTraits Traits()
    {
        var traits = new PathTraits(Forward.ObservedCount)
        {
            Unit = Unit,
            Scale = Scale,
            Smallest = SmallestEpsilon,
            OptimumFloor = (PathTraits.Edge * Smallness, SmallestEpsilon),
            Limit = Projector.Rank > 0 ? PathLimit.Constraints : Clean.Origin is null ? PathLimit.Zero : PathLimit.Prior,
        };
        return Plan.Route == Route.Iterative
            ? traits with { OptimumFloor = (CheapEpsilon, 1e-6), LongestStep = IteratedStep, CurveEnd = CheapEpsilon }
            : traits;
    }

    /// <summary>
    /// Adds the relative errors and any caution about the modes, converts norms to the user's units, and refuses to pass on a
    /// number that is not finite.
    /// </summary>
    public void Complete(ref Outcome outcome, Span<double> discrepancies)
    {
        var sum = outcome.DataNorm.GetValueOrDefault() + outcome.PerpNorm.GetValueOrDefault() + outcome.Discrepancy.GetValueOrDefault()
            + outcome.SolutionNorm.GetValueOrDefault() + outcome.ErrorH1.GetValueOrDefault() + outcome.Delta.GetValueOrDefault();
        if (!double.IsFinite(sum))
            throw TooLarge();
        outcome.ErrorH1Rel = Clean.Norm > 0 ? outcome.ErrorH1 / Clean.Norm : null;
        outcome.ErrorObsRel = Clean.ObservedNorm > 0 ? outcome.ErrorObs / Clean.ObservedNorm : null;
        if ((Projector.Note ?? Reported.Note) is { } note)
            outcome.Message = outcome.Message is null ? note : $"{outcome.Message} Also, {note}";
        if (Unit == 1)
            return;

        Vectors.Scale(discrepancies, Unit, discrepancies);
        (outcome.Discrepancy, outcome.Floor, outcome.DataNorm) =
            (Unit * outcome.Discrepancy, Unit * outcome.Floor, Unit * outcome.DataNorm);
        (outcome.PerpNorm, outcome.ErrorObs) = (Unit * outcome.PerpNorm, Unit * outcome.ErrorObs);
        outcome.ConstraintNorm *= Unit;
        (outcome.IntegralData, outcome.IntegralSolution) = (Unit * Unit * outcome.IntegralData, Unit * Unit * outcome.IntegralSolution);
    }
}
