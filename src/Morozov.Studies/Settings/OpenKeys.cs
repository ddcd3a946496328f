using Morozov.Studies.Scenarios;

namespace Morozov.Studies.Settings;

/// <summary>What a study declares to be unknown, and what a twin has in its place.</summary>
internal static class OpenKeys
{
    public static readonly UnknownInputKeys Declared = new();

    public static readonly TruthSourceKeys TruthSource = new();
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
