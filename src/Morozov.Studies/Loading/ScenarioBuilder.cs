using Morozov.Studies.Scenarios;
using Morozov.Studies.Settings;

namespace Morozov.Studies.Loading;

/// <summary>Makes the canonical scenario of a combination, asking only for the settings that have an effect on it.</summary>
internal sealed class ScenarioBuilder(IReadOnlyList<Setting> given, Combination values)
{
    private readonly Setting[] _candidates =
    [
        .. Keys.Tree.Expand(given).Where(setting => given.Contains(setting) || setting.StoresDefault || setting.Canonical is not null)
            .Where(setting => !values.Has(OperatorKeys.Observation) || OperatorKeys.Takes(setting)),
    ];

    public Scenario Build()
    {
        var entries = new List<(Setting, object)>();
        foreach (var setting in _candidates)
        {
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
        return setting.Kind is FileKind kind && !kind.IsKeyword(meaning) ? values.Open(setting).Hash : meaning;
    }
}
