using Morozov.Numerics.Regularisation;

namespace Morozov.Numerics.Operators;

/// <summary>Everything about a solve except its data.</summary>
/// <param name="Forward">The operator.</param>
/// <param name="Projector">The constraints that the solution meets.</param>
/// <param name="Reported">The constraints whose norm is reported.</param>
/// <param name="Clean">The known fields.</param>
/// <param name="Options">The rule and the method.</param>
/// <param name="Curve">The ε of the curves.</param>
internal sealed record Inversion(
    ForwardOperator Forward, Projector Projector, Projector Reported, CleanData Clean, SolveOptions Options, double[] Curve)
{
    /// <summary>Adds the relative errors and any caution about the modes, and refuses to pass on a number that is not finite.</summary>
    public void Complete(ref Outcome outcome)
    {
        var sum = outcome.DataNorm.GetValueOrDefault() + outcome.PerpNorm.GetValueOrDefault() + outcome.Discrepancy.GetValueOrDefault()
            + outcome.SolutionNorm.GetValueOrDefault() + outcome.ErrorH1.GetValueOrDefault() + outcome.Delta.GetValueOrDefault();
        if (!double.IsFinite(sum))
            throw TooLarge();
        outcome.ErrorH1Rel = Clean.Norm > 0 ? outcome.ErrorH1 / Clean.Norm : null;
        outcome.ErrorObsRel = Clean.ObservedNorm > 0 ? outcome.ErrorObs / Clean.ObservedNorm : null;
        if ((Projector.Note ?? Reported.Note) is { } note)
            outcome.Message = outcome.Message is null ? note : $"{outcome.Message} Also, {note}";
    }

    public static ArithmeticException TooLarge() => new("The data are too large for double precision. Express them in larger units.");
}
