using Morozov.Numerics.Regularisation;
using Morozov.Studies.Loading;
using Morozov.Studies.Scenarios;

namespace Morozov.Studies.Settings;

/// <summary>How to regularise, and which curves to store.</summary>
internal static class MethodKeys
{

    private const string Auto = "auto";

    private static readonly NumberKind EpsilonSize = new() { Min = 1e-20, Max = 1e20 };

    public static readonly Setting<RuleKind> Rule = new("rule", ChoiceKind.Of<RuleKind>(), "morozov",
        "How epsilon is chosen. With formulation: inputs the default is evidence.")
    { StoresDefault = true, IsColumn = true, Canonical = values => RuleOf(values) };

    public static readonly Setting<double> Tau = new(
        "tau", NumberKind.Positive, "1", "Morozov's rule makes the discrepancy tau times delta.")
    {
        // A result of the unknown inputs marks Morozov's ε whatever its rule.
        Scope = new(
            "with rule: morozov, or formulation: inputs",
            values => RuleOf(values) == RuleKind.Morozov || values.Formulation == FormulationKind.Inputs),
        IsHarmless = true,
        StoresDefault = true,
        IsColumn = true,
    };

    public static readonly Setting<double> Epsilon = new("epsilon", EpsilonSize, null, "The regularisation parameter of the fixed rule.")
    { AxisName = "fixed_epsilon", Scope = OfRule(RuleKind.Fixed), IsColumn = true };

    public static readonly Setting<MethodKind> Method = new("method", ChoiceKind.Of<MethodKind>(), "auto",
        "The algorithm that finds Morozov's solution.")
    { StoresDefault = true, IsColumn = true };

    public static readonly Setting<double> CurveFrom = new(
        "curve.from", new NumberKind { Min = EpsilonSize.Min, Max = EpsilonSize.Max, Keyword = (Auto, 1e-8) }, "1e-8",
        "The smallest epsilon of the stored curves. With auto, a curve in time may end a little below the chosen one, which is far faster.")
    { StoresDefault = true };

    public static readonly Setting<double> CurveTo = new("curve.to", EpsilonSize, "1e2", "The largest epsilon of the stored curves.")
    {
        Scope = new("to curves of two points or more", _ => true),
        IsHarmless = true,
        StoresDefault = true,
        Canonical = values => values.Get(values.Get(CurvePoints!) == 1 ? CurveFrom : CurveTo!),
    };

    public static readonly Setting<long> CurvePoints = new("curve.points", NumberKind.Whole(1, StudyLimits.CurvePoints), "64",
        "The number of points, evenly spaced in the logarithm of epsilon.")
    { StoresDefault = true };

    /// <summary>A stored curve.from is always a number, so this holds the rest of what auto means.</summary>
    public static readonly Setting<bool> CurveMayEnd = new("curve.may_end", new SwitchKind(), "false",
        "Whether a curve may end above curve.from. Setting curve.from to auto turns it on.")
    {
        IsHarmless = true,
        Canonical = values =>
            (values.LabelOf(CurveFrom) == Auto || values.Get(CurveMayEnd!)) && values.Get(DomainKeys.Problem) == ProblemKind.Heat,
    };

    /// <summary>A scenario holds it only for inputs, so that those of the paper's method keep their identity.</summary>
    public static readonly Setting<FormulationKind> Formulation = new("formulation", ChoiceKind.Of<FormulationKind>(), null,
        "What is regularised: the unknown inputs, or the field as in the paper (mixed). The default is inputs for a real part.")
    {
        Changes = Stage.Operator,
        IsColumn = true,
        Canonical = values => values.Formulation is FormulationKind.Inputs ? FormulationKind.Inputs : null,
    };

    private static RuleKind RuleOf(Combination values) =>
        values.Has(Rule) || values.Formulation == FormulationKind.Mixed ? values.Get(Rule) : RuleKind.Evidence;

    private static Scope OfRule(RuleKind rule) => new($"with rule: {rule.ToName()}", values => RuleOf(values) == rule);
}
