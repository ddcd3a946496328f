namespace Morozov.Numerics.Regularisation;

/// <summary>How to regularise. The defaults are Morozov's principle with no constraint and no curves.</summary>
public sealed record SolveOptions
{
    /// <summary>The constraints that the solution meets exactly.</summary>
    public ProjectorKind Projector { get; init; }

    /// <summary>The projector whose constraint norm is reported, when it is not <see cref="Projector"/>.</summary>
    public ProjectorKind? Constraint { get; init; }

    /// <summary>The number of eigenfunctions in an admissible or natural projector.</summary>
    public int Modes { get; init; } = 5;

    /// <summary>How ε is chosen.</summary>
    public RuleKind Rule { get; init; }

    /// <summary>The safety factor τ of Morozov's rule, E(ε) = τδ.</summary>
    public double Tau { get; init; } = 1;

    /// <summary>The ε of the fixed rule.</summary>
    public double? Epsilon { get; init; }

    /// <summary>The algorithm for Morozov's rule.</summary>
    public MethodKind Method { get; init; }

    /// <summary>The values of ε at which to report the discrepancy and the error. They do not limit the rule's search.</summary>
    public IReadOnlyList<double> Curve { get; init; } = [];

    /// <summary>
    /// Whether a curve may end, in NaN, a little below the chosen ε. A region that is observed in time is then solved by iteration,
    /// which is many times faster and needs little memory.
    /// </summary>
    public bool CurveMayEnd { get; init; }

    /// <summary>What the rule needs and does not have, or null.</summary>
    internal string? Lacks(bool hasTruth, bool hasDelta, bool hasEvidence = false) => Rule switch
    {
        RuleKind.Evidence when !hasEvidence => "The evidence rule belongs to the unknown inputs. Choose another, or formulation: inputs.",
        RuleKind.Morozov when !hasDelta => "Morozov's rule needs the size of the noise. Give it, or use the leave-one-out rule.",
        RuleKind.Fixed when !IsPositive(Epsilon ?? 0) => "The fixed rule needs a positive epsilon.",
        RuleKind.Oracle when !hasTruth => "The oracle rule needs the exact solution, or a measured truth.",
        _ => null,
    };

    internal void Check(bool hasTruth, bool hasDelta, bool hasEvidence = false)
    {
        Require(
            Enum.IsDefined(Rule) && Enum.IsDefined(Method) && Enum.IsDefined(Projector), "The rule, method or projector does not exist.");
        Require(Modes > 0, "The number of modes must be at least 1.");
        Require(IsPositive(Tau), "Tau must be a positive number.");
        if (Lacks(hasTruth, hasDelta, hasEvidence) is { } lack)
            throw new InputException(lack);
        Require(Rule == RuleKind.Morozov || Method == MethodKind.Auto, "The dual methods solve Morozov's rule only.");
        for (var i = 0; i < Curve.Count; i++)
            Require(IsPositive(Curve[i]), "Every epsilon of the curve must be a positive number.");
    }

    private static bool IsPositive(double value) => value > 0 && double.IsFinite(value);

    private static void Require(bool condition, string problem)
    {
        if (!condition)
            throw new InputException(problem);
    }
}
