using Morozov.Studies.Scenarios;
using Morozov.Studies.Settings;
using Morozov.Studies.Tables;

namespace Morozov.Studies.Domains;

/// <summary>What a scenario's settings say about how its tables are read.</summary>
internal static class ScenarioReading
{
    public static ReadingOptions OfData(Scenario scenario) => Of(scenario, DataKeys.Table) with { Fit = scenario.Get(DataKeys.Fit) };

    /// <param name="origin">The moment from which the data's clock times are counted, if they are.</param>
    /// <param name="scale">The unit of the data, if they are temperatures.</param>
    public static ReadingOptions OfTruth(Scenario scenario, string? origin, TemperatureScale? scale)
    {
        var (own, data) = (Of(scenario, DataKeys.TruthTable), OfData(scenario));
        return own with { Origin = origin, Zone = own.Zone ?? data.Zone, Temperature = own.Temperature ?? scale };
    }

    /// <summary>Whether a setting gives a flow of heat, which is the same whatever the zero of temperature.</summary>
    public static bool IsFlow(Setting setting) => setting.Declaration.Path.Any(part => part is "flux" or "transfer" or "source");

    private static ReadingOptions Of(Scenario scenario, TableKeys keys) => keys.Read(scenario) with
    {
        Unit = scenario.Find(DomainKeys.Unit),
        Start = scenario.Find(EquationKeys.TimeStart),
        Temperature = (TemperatureScale?)scenario.MeaningOf(EquationKeys.Temperature),
        OwnTemperature = scenario.Entries.FirstOrDefault(entry => MayBeTemperature(entry.Setting, entry.Meaning)).Setting?.Key,
    };

    /// <summary>Any quantity may be, unless it is known to be something else.</summary>
    private static bool MayBeTemperature(Setting setting, object meaning) => setting.Path[0] switch
    {
        _ when setting.Kind is LawKind => LawKind.FollowsState(meaning),
        _ when IsFlow(setting) => false,
        "truth" => true,
        "data" or "equation" or "contact" => false,
        _ => setting.Leaf == "column" || (setting.Kind is FormulaKind kind && !kind.IsKeyword(meaning)),
    };
}
