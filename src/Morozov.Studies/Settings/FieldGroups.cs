using Morozov.Numerics.Equations;
using Morozov.Numerics.Fem;
using Morozov.Studies.Scenarios;

namespace Morozov.Studies.Settings;

/// <summary>A coefficient of the equation: a number or a formula of the place, for the whole part or for each region.</summary>
/// <param name="put">Gives an equation this coefficient.</param>
internal sealed class CoefficientKeys(
    string name, NumberKind numbers, string fallback, string what, Func<Equation, Field, Equation> put, Scope? scope = null) : ISettingGroup
{
    public Setting<string> Whole { get; } = new($"equation.{name}", new FormulaKind(numbers), fallback,
        $"{what}: a number, a formula of the place, or a map from region to either.")
    { AxisName = name, Changes = Stage.Operator, Scope = scope, IsHarmless = true };

    public Setting<string> ByRegion { get; } = new($"equation.{name}.REGION", new FormulaKind(numbers), null, "Its value in one region.")
    { AxisName = $"{name}_REGION", Changes = Stage.Operator, Scope = scope, IsHarmless = true };

    public bool IsPositive => numbers.ExcludesMin;

    public IEnumerable<Setting> Settings => [Whole, ByRegion];

    public Equation Put(Equation equation, Field field) => put(equation, field);
}

internal sealed class VelocityKeys : ISettingGroup
{
    public Setting<string>[] Components { get; } = [.. "xyz".Select(axis => new Setting<string>(
        $"equation.velocity.{axis}", FormulaKind.Quantity, "0", $"The velocity β along {axis}: a number or a formula of the place.")
    {
        AxisName = $"velocity_{axis}",
        Changes = Stage.Operator,
    })];

    public IEnumerable<Setting> Settings => Components;
}

/// <summary>Data that may change in time: a number, a formula, or a column of the data file.</summary>
internal sealed class SignalKeys(
    string key, string axisName, FormulaKind kind, Stage stage, string what, string? fallback = null, bool isColumn = false)
    : ISettingGroup
{
    public Setting<string> Formula { get; } = new(key, kind, fallback, $"{what}: a number, or a formula of place and time.")
    { AxisName = axisName, Changes = stage, IsColumn = isColumn };

    public Setting<string> Column { get; } = new($"{key}.column", TextKind.Line, null, "Or a column of data.file, linear in time.")
    { AxisName = $"{axisName}_column", Changes = stage };

    public IEnumerable<Setting> Settings => [Formula, Column];

    /// <summary>Whichever of the two a scenario gives, or null.</summary>
    public Setting<string>? Given(Scenario scenario, string? name) =>
        new[] { Formula.For(name), Column.For(name) }.FirstOrDefault(setting => scenario.Find(setting) is not null);
}

/// <summary>The conditions that a named boundary may have.</summary>
/// <param name="data">The stage of the right-hand sides.</param>
/// <param name="coefficient">The stage of the transfer coefficient.</param>
internal sealed class ConditionKeys(string key, string prefix, Stage data, Stage coefficient) : ISettingGroup
{
    public string Key => key;

    public SignalKeys Flux { get; } = new($"{key}.NAME.flux", $"{prefix}NAME_flux", FormulaKind.Quantity, data,
        "The inflow q = κ∂u/∂ν through a boundary");

    public Setting<string> Transfer { get; } = new($"{key}.NAME.transfer", new FormulaKind(NumberKind.NotNegative), null,
        "The h of κ∂u/∂ν = h(ambient − u): a number or a formula of the place.")
    { AxisName = $"{prefix}NAME_transfer", Changes = coefficient };

    public SignalKeys Ambient { get; } = new($"{key}.NAME.ambient", $"{prefix}NAME_ambient", FormulaKind.Quantity, data,
        "The ambient value of a transfer");

    public SignalKeys Value { get; } = new(
        $"{key}.NAME.value", $"{prefix}NAME_value", FormulaKind.Quantity, data, "u itself on a boundary");

    public IEnumerable<Setting> Settings => field ??= [.. Flux.Settings, Transfer, .. Ambient.Settings, .. Value.Settings];
}
