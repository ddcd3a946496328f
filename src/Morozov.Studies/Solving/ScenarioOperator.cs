using Morozov.Numerics;
using Morozov.Numerics.Fem;
using Morozov.Numerics.Observations;
using Morozov.Numerics.Problems;
using Morozov.Numerics.Regularisation;
using Morozov.Studies.Domains;
using Morozov.Studies.Posing;
using Morozov.Studies.Scenarios;
using Morozov.Studies.Settings;

namespace Morozov.Studies.Solving;

/// <summary>The mesh and the factorisations that all scenarios of one operator key share, from any number of threads.</summary>
public sealed class ScenarioOperator
{
    private const int RememberedValues = 16;

    /// <summary>
    /// Frames in which other sensors were read have matrices of their own. Most files have one pattern, and a stray other.
    /// </summary>
    private const int RememberedPatterns = 2;

    private readonly ObservedMesh _domain;
    private readonly SensorSet? _sensors;
    private readonly Func<int, CancellationToken, Model> _assemble;
    private readonly Assembled _first;
    private readonly Memo<int, Assembled> _otherPatterns = new(RememberedPatterns);

    private ScenarioOperator(Scenario scenario, IReadOnlyList<InputFile> files, CancellationToken cancellation)
    {
        _domain = DomainBuilder.Build(scenario, files, cancellation);
        _sensors = scenario.HasSensors ? SensorSet.OfData(scenario, files, _domain.Mesh.Dimension) : null;
        var equation = new PosedProblem(scenario, files, _domain).Equation;
        _assemble = (frame, token) => new Model(equation, Observe(frame), scenario.Length, scenario.Get(MethodKeys.Smoothness), token);
        _first = new Assembled(_assemble(0, cancellation), cancellation);
    }

    /// <summary>What the operator holds now. It grows as solves build what they need.</summary>
    public long MemoryBytes => _first.Solver.MemoryBytes + _otherPatterns.Values.Sum(other => other.Solver.MemoryBytes);

    public static ScenarioOperator Build(Scenario scenario, IReadOnlyList<InputFile> files, CancellationToken cancellation) =>
        new(scenario, files, cancellation);

    /// <summary>Solves consecutive replicates on the calling thread: draws of synthetic noise, or frames of the measurements.</summary>
    public RealisationBlock Solve(Scenario scenario, IReadOnlyList<InputFile> files, int first, int count, CancellationToken cancellation)
    {
        if (scenario.Noise is { } noise)
        {
            var simulation = _first.Solver.Simulate(
                Known(_first, scenario, files, cancellation), noise, first, count, scenario.Options, cancellation);
            return RealisationBlock.Of(first, simulation, PosedProblem.ProbeNames(scenario));
        }

        var data = new MeasuredData(scenario, files, _domain);
        var frames = Enumerable.Range(first, count).Select(replicate => Math.Min(replicate, data.FrameCount - 1)).ToList();
        var results = frames.ConvertAll(frame =>
        {
            var (solver, measurement, known) = Prepare(scenario, files, data, frame, cancellation);
            // The fields are not stored, and those of a whole block could be large.
            return solver.Reconstruct(measurement, scenario.Options, known, cancellation) with { Solution = null, Data = [] };
        });
        return RealisationBlock.Of(first, results, PosedProblem.ProbeNames(scenario)) with
        {
            Frames = data.Frames is { } labels ? [.. frames.Select(frame => labels[frame])] : null,
        };
    }

    /// <summary>One replicate with its fields. The outcome is the one that <see cref="Solve"/> gives, but for its warning.</summary>
    /// <param name="withDeviation">Whether to find the deviation at every node too, which costs about six factorisations.</param>
    public ScenarioField Field(
        Scenario scenario, IReadOnlyList<InputFile> files, int replicate, CancellationToken cancellation, bool withDeviation = false)
    {
        var (solver, frame) = (_first.Solver, 0);
        Reconstruction result;
        KnownValues known;
        if (scenario.Noise is { } noise)
        {
            known = Known(_first, scenario, files, cancellation);
            result = solver.SimulateField(known, noise, replicate, scenario.Options, cancellation);
        }
        else
        {
            var data = new MeasuredData(scenario, files, _domain);
            frame = Math.Min(replicate, data.FrameCount - 1);
            (solver, var measurement, known) = Prepare(scenario, files, data, frame, cancellation);
            result = solver.Reconstruct(measurement with { IsChecked = false }, scenario.Options, known, cancellation);
        }

        var taken = _sensors?.Observation(frame).ReadingsOver(scenario.Time) ?? [];
        return new ScenarioField(
            _domain, scenario.Time?.Times() ?? [], result.Outcome, result.Solution, known.Exact?.ToArray(), result.Data)
        {
            Deviation = withDeviation ? solver.Deviation(result.Outcome, cancellation) : null,
            Readings = [.. taken.Select(
                (reading, i) => new FittedReading(reading.Sensor, reading.Time, result.Readings[i], result.Fitted?[i] ?? double.NaN))],
        };
    }

    /// <summary>One replicate's L-curve over the scenario's curve, with the choice of every rule that applies.</summary>
    public LCurve LCurve(Scenario scenario, IReadOnlyList<InputFile> files, int replicate, CancellationToken cancellation)
    {
        if (scenario.Noise is { } noise)
            return _first.Solver.SimulateLCurve(
                Known(_first, scenario, files, cancellation), noise, replicate, scenario.Options, cancellation);
        var data = new MeasuredData(scenario, files, _domain);
        var (solver, measurement, known) = Prepare(scenario, files, data, Math.Min(replicate, data.FrameCount - 1), cancellation);
        return solver.LCurveOf(measurement, scenario.Options, known, cancellation);
    }

    private Observation Observe(int frame) => _domain switch
    {
        { Sensors.Count: > 0 } => _sensors!.Observation(frame),
        { Facets.IsEmpty: false } => new BoundaryObservation(_domain.Facets),
        { Cells.IsEmpty: false } => new RegionObservation(_domain.Cells),
        _ => throw new InputException("The observed region has no cell. Enlarge it, or refine the mesh."),
    };

    private (TikhonovSolver Solver, Measurement Measurement, KnownValues Known) Prepare(
        Scenario scenario, IReadOnlyList<InputFile> files, MeasuredData data, int frame, CancellationToken cancellation)
    {
        var pattern = _sensors?.Pattern(frame) ?? 0;
        var assembled = pattern == 0
            ? _first
            : _otherPatterns.Get(pattern, () => new Assembled(_assemble(pattern, cancellation), cancellation));
        var measurement = new Measurement(data.Readings(frame), data.Delta(frame))
        {
            StatedAs = data.StatedAs,
            Truth = data.Truth is { } truth ? Truth(scenario, truth, data.TruthFrame(frame)) : null,
        };
        return (assembled.Solver, measurement, Known(assembled, scenario, files, cancellation));
    }

    private MeasuredTruth Truth(Scenario scenario, SensorSet truth, int frame) => _first.Truths
        .Get((scenario, truth.Pattern(frame)), () => _first.Model.TruthAt(truth.Observation(frame), truth.Values(frame)))
        .With(truth.Values(frame));

    /// <summary>The solver remembers its work by the instance, so scenarios that know the same must get the same one.</summary>
    private KnownValues Known(Assembled assembled, Scenario scenario, IReadOnlyList<InputFile> files, CancellationToken cancellation) =>
        assembled.Known.Get(
            scenario.UpTo(Reach.Known),
            () => assembled.Model.Known(new PosedProblem(scenario, files, _domain).Background(cancellation), cancellation));

    private sealed class Assembled(Model model, CancellationToken cancellation)
    {
        public Model Model => model;

        public TikhonovSolver Solver { get; } = new(model.Discretisation, cancellation);

        public Memo<Scenario, KnownValues> Known { get; } = new(RememberedValues);

        public Memo<(Scenario Scenario, int Pattern), MeasuredTruth> Truths { get; } = new(RememberedValues);
    }
}
