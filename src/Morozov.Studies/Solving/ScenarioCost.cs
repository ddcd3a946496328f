using Morozov.Numerics;
using Morozov.Numerics.Algebra;
using Morozov.Studies.Domains;
using Morozov.Studies.Formulations;
using Morozov.Studies.Scenarios;
using Morozov.Studies.Settings;

namespace Morozov.Studies.Solving;

/// <summary>What a scenario will take: its formulation's estimates, and a twin's forward problem, which is factorised once.</summary>
public static class ScenarioCost
{
    /// <summary>The factors that a forward problem holds; and its other numbers for each node, in 1D or 2D and in 3D.</summary>
    private const double TwinFactors = 4.5, TwinMatrices = 400, SolidTwinMatrices = 640;

    /// <summary>About the most memory that the scenario's operator and one solve on it will need.</summary>
    public static long EstimateBytes(Scenario scenario, MeshSize mesh)
    {
        var inverse = Formulation.Of(scenario).EstimateBytes(scenario, mesh);
        if (!scenario.IsTwin)
            return inverse;
        var (nodes, levels) = TwinSize(scenario, mesh);
        var matrices = (TwinFactors * FactorCost.Fill(nodes, mesh.Dimension)) + (mesh.Dimension == 3 ? SolidTwinMatrices : TwinMatrices);
        return inverse + (long)(sizeof(double) * nodes * (matrices + (4 * levels)));
    }

    internal static SolverTime EstimateTime(Scenario scenario, MeshSize mesh)
    {
        var time = Formulation.Of(scenario).EstimateTime(scenario, mesh);
        if (!scenario.IsTwin)
            return time;
        var (nodes, levels) = TwinSize(scenario, mesh);
        var fill = FactorCost.Fill(nodes, mesh.Dimension);

        // These costs are those of a mixed system, which has twice the unknowns.
        var twin = nodes * (FactorCost.Assembly + (FactorCost.Elimination * fill * fill) + (levels * FactorCost.Substitution * fill)) / 2;
        return time with { SetUp = time.SetUp + twin };
    }

    /// <summary>About the nodes and time levels on which a twin's true solution is computed.</summary>
    internal static (double Nodes, double Levels) TwinSize(Scenario scenario, MeshSize mesh)
    {
        var factor = Math.Pow(2, scenario.Get(DataKeys.TruthRefine));
        return (mesh.Nodes * Math.Pow(factor, mesh.Dimension), ((scenario.Time?.Steps ?? 0) * factor) + 1);
    }
}
