using Morozov.Numerics;
using Morozov.Numerics.Regularisation;
using Morozov.Studies.Checks;
using Morozov.Studies.Domains;
using Morozov.Studies.Operators;
using Morozov.Studies.Scenarios;
using Morozov.Studies.Settings;

namespace Morozov.Studies.Formulations.Mixed;

/// <summary>The paper's method: it regularises the field u, and lets the equation hold only roughly.</summary>
internal sealed class MixedFormulation : IFormulation
{
    public int Version => 1;

    public bool Covers(Scenario scenario) => true;

    public IScenarioSolver Build(Scenario scenario, IReadOnlyList<InputFile> files, CancellationToken cancellation) =>
        new MixedSolver(scenario.Problem == ProblemKind.Operator
            ? new MatrixProblem(new OperatorFiles(scenario, files).Discretise(cancellation), cancellation)
            : new MeshProblem(scenario, files, cancellation));

    public long EstimateBytes(Scenario scenario, MeshSize mesh) => mesh.Bytes ?? TikhonovSolver.EstimateBytes(SizeOf(scenario, mesh));

    public SolverTime EstimateTime(Scenario scenario, MeshSize mesh) => mesh.Time ?? TikhonovSolver.EstimateTime(SizeOf(scenario, mesh));

    public IFormulationChecks Checks(CheckContext context) => new MixedChecks(context);

    public static ProblemSize SizeOf(Scenario scenario, MeshSize mesh)
    {
        var (steps, isSmooth) = (scenario.Time?.Steps ?? 0, scenario.Has(MixedKeys.Smoothness));
        var needsPosterior = scenario.DataFile is not null || scenario.Has(DataKeys.Probes);
        var isPapers = scenario is { HasPapersEquation: true, HasSensors: false, Rule: not RuleKind.LeaveOneOut }
            && !isSmooth && !needsPosterior;
        var modes = scenario.Has(MixedKeys.Modes) ? (int)scenario.Get(MixedKeys.Modes) : 0;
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
}
