using Morozov.Numerics;
using Morozov.Studies.Scenarios;

namespace Morozov.Studies.Solving;

public static class ScenarioCost
{
    /// <summary>About the most memory that the scenario's operator and one solve on it will need.</summary>
    public static long EstimateBytes(Scenario scenario, int nodes) =>
        MorozovSolver.EstimateBytes(nodes, scenario.Time?.Steps ?? 0, scenario.Modes ?? 0);
}
