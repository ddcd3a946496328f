using Morozov.Numerics;
using Morozov.Numerics.Noise;
using Morozov.Numerics.Problems;
using Morozov.Numerics.Regularisation;
using Morozov.Studies.Domains;
using Morozov.Studies.Formulas;
using Morozov.Studies.Inputs;
using Morozov.Studies.Scenarios;

namespace Morozov.Studies.Solving;

/// <summary>The mesh and the factorisations that all scenarios of one operator key share, from any number of threads.</summary>
public sealed class ScenarioOperator
{
    private const int RememberedFields = 16;
    private readonly ObservedMesh _domain;
    private readonly MorozovSolver _solver;
    private readonly Dictionary<Formulas, KnownFields> _fields = [];

    private ScenarioOperator(ObservedMesh domain, MorozovSolver solver) => (_domain, _solver) = (domain, solver);

    /// <summary>What the operator holds now. It grows as solves build what they need.</summary>
    public long MemoryBytes => _solver.MemoryBytes;

    public static ScenarioOperator Build(Scenario scenario, IReadOnlyList<InputFile> files, CancellationToken cancellation)
    {
        var domain = DomainBuilder.Build(scenario.Problem, scenario.Domain, files, cancellation);
        AssimilationProblem problem = scenario switch
        {
            { Problem: ProblemKind.Laplace } => new LaplaceProblem(domain.Mesh, domain.Triangles.AsSpan(), cancellation),
            { Problem: ProblemKind.Cauchy } => new CauchyProblem(domain.Mesh, domain.Edges.AsSpan(), cancellation),
            { Time: { } time } => new HeatProblem(domain.Mesh, domain.Triangles.AsSpan(), time.End, time.Steps, cancellation),
            _ => throw new InputException("A heat problem needs time: {end, steps}."),
        };
        return new ScenarioOperator(domain, new MorozovSolver(problem, cancellation));
    }

    /// <summary>
    /// Solves consecutive replicates on the calling thread. Measured data have no noise to draw, so their replicates are
    /// equal.
    /// </summary>
    public RealisationBlock Solve(Scenario scenario, IReadOnlyList<InputFile> files, int first, int count, CancellationToken cancellation)
    {
        if (scenario.Noise is { } noise)
        {
            var known = Known(scenario, cancellation);
            var simulation = _solver.Simulate(known, Translate(noise), first, count, Translate(scenario), cancellation);
            return new RealisationBlock(first, simulation.Outcomes, simulation.CurveDiscrepancy, simulation.CurveError);
        }

        var result = Reconstruct(scenario, files, cancellation);
        return new RealisationBlock(
            first, [.. Enumerable.Repeat(result.Outcome, count)], Repeat(result.CurveDiscrepancy), Repeat(result.CurveError));

        double[]? Repeat(double[]? curve) => curve is null ? null : [.. Enumerable.Repeat(curve, count).SelectMany(values => values)];
    }

    /// <summary>One replicate with its fields. The outcome is the one that <see cref="Solve"/> gives.</summary>
    public ScenarioField Field(Scenario scenario, IReadOnlyList<InputFile> files, int replicate, CancellationToken cancellation)
    {
        var known = Known(scenario, cancellation);
        var result = scenario.Noise is { } noise
            ? _solver.SimulateField(known, Translate(noise), replicate, Translate(scenario), cancellation)
            : Reconstruct(scenario, files, cancellation);
        var exact = known.Exact.IsEmpty ? null : known.Exact.ToArray();
        return new ScenarioField(_domain, _solver.Problem.Times.ToArray(), result.Outcome, result.Solution, exact, result.Data);
    }

    private static SolveOptions Translate(Scenario scenario)
    {
        var defaults = new SolveOptions();
        return new SolveOptions
        {
            Projector = scenario.Projector,
            Constraint = scenario.Constraint,
            Modes = scenario.Modes ?? defaults.Modes,
            Rule = scenario.Rule,
            Tau = scenario.Tau ?? defaults.Tau,
            Epsilon = scenario.Epsilon,
            Method = scenario.Method,
            Curve = scenario.Curve.Epsilons(),
        };
    }

    private static NoiseOptions Translate(NoiseSpec noise) => new()
    {
        Level = noise.Level,
        Delta = noise.Delta,
        Scale = noise.Scale,
        Model = noise.Model,
        Seed = noise.Seed,
        Length = noise.Length,
        Perp = noise.Perp ?? new NoiseOptions().Perp,
    };

    private static Func<double, double, double, double>? Parse(string? formula) => formula is null ? null : Formula.Parse(formula).Evaluate;

    private Reconstruction Reconstruct(Scenario scenario, IReadOnlyList<InputFile> files, CancellationToken cancellation)
    {
        var data = scenario.Data ?? throw new InputException("A scenario needs either noise or data.");
        var file = files.FirstOrDefault(file => file.Hash == data.File) ?? throw new InputException("The scenario's data file is missing.");
        var measurements = Measurements.Read(file, _domain, _solver.Problem.Times.ToArray(), new());
        var delta = measurements.Delta(new(data.Delta, data.Level, data.Sigma), 0) ?? throw new InputException("The noise is not stated.");
        var known = Known(scenario, cancellation);
        return _solver.Reconstruct(measurements.ValuesOf(0), delta, Translate(scenario), known, cancellation);
    }

    /// <summary>The solver remembers its work by the instance, so scenarios with the same formulas must get the same one.</summary>
    private KnownFields Known(Scenario scenario, CancellationToken cancellation)
    {
        var formulas = new Formulas(scenario.Solution, scenario.Source, scenario.Flux);
        lock (_fields)
        {
            if (_fields.TryGetValue(formulas, out var remembered))
                return remembered;
        }

        var known = new KnownFields(_solver.Problem, Parse(formulas.Solution), Parse(formulas.Source), Parse(formulas.Flux), cancellation);
        lock (_fields)
        {
            if (_fields.Count == RememberedFields)
                _fields.Clear();
            return _fields.TryAdd(formulas, known) ? known : _fields[formulas];
        }
    }

    private sealed record Formulas(string? Solution, string? Source, string? Flux);
}
