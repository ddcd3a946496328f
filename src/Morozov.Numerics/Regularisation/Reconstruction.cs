namespace Morozov.Numerics.Regularisation;

/// <summary>One solve, with its fields. The arrays belong to the caller.</summary>
/// <param name="Outcome">The status and the numbers.</param>
/// <param name="Solution">The nodal values of u; null if the status has no solution.</param>
/// <param name="Data">The nodal values of the data; NaN where nothing is observed.</param>
/// <param name="CurveDiscrepancy">E(ε) at each ε of <see cref="SolveOptions.Curve"/>.</param>
/// <param name="CurveError">‖u_ε − exact‖ in V at the same ε; null with no exact solution.</param>
public sealed record Reconstruction(Outcome Outcome, double[]? Solution, double[] Data, double[] CurveDiscrepancy, double[]? CurveError);

/// <summary>The numbers of consecutive replicates of an experiment. The arrays belong to the caller.</summary>
/// <param name="Outcomes">One for each replicate.</param>
/// <param name="CurveDiscrepancy">E(ε) at each ε of <see cref="SolveOptions.Curve"/>, one replicate after another.</param>
/// <param name="CurveError">‖u_ε − exact‖ in V, laid out alike.</param>
public sealed record Simulation(Outcome[] Outcomes, double[] CurveDiscrepancy, double[] CurveError);
