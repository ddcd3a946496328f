using Morozov.Numerics;
using Morozov.Numerics.Regularisation;
using Morozov.Studies.Domains;
using Morozov.Studies.Scenarios;
using Morozov.Studies.Settings;

namespace Morozov.Studies.Solving;

public static class ScenarioCost
{
    /// <summary>About so many steps of a forward problem cost as much as one inversion.</summary>
    private const int SolvesPerLanczos = 200;

    /// <summary>About the most memory that the scenario's operator and one solve on it will need.</summary>
    public static long EstimateBytes(Scenario scenario, MeshSize mesh)
    {
        if (mesh.Bytes is { } own)
            return own;
        var inverse = TikhonovSolver.EstimateBytes(SizeOf(scenario, mesh));
        if (!scenario.IsTwin)
            return inverse;

        var (nodes, levels) = TwinSize(scenario, mesh);
        var forward = TikhonovSolver.EstimateBytes(ForwardSize(nodes, mesh));
        return inverse + (forward / 2) + (long)(4 * sizeof(double) * nodes * levels);
    }

    /// <param name="endsCurve">Whether to take it that the study said curve.from: auto.</param>
    internal static SolverTime EstimateTime(Scenario scenario, MeshSize mesh, bool endsCurve = false)
    {
        var time = mesh.Time ?? TikhonovSolver.EstimateTime(endsCurve ? WithEndingCurve(scenario, mesh) : SizeOf(scenario, mesh));
        if (!scenario.IsTwin)
            return time;
        var (nodes, levels) = TwinSize(scenario, mesh);
        var forward = TikhonovSolver.EstimateTime(ForwardSize(nodes, mesh));
        return time with { SetUp = time.SetUp + (forward.SetUp / 2) + (levels * forward.Solve / SolvesPerLanczos) };
    }

    internal static ProblemSize SizeOf(Scenario scenario, MeshSize mesh)
    {
        var (steps, isSmooth) = (scenario.Time?.Steps ?? 0, scenario.Has(MethodKeys.Smoothness));
        var needsPosterior = scenario.DataFile is not null || scenario.Has(DataKeys.Probes);
        var isPapers = scenario is { HasPapersEquation: true, HasSensors: false, Rule: not RuleKind.LeaveOneOut }
            && !isSmooth && !needsPosterior;
        var modes = scenario.Has(MethodKeys.Modes) ? (int)scenario.Get(MethodKeys.Modes) : 0;
        return new ProblemSize(mesh.Nodes, mesh.Dimension, steps, modes, isSmooth, isPapers)
        {
            Sensors = mesh.Sensors,
            NeedsPosterior = needsPosterior,
            IsMeasured = scenario.DataFile is not null,
            Options = new()
            {
                Rule = scenario.Rule,
                Method = scenario.Get(MethodKeys.Method),
                CurveMayEnd = scenario.Get(MethodKeys.CurveMayEnd),
            },
        };
    }

    /// <summary>The same, had the study said curve.from: auto.</summary>
    internal static ProblemSize WithEndingCurve(Scenario scenario, MeshSize mesh)
    {
        var size = SizeOf(scenario, mesh);
        return size with { Options = size.Options! with { CurveMayEnd = true } };
    }

    /// <summary>About the nodes and time levels on which a twin's true solution is computed.</summary>
    internal static (double Nodes, double Levels) TwinSize(Scenario scenario, MeshSize mesh)
    {
        var factor = Math.Pow(2, scenario.Get(DataKeys.TruthRefine));
        return (mesh.Nodes * Math.Pow(factor, mesh.Dimension), ((scenario.Time?.Steps ?? 0) * factor) + 1);
    }

    /// <summary>A twin's forward problem has a steady one's factorisation, which serves every level.</summary>
    private static ProblemSize ForwardSize(double nodes, MeshSize mesh) =>
        new((int)Math.Min(nodes, int.MaxValue), mesh.Dimension, IsPapers: true);
}
