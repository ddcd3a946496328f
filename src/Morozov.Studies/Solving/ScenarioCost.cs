using Morozov.Numerics;
using Morozov.Numerics.Regularisation;
using Morozov.Studies.Domains;
using Morozov.Studies.Scenarios;
using Morozov.Studies.Settings;

namespace Morozov.Studies.Solving;

public static class ScenarioCost
{
    /// <summary>About the most memory that the scenario's operator and one solve on it will need.</summary>
    public static long EstimateBytes(Scenario scenario, MeshSize mesh)
    {
        if (mesh.Bytes is { } own)
            return own;
        var (steps, isSmooth) = (scenario.Time?.Steps ?? 0, scenario.Has(MethodKeys.Smoothness));
        var isPapers = scenario is { HasPapersEquation: true, HasSensors: false, DataFile: null, Rule: not RuleKind.LeaveOneOut }
            && !isSmooth && !scenario.Has(DataKeys.Probes);
        var modes = scenario.Has(MethodKeys.Modes) ? (int)scenario.Get(MethodKeys.Modes) : 0;
        var inverse = TikhonovSolver.EstimateBytes(new ProblemSize(mesh.Nodes, mesh.Dimension, steps, modes, isSmooth, isPapers));
        if (!scenario.IsTwin)
            return inverse;

        // The forward problem has a steady one's factorisation, and a value at every level.
        var (nodes, levels) = TwinSize(scenario, mesh);
        var forward = TikhonovSolver.EstimateBytes(new ProblemSize((int)Math.Min(nodes, int.MaxValue), mesh.Dimension, IsPapers: true));
        return inverse + (forward / 2) + (long)(4 * sizeof(double) * nodes * levels);
    }

    /// <summary>About the nodes and time levels on which a twin's true solution is computed.</summary>
    internal static (double Nodes, double Levels) TwinSize(Scenario scenario, MeshSize mesh)
    {
        var factor = Math.Pow(2, scenario.Get(DataKeys.TruthRefine));
        return (mesh.Nodes * Math.Pow(factor, mesh.Dimension), ((scenario.Time?.Steps ?? 0) * factor) + 1);
    }
}
