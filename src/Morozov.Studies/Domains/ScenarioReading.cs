using Morozov.Studies.Scenarios;
using Morozov.Studies.Settings;
using Morozov.Studies.Tables;

namespace Morozov.Studies.Domains;

/// <summary>What a scenario's settings say about how its tables are read.</summary>
internal static class ScenarioReading
{
    public static ReadingOptions OfData(Scenario scenario) => Of(scenario, DataKeys.Table) with { Fit = scenario.Get(DataKeys.Fit) };

    /// <param name="origin">The moment from which the data's clock times are counted, if they are.</param>
    public static ReadingOptions OfTruth(Scenario scenario, string? origin) => Of(scenario, DataKeys.TruthTable) with { Origin = origin };

    private static ReadingOptions Of(Scenario scenario, TableKeys keys) =>
        keys.Read(scenario) with { Unit = scenario.Find(DomainKeys.Unit), Start = scenario.Find(EquationKeys.TimeStart) };
}
