using Morozov.Numerics.Equations;
using Morozov.Numerics.Fem;
using Morozov.Studies.Scenarios;

namespace Morozov.Studies.Settings;

/// <summary>A coefficient of the equation: a number, a formula or a table, for the whole part or for each region.</summary>
/// <param name="put">Gives an equation this coefficient.</param>
internal sealed class CoefficientKeys(
    string name, NumberKind numbers, UnitKind unit, string fallback, string what, Func<Equation, Field, Equation> put, Scope? scope = null)
    : ISettingGroup
{
    public Setting<string> Whole { get; } = new($"equation.{name}", new LawKind(numbers), fallback,
        $"{what}: a number, a formula of the place and u, a table of u, or a map from region to these.")
    { AxisName = name, Changes = Stage.Operator, Scope = scope, IsHarmless = true, MayBeUncertain = true, Measures = unit };

    public Setting<string> ByRegion { get; } = new($"equation.{name}.REGION", new LawKind(numbers), null, "Its value in one region.")
    { AxisName = $"{name}_REGION", Changes = Stage.Operator, Scope = scope, IsHarmless = true, MayBeUncertain = true, Measures = unit };

    public bool IsPositive => numbers.ExcludesMin;

    public IEnumerable<Setting> Settings => field ??= [Whole, ByRegion];

    public Equation Put(Equation equation, Field field) => put(equation, field);
}

internal sealed class VelocityKeys : ISettingGroup
{
    public Setting<string>[] Components { get; } = [.. "xyz".Select(axis => new Setting<string>(
        $"equation.velocity.{axis}", FormulaKind.Quantity, "0", $"The velocity β along {axis}: a number or a formula of the place.")
    {
        AxisName = $"velocity_{axis}",
        Changes = Stage.Operator,
        MayBeUncertain = true,
        Measures = UnitKind.Velocity,
    })];

    public IEnumerable<Setting> Settings => Components;
}

/// <summary>Data that may change in time: a number, a formula, or a column of the data file.</summary>
internal sealed class SignalKeys(
    string key, string axisName, UnitKind unit, Stage stage, string what, string? fallback = null, bool isColumn = false,
    bool mayBeUncertain = false) : ISettingGroup
{
    public Setting<string> Formula { get; } = new(
        key, FormulaKind.Quantity, fallback, $"{what}: a number, or a formula of place and time.")
    { AxisName = axisName, Changes = stage, IsColumn = isColumn, MayBeUncertain = mayBeUncertain, Measures = unit };

    public Setting<string> Column { get; } = new($"{key}.column", TextKind.Line, null, "Or a column of data.file, linear in time.")
    { AxisName = $"{axisName}_column", Changes = stage };

    public IEnumerable<Setting> Settings => field ??= [Formula, Column];

    /// <summary>Whichever of the two a scenario gives, or null.</summary>
    public Setting<string>? Given(Scenario scenario, string? name) =>
        new[] { Formula.For(name), Column.For(name) }.FirstOrDefault(setting => scenario.Find(setting) is not null);
}

/// <summary>The conditions that a named boundary may have.</summary>
/// <param name="data">The stage of the right-hand sides.</param>
/// <param name="coefficient">The stage of the transfer coefficient and the emissivity.</param>
internal sealed class ConditionKeys(string key, string prefix, Stage data, Stage coefficient, bool mayBeUncertain) : ISettingGroup
{
    public string Key => key;

    public SignalKeys Flux { get; } = new(
        $"{key}.NAME.flux", $"{prefix}NAME_flux", UnitKind.Flux, data, "The inflow q = κ∂u/∂ν through a boundary",
        mayBeUncertain: mayBeUncertain);

    public Setting<string> Transfer { get; } = new($"{key}.NAME.transfer", new LawKind(NumberKind.NotNegative), null,
        "The h of κ∂u/∂ν = h(ambient − u): a number, a formula of the place and u, or a table of u.")
    { AxisName = $"{prefix}NAME_transfer", Changes = coefficient, MayBeUncertain = mayBeUncertain, Measures = UnitKind.Transfer };

    public Setting<string> Emissivity { get; } = new($"{key}.NAME.emissivity", new LawKind(new NumberKind { Max = 1 }), null,
        "The e of an inflow eσ(ambient⁴ − u⁴) by radiation, given like transfer. It needs temperature.")
    { AxisName = $"{prefix}NAME_emissivity", Changes = coefficient, MayBeUncertain = mayBeUncertain };

    public SignalKeys Ambient { get; } = new(
        $"{key}.NAME.ambient", $"{prefix}NAME_ambient", UnitKind.Value, data, "The ambient value of a transfer or of radiation",
        mayBeUncertain: mayBeUncertain);

    public SignalKeys Value { get; } = new(
        $"{key}.NAME.value", $"{prefix}NAME_value", UnitKind.Value, data, "u itself on a boundary", mayBeUncertain: mayBeUncertain);

    public IEnumerable<Setting> Settings => field ??= [.. Flux.Settings, Transfer, Emissivity, .. Ambient.Settings, .. Value.Settings];
}

/// <summary>A joint across which u jumps.</summary>
internal sealed class ContactKeys : ISettingGroup
{
    public Setting<string> Between { get; } = new(
        "contact.NAME.between", new WordsKind(), null, "The two regions between which u jumps. Join several on one side with +.")
    { AxisName = "NAME_between", Changes = Stage.Mesh, IsRequired = true };

    public Setting<string> Conductance { get; } = new("contact.NAME.conductance", new FormulaKind(NumberKind.Positive), null,
        "The flux across that joint for each unit of the jump: a number or a formula of the place.")
    { AxisName = "NAME_conductance", Changes = Stage.Operator, IsRequired = true, MayBeUncertain = true, Measures = UnitKind.Transfer };

    public IEnumerable<Setting> Settings => field ??= [Between, Conductance];
}
