using Morozov.Numerics.Fem;
using Morozov.Numerics.Regularisation;
using Morozov.Studies.Loading;
using Morozov.Studies.Posing;
using Morozov.Studies.Scenarios;
using Morozov.Studies.Settings;

namespace Morozov.Studies.Formulations.Mixed;

/// <summary>The keys that only the paper's method has. The stored order keeps its method, epsilon and length in other tables.</summary>
internal static class MixedKeys
{
    public const string MeanPrior = "mean";

    public static readonly Setting<string> Prior = new("prior", new FormulaKind(NumberKind.Any, MeanPrior), "0",
        "The u₀ toward which epsilon pulls: a number, a formula, or mean for the mean of the data.")
    { Changes = Stage.Known, IsColumn = true };

    public static readonly Setting<double> Smoothness = new("smoothness", new NumberKind { Max = 100 }, "0",
        "Penalises bending over this share of the length L. Try 0.3 for a field with no kink.")
    { Changes = Stage.Operator, IsColumn = true };

    public static readonly Setting<ProjectorKind> Projector = new("projector", ChoiceKind.Of<ProjectorKind>(), "none",
        "The constraints that the solution meets exactly.")
    { StoresDefault = true, IsColumn = true };

    public static readonly Setting<ProjectorKind> Constraint = new("constraint", ChoiceKind.Of<ProjectorKind>(), null,
        "The projector whose constraint norm is reported, if not the one that is imposed.")
    {
        AxisName = "constraint_projector",
        IsColumn = true,
        Canonical = values =>
            Reported(values) is not ProjectorKind.None and var reported && reported != values.Get(Projector) ? reported : null,
    };

    public static readonly Setting<long> Modes = new("modes", NumberKind.Whole(1, StudyLimits.Modes), "5",
        "The number of eigenfunctions in the projector: the paper's N + 1.")
    {
        Scope = new(
            "when projector or constraint is admissible or natural",
            values => HasModes(values.Get(Projector)) || HasModes(Reported(values))),
        IsHarmless = true,
        StoresDefault = true,
        IsColumn = true,
    };

    public static bool PriorIsMean(Scenario scenario) => scenario.Find(Prior) == MeanPrior;

    /// <summary>Null for 0, and for the mean.</summary>
    public static Field? ReadPrior(Scenario scenario, FieldReader fields) => PriorIsMean(scenario) ? null : fields.Read(Prior);

    public static bool HasModes(ProjectorKind? projector) => projector is ProjectorKind.Admissible or ProjectorKind.Natural;

    private static ProjectorKind Reported(Combination values) => values.Has(Constraint) ? values.Get(Constraint) : ProjectorKind.None;
}
