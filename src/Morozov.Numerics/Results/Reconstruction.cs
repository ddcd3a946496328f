namespace Morozov.Numerics.Regularisation;

/// <summary>One solve, with its fields. The arrays belong to the caller.</summary>
/// <param name="Outcome">The status and the numbers.</param>
/// <param name="Solution">The nodal values of u; null if the status has no solution.</param>
/// <param name="Data">The nodal values of the data; NaN where no node is observed.</param>
/// <param name="CurveDiscrepancy">E(ε) at each ε of <see cref="SolveOptions.Curve"/>.</param>
/// <param name="CurveError">‖u_ε − exact‖ in V at the same ε; null with no exact solution.</param>
public sealed record Reconstruction(Outcome Outcome, double[]? Solution, double[] Data, double[] CurveDiscrepancy, double[]? CurveError)
{
    /// <summary>f, with a value for each row of C.</summary>
    public double[] Readings { get; init; } = [];

    /// <summary>Cu, laid out alike; null with no solution.</summary>
    public double[]? Fitted { get; init; }

    /// <summary>The leave-one-out score at the curve's ε, NaN where rounding would decide it; null under another rule.</summary>
    public double[]? CurveScore { get; init; }

    /// <summary>One for each probe of the known values.</summary>
    public IReadOnlyList<ProbeSeries> Probes { get; init; } = [];

    /// <summary>The deviation of u at each node, where it was asked for.</summary>
    public double[]? Deviation { get; init; }

    /// <summary>The unknown inputs; none in the mixed formulation.</summary>
    public IReadOnlyList<FoundUnknown> Unknowns { get; init; } = [];

    /// <summary>One for each pair of the numbers that were found.</summary>
    public IReadOnlyList<FoundCorrelation> Correlations { get; init; } = [];
}

/// <summary>The numbers of consecutive replicates of an experiment. The arrays belong to the caller.</summary>
/// <param name="Outcomes">One for each replicate.</param>
/// <param name="CurveDiscrepancy">E(ε) at each ε of <see cref="SolveOptions.Curve"/>, one replicate after another.</param>
/// <param name="CurveError">‖u_ε − exact‖ in V, laid out alike.</param>
public sealed record Simulation(Outcome[] Outcomes, double[] CurveDiscrepancy, double[] CurveError)
{
    /// <summary>The leave-one-out score, laid out alike; null under another rule.</summary>
    public double[]? CurveScore { get; init; }

    /// <summary>One for each probe of the known values.</summary>
    public IReadOnlyList<ProbeSeries> Probes { get; init; } = [];
}

/// <summary>A probe's value at each time level, or its one value in a steady problem, one replicate after another.</summary>
/// <param name="Values">NaN for a replicate with no solution.</param>
/// <param name="Deviations">The posterior deviation of each value; NaN with no ε.</param>
/// <param name="Exact">The true value at each level, the same for all replicates; null with no exact solution.</param>
public sealed record ProbeSeries(double[] Values, double[] Deviations, double[]? Exact)
{
    /// <summary>What one solve's variance is owed to; empty in the mixed formulation, and for a probe that is known exactly.</summary>
    public IReadOnlyList<BudgetShare> Budget { get; init; } = [];
}

/// <summary>The trade between fitting the data and staying near the prior, for one set of readings.</summary>
/// <param name="Epsilon">The values of <see cref="SolveOptions.Curve"/>.</param>
/// <param name="Discrepancy">E at each.</param>
/// <param name="Norm">‖u_ε − u₀‖ in V at each.</param>
/// <param name="Choices">Where each rule that applies, and finds an ε, stops.</param>
public sealed record LCurve(double[] Epsilon, double[] Discrepancy, double[] Norm, IReadOnlyList<RuleChoice> Choices);

/// <summary>A rule's point of an <see cref="LCurve"/>.</summary>
public sealed record RuleChoice(RuleKind Rule, double Epsilon, double Discrepancy, double Norm);
