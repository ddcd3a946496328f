using Morozov.Numerics.Rules;

namespace Morozov.Numerics.Regularisation;

/// <summary>How ε is chosen.</summary>
public enum RuleKind
{
    /// <summary>E(ε) = τδ.</summary>
    Morozov,

    /// <summary>A given ε.</summary>
    Fixed,

    /// <summary>The greatest curvature of (log E, log ‖u‖).</summary>
    LCurve,

    /// <summary>The least ‖ε du/dε‖.</summary>
    QuasiOptimality,

    /// <summary>The least error, which needs the exact solution or a measured truth.</summary>
    Oracle,

    /// <summary>The ε at which each reading is best predicted by the others. It needs no δ.</summary>
    LeaveOneOut,

    /// <summary>The ε at which the readings are likeliest. It needs no δ, and belongs to the unknown inputs.</summary>
    Evidence,
}

internal static class RuleTable
{
    // With no arm for other values, a kind that is missing here fails the build.
#pragma warning disable CS8524
    public static IRule CreateRule(this SolveOptions options) => options.Rule switch
    {
        RuleKind.Morozov => new MorozovRule(options.Tau),
        RuleKind.Fixed => new FixedRule(options.Epsilon),
        RuleKind.LCurve => new LCurveRule(),
        RuleKind.QuasiOptimality => new QuasiOptimalityRule(),
        RuleKind.Oracle => new OracleRule(),
        RuleKind.LeaveOneOut => new LeaveOneOutRule(),
        RuleKind.Evidence => new EvidenceRule(),
    };
#pragma warning restore CS8524
}
