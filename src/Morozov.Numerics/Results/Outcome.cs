namespace Morozov.Numerics.Regularisation;

/// <summary>How the choice of ε ended.</summary>
public enum SolveStatus
{
    /// <summary>The rule gave an ε.</summary>
    Solved,

    /// <summary>The noise is at least as large as the data, so u is the prior.</summary>
    NoiseDominates,

    /// <summary>The least-norm solution of the projector's constraints is already within the noise.</summary>
    ConstraintsSuffice,

    /// <summary>The noise is below E(0⁺), so no ε meets it.</summary>
    BelowFloor,

    /// <summary>The rule's optimum lies at the end of its search range.</summary>
    NoOptimum,

    /// <summary>A fault; the message gives the reason.</summary>
    Failed,

    /// <summary>The iteration of a non-linear problem did not settle, so there is no solution; the message gives the reason.</summary>
    NotConverged,
}

/// <summary>The numbers of one solve. A value that does not exist is null, never NaN.</summary>
public record struct Outcome
{
    /// <summary>How the choice of ε ended.</summary>
    public SolveStatus Status { get; set; }

    /// <summary>Whether there is a solution: u_ε, or its limit at ε = ∞ if <see cref="Epsilon"/> is null.</summary>
    internal readonly bool HasSolution => Status is SolveStatus.Solved or SolveStatus.NoiseDominates or SolveStatus.ConstraintsSuffice;

    /// <summary>Why the status is not <see cref="SolveStatus.Solved"/>, and what to do about it.</summary>
    public string? Message { get; set; }

    /// <summary>The noise amplitude δ.</summary>
    public double? Delta { get; set; }

    /// <summary>The chosen ε.</summary>
    public double? Epsilon { get; set; }

    /// <summary>‖Au − g‖ of the solution.</summary>
    public double? Discrepancy { get; set; }

    /// <summary>E(0⁺), where it rules out a root.</summary>
    public double? Floor { get; set; }

    /// <summary>‖g‖, less what the prior and the imposed values account for.</summary>
    public double? DataNorm { get; set; }

    /// <summary>‖g_⊥‖; null for sensors.</summary>
    public double? PerpNorm { get; set; }

    /// <summary>‖u − u₀‖ in V.</summary>
    public double? SolutionNorm { get; set; }

    /// <summary>‖u − exact‖ in V, without its smoothness term.</summary>
    public double? ErrorH1 { get; set; }

    /// <summary><see cref="ErrorH1"/> over the exact solution's norm.</summary>
    public double? ErrorH1Rel { get; set; }

    /// <summary>‖u − exact‖ in O.</summary>
    public double? ErrorObs { get; set; }

    /// <summary><see cref="ErrorObs"/> over the exact solution's norm.</summary>
    public double? ErrorObsRel { get; set; }

    /// <summary>∫f over the observed set.</summary>
    public double? IntegralData { get; set; }

    /// <summary>∫u over the observed set.</summary>
    public double? IntegralSolution { get; set; }

    /// <summary>‖P_M(Bu − ℓ)‖ for a projector with modes; ‖P_O(Cu − f)‖ for the mean alone.</summary>
    public double? ConstraintNorm { get; set; }

    /// <summary>The iterations of a dual method.</summary>
    public int? Iterations { get; set; }

    /// <summary>‖u‖² + 2G(p), for a dual method.</summary>
    public double? DualityGap { get; set; }

    /// <summary>‖u − exact‖ over ‖exact‖, in L² on the target.</summary>
    public double? ErrorTargetRel { get; set; }

    /// <summary>The root mean square of u − exact on the target, in the units of u.</summary>
    public double? ErrorTargetRms { get; set; }

    /// <summary>The Euclidean distance from the measured truth, over that truth's norm.</summary>
    public double? ErrorTruthRel { get; set; }

    /// <summary>The deviation of a reading that the bands rest on, as stated or as found; null in the mixed formulation.</summary>
    public double? Sigma { get; set; }

    /// <summary>The logarithm of the readings' likelihood at the best sizes, less its term in 2π; null in the mixed formulation.</summary>
    public double? LogEvidence { get; set; }

    /// <summary>The ε at which the curve meets τδ, whichever rule chose; null in the mixed formulation, and if it does not.</summary>
    public double? MorozovEpsilon { get; set; }

    /// <summary>Why a solved result from measurements is doubtful, and what to do about it.</summary>
    public string? Warning { get; set; }

    /// <summary>Adds a sentence to the message.</summary>
    internal void Note(string text) => Message = Message is null ? text : $"{Message} {text}";
}
