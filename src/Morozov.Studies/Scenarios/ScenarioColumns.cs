using Morozov.Studies.Settings;

namespace Morozov.Studies.Scenarios;

/// <summary>A setting that the scenarios table repeats in a column of its own.</summary>
/// <param name="Key">Its place in the study file.</param>
/// <param name="Type">double, long or string.</param>
/// <param name="Read">Gives a double, an int, a long, a string or null, as the column needs it.</param>
/// <param name="Choices">Its possible values, if they are a fixed set.</param>
public sealed record ScenarioColumn(string Name, string Key, Type Type, Func<Scenario, object?> Read, IReadOnlyList<string>? Choices);

public static class ScenarioColumns
{
    public static IReadOnlyList<ScenarioColumn> All { get; } = [.. Keys.All.Where(setting => setting.IsColumn).Select(Of)];

    private static ScenarioColumn Of(Setting setting)
    {
        Func<Scenario, object?> read = setting.Kind switch
        {
            _ when setting == DataKeys.NoiseLevel => scenario => scenario.MeaningOf(setting) ?? scenario.MeaningOf(DataKeys.Level),
            _ when setting == MethodKeys.Formulation => scenario => scenario.Formulation.ToName(),
            ChoiceKind choice => scenario => scenario.MeaningOf(setting) is { } meaning ? choice.NameOf(meaning) : null,
            NumberKind { IsWhole: true, Max: <= int.MaxValue } => scenario => (int?)(long?)scenario.MeaningOf(setting),
            FormulaKind => scenario => scenario.MeaningOf(setting)?.ToString(),
            _ => scenario => scenario.MeaningOf(setting),
        };
        var type = setting.Kind is NumberKind number ? number.IsWhole ? typeof(long) : typeof(double) : typeof(string);
        return new ScenarioColumn(setting.AxisName, setting.Key, type, read, (setting.Kind as ChoiceKind)?.Names.ToList());
    }
}
