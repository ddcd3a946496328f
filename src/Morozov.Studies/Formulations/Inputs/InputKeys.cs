using Morozov.Studies.Scenarios;
using Morozov.Studies.Settings;

namespace Morozov.Studies.Formulations.Inputs;

/// <summary>The keys that only the unknown inputs have.</summary>
internal static class InputKeys
{
    private const long Auto = -1;

    /// <summary>A handbook's conductivity, or a correlation's transfer coefficient, is seldom better than this.</summary>
    private const double ToleranceOfRealParts = 0.1;

    public static readonly Setting<long> Refine = new("domain.refine", NumberKind.Whole(0, StudyLimits.Refinements, ("auto", Auto)), "auto",
        "How often the mesh is halved. What the last halving changes is added to every band. With auto it is halved once, unless large.")
    { AxisName = "refine", Changes = Stage.Known };

    public static readonly Setting<double> Tolerance = new("tolerance", new NumberKind { Max = 1 }, null,
        "Each conductivity, capacity, transfer, emissivity and contact is known to ± this share, which is two deviations. The default is "
        + "10% with data, else 0.")
    {
        Changes = Stage.Known,
        Canonical = values =>
            (values.Find(Tolerance!) ?? (values.Has(DataKeys.File) ? ToleranceOfRealParts : 0)) is > 0 and var share ? share : null,
    };

    public static readonly Setting<double> Offset = new("data.offset", NumberKind.NotNegative, null,
        "The deviation of each sensor's constant error. Unstated, it is 0 unless the readings clearly show one.")
    {
        Scope = new("to sensors in time", values => DomainKeys.HasSensors(values) && EquationKeys.TimeEnd.Scope!.Holds(values)),
        Measures = UnitKind.Value,
    };

    public static readonly Setting<double> TruthNumbers = new("truth.numbers.AXIS", NumberKind.Any, null,
        "The true value of a number that is given with about, under its axis name. The default is its start.")
    {
        AxisName = "true_AXIS",
        Scope = new("with a twin experiment or an exact solution", values => DataKeys.IsTwin(values) || values.Has(EquationKeys.Solution)),
        Changes = Stage.Known,
    };

    /// <summary>Null for auto.</summary>
    public static int? Refinements(Scenario scenario) => scenario.Get(Refine) is not Auto and var count ? (int)count : null;
}
