using Morozov.Studies.Scenarios;
using Morozov.Studies.Settings;

namespace Morozov.Studies.Formulations.Inputs;

/// <summary>The keys that only the unknown inputs have.</summary>
internal static class InputKeys
{
    private const long Auto = -1;

    /// <summary>A handbook's conductivity, or a correlation's transfer coefficient, is seldom better than this.</summary>
    private const double ToleranceOfRealParts = 0.1;

    public static readonly UnknownInputKeys Unknowns = new();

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

    public static readonly TruthSourceKeys TruthSource = new();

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

/// <summary>A declared unknown: what and where it is, and any sizes of its field.</summary>
internal sealed class UnknownInputKeys : ISettingGroup
{
    public Setting<string> Flux { get; } = Of<string>(
        "flux", TextKind.Line, "An unknown inflow through this boundary, beyond any known.", probes: UnitKind.Flow);

    public Setting<string> Value { get; } = Of<string>("value", TextKind.Line, "An unknown u on this boundary.");

    public Setting<string> Source { get; } = Of<string>(
        "source", TextKind.Line, "An unknown source in this region, beyond any known.", probes: UnitKind.Flow);

    public Setting<double> Sd { get; } = Of<double>(
        "sd", NumberKind.NotNegative, "How far it strays from its mean, in its own units. By default the readings tell.");

    public Setting<double> Length { get; } = Of<double>("length", NumberKind.PositiveOr("uniform"),
        "The distance over which it varies, in metres if there is a unit; or uniform. By default the readings tell.", UnitKind.Distance);

    public Setting<double> Duration { get; } = Of<double>("duration", NumberKind.PositiveOr("constant"),
        "The time over which it varies, or constant. By default the readings tell.", UnitKind.Time, EquationKeys.TimeEnd.Scope);

    public IEnumerable<Setting> Settings => field ??= [Flux, Value, Source, Sd, Length, Duration];

    /// <summary>What an unknown is a size of, by the settings that a study gives.</summary>
    public UnitKind KindOf(string name, IEnumerable<Setting> given) =>
        given.Contains(Flux.For(name)) ? UnitKind.Flux : given.Contains(Source.For(name)) ? UnitKind.Source : UnitKind.Value;

    private static Setting<T> Of<T>(
        string leaf, ValueKind kind, string description, UnitKind unit = UnitKind.None, Scope? scope = null,
        UnitKind probes = UnitKind.None) =>
        new($"unknown.NAME.{leaf}", kind, null, description)
        { Changes = Stage.Known, Scope = scope, IsHarmless = scope is not null, Measures = unit, Probes = probes };
}

/// <summary>What a twin has beyond the known source.</summary>
internal sealed class TruthSourceKeys : ISettingGroup
{
    public Setting<string> Whole { get; } = new("truth.source", FormulaKind.Quantity, null,
        "The true source of a twin experiment, beyond the known one: a number, a formula, or a map from region to either.")
    { Changes = Stage.Known, Measures = UnitKind.Source };

    public Setting<string> ByRegion { get; } = new("truth.source.REGION", FormulaKind.Quantity, null, "Its value in one region.")
    { Changes = Stage.Known, Measures = UnitKind.Source };

    public IEnumerable<Setting> Settings => field ??= [Whole, ByRegion];
}
