using Morozov.Studies.Formulations;
using Morozov.Studies.Scenarios;
using Morozov.Studies.Settings;
using Morozov.Studies.Tables;

namespace Morozov.Studies.Loading;

/// <summary>Makes the canonical scenario of a combination, asking only for the settings that have an effect on it.</summary>
internal sealed class ScenarioBuilder(IReadOnlyList<Setting> given, Combination values)
{
    private readonly (Setting Setting, FormulationKind? Owner)[] _candidates =
    [
        .. Keys.Tree.Expand(given).Where(setting => given.Contains(setting) || setting.StoresDefault || setting.Canonical is not null)
            .Where(setting => !values.Has(OperatorKeys.Observation) || OperatorKeys.Takes(setting))
            .Select(setting => (setting, FormulationChoice.OwnerOf(setting))),
    ];

    public Scenario Build()
    {
        var entries = new List<(Setting, object)>();
        foreach (var (setting, owner) in _candidates)
        {
            if (owner is not null && owner != values.Formulation)
            {
                // What every scenario holds says, at its default, that nothing is asked of the other formulation.
                if (setting is { StoresDefault: true, Scope: null })
                    entries.Add((setting, setting.Default!.Meaning));
                continue;
            }

            if (setting.Scope?.Holds(values) == false || Meaning(setting) is not { } meaning)
                continue;
            if (setting.StoresDefault || !meaning.Equals(setting.Default?.Meaning))
                entries.Add((setting, meaning));
        }

        return new Scenario(entries);
    }

    private object? Meaning(Setting setting)
    {
        if (setting.Canonical is { } canonical)
            return canonical(values);
        var meaning = values.MeaningOf(setting);
        return meaning is TableName ? Rows(setting)
            : setting.Kind is FileKind kind && !kind.IsKeyword(meaning) ? values.Open(setting).Hash
            : meaning;
    }

    private string Rows(Setting setting)
    {
        var scale = values.Has(EquationKeys.Temperature) ? values.Get(EquationKeys.Temperature) : (TemperatureScale?)null;
        var file = values.Open(setting);
        return file.Remember((file.Name, setting, scale), () => PropertyTable.Read(file, setting.Key, setting.Kind.Range!, scale).Text);
    }
}
