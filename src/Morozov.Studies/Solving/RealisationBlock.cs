using Morozov.Numerics.Regularisation;

namespace Morozov.Studies.Solving;

/// <summary>The results of consecutive replicates of one scenario. Replicates count from 0.</summary>
/// <param name="CurveDiscrepancy">E(ε), one curve after another; null if the block failed.</param>
/// <param name="CurveError">‖u_ε − exact‖ in V, laid out alike; null with no exact solution.</param>
public sealed record RealisationBlock(int First, Outcome[] Outcomes, double[]? CurveDiscrepancy, double[]? CurveError)
{
    public int Count => Outcomes.Length;

    public static RealisationBlock Failure(int first, int count, string reason) =>
        new(first, [.. Enumerable.Repeat(new Outcome { Status = SolveStatus.Failed, Message = reason }, count)], null, null);
}
