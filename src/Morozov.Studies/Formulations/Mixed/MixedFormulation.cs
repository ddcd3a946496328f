using Morozov.Numerics;
using Morozov.Numerics.Meshes;
using Morozov.Numerics.Mixed;
using Morozov.Numerics.Problems;
using Morozov.Studies.Checks;
using Morozov.Studies.Domains;
using Morozov.Studies.Operators;
using Morozov.Studies.Posing;
using Morozov.Studies.Scenarios;
using Morozov.Studies.Settings;

namespace Morozov.Studies.Formulations.Mixed;

/// <summary>The paper's method: it regularises the field u, and lets the equation hold only roughly.</summary>
internal sealed class MixedFormulation : IFormulation
{
    public int Version => 1;

    public bool TakesRawReadings => false;

    public (int Steps, int Values) MostInTime => (StudyLimits.MixedTimeSteps, StudyLimits.SpaceTimeUnknowns);

    public bool Covers(Scenario scenario) => true;

    public Scenario OperatorSettings(Scenario scenario) => scenario.UpTo(Stage.Operator);

    public IScenarioSolver Build(Scenario scenario, IReadOnlyList<InputFile> files, CancellationToken cancellation) =>
        new MixedSolver(scenario.Problem == ProblemKind.Operator
            ? new MatrixProblem(new OperatorFiles(scenario, files).Discretise(cancellation), cancellation)
            : new MeshProblem(scenario, files, cancellation));

    public MeshSize Measure(Scenario scenario, IReadOnlyList<InputFile> files, MeshSize mesh) => mesh;

    public long EstimateBytes(Scenario scenario, MeshSize mesh) => mesh.Bytes ?? MemoryModel.Peak(SizeOf(scenario, mesh));

    public SolverTime EstimateTime(Scenario scenario, MeshSize mesh) => mesh.Time ?? TimeModel.Of(SizeOf(scenario, mesh));

    public IFormulationChecks Checks(CheckContext context) => new MixedChecks(context);

    /// <summary>The paper's (24), (34) or (35) where the scenario is one of them, and otherwise the general model of a part.</summary>
    public static Model Assemble(Scenario scenario, ObservedProblem part, int frame, CancellationToken cancellation)
    {
        var (domain, smoothness) = (part.Domain, scenario.Get(MixedKeys.Smoothness));
        var isUnscaled = scenario.Length == 1 && part.Equation.Unit == 1 && smoothness == 0;
        AssimilationProblem? paper = (scenario.Time, domain) switch
        {
            _ when !scenario.HasPapersEquation || !isUnscaled || domain.Mesh.Dimension != 2 => null,
            (null, { Cells.IsEmpty: false }) => new LaplaceProblem(TriangleMesh.Of(domain.Mesh), domain.Cells.AsSpan(), cancellation),
            (null, { Facets.IsEmpty: false }) => new CauchyProblem(
                TriangleMesh.Of(domain.Mesh), [.. domain.Facets.Select(facet => new Edge(facet[0], facet[1]))], cancellation),
            ({ } time, { Cells.IsEmpty: false }) =>
                new HeatProblem(TriangleMesh.Of(domain.Mesh), domain.Cells.AsSpan(), time.End, time.Steps, cancellation),
            _ => null,
        };
        return paper?.Model ?? new Model(part.Equation, part.Observe(frame), scenario.Length, smoothness, cancellation);
    }

    public static ProblemSize SizeOf(Scenario scenario, MeshSize mesh)
    {
        var (steps, isSmooth) = (scenario.Time?.Steps ?? 0, scenario.Has(MixedKeys.Smoothness));
        var modes = scenario.Has(MixedKeys.Modes) ? (int)scenario.Get(MixedKeys.Modes) : 0;
        return new ProblemSize(mesh.Nodes, mesh.Dimension, steps, modes, isSmooth)
        {
            Sensors = mesh.Sensors,
            HasProbes = scenario.Has(DataKeys.Probes),
            HasOtherTerms = scenario.Has(EquationKeys.Velocity) || scenario.Has(EquationKeys.Reaction)
                || scenario.Has(EquationKeys.Conductivity.ByRegion),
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
