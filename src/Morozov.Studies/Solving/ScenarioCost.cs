using Morozov.Studies.Scenarios;

namespace Morozov.Studies.Solving;

public static class ScenarioCost
{
    /// <summary>The most memory that the scenario's operator and one solve on it should need.</summary>
    public static long EstimateBytes(Scenario scenario, int nodes)
    {
        var slices = (scenario.Time?.Steps ?? 0) + 1.0;
        var unknowns = nodes * slices;
        var perUnknown = 12_000 + (1_000 * Math.Min(slices, Math.Sqrt(nodes))) + (64.0 * (scenario.Modes ?? 0));
        return (long)(1e6 + (unknowns * perUnknown));
    }
}
