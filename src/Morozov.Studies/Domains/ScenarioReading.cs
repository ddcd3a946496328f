using Morozov.Studies.Inputs;
using Morozov.Studies.Scenarios;
using Morozov.Studies.Settings;

namespace Morozov.Studies.Domains;

/// <summary>What a scenario's settings say about how its tables are read.</summary>
internal static class ScenarioReading
{
    public static ReadingOptions OfData(Scenario scenario) => new() { Unit = scenario.Find(DomainKeys.Unit) };

    public static ReadingOptions OfTruth(Scenario scenario) => new() { Unit = scenario.Find(DomainKeys.Unit) };
}
