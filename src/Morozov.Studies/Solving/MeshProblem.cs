using Morozov.Numerics;
using Morozov.Numerics.Observations;
using Morozov.Numerics.Problems;
using Morozov.Numerics.Regularisation;
using Morozov.Studies.Domains;
using Morozov.Studies.Posing;
using Morozov.Studies.Scenarios;
using Morozov.Studies.Settings;
using Morozov.Studies.Tables;

namespace Morozov.Studies.Solving;

/// <summary>A scenario's equation and observation, assembled on its mesh.</summary>
internal sealed class MeshProblem : IAssembledProblem
{
    private const int RememberedValues = 16;

    /// <summary>
    /// Frames in which other sensors were read have matrices of their own. Most files have one pattern, and a stray other.
    /// </summary>
    private const int RememberedPatterns = 2;

    private readonly SensorSet? _sensors;
    private readonly Func<int, CancellationToken, Model> _assemble;
    private readonly Assembled _first;
    private readonly Memo<int, Assembled> _otherPatterns = new(RememberedPatterns);

    public MeshProblem(Scenario scenario, IReadOnlyList<InputFile> files, CancellationToken cancellation)
    {
        Domain = DomainBuilder.Build(scenario, files, cancellation);
        _sensors = scenario.HasSensors ? SensorSet.OfData(scenario, files, Domain.Mesh.Dimension) : null;
        var equation = new PosedProblem(scenario, files, Domain).Equation;
        _assemble = (frame, token) => new Model(equation, Observe(frame), scenario.Length, scenario.Get(MethodKeys.Smoothness), token);
        _first = new Assembled(_assemble(0, cancellation), cancellation);
    }

    public ObservedMesh Domain { get; }

    public long MemoryBytes => _first.Solver.MemoryBytes + _otherPatterns.Values.Sum(other => other.Solver.MemoryBytes);

    public (TikhonovSolver Solver, KnownValues Known) Synthetic(
        Scenario scenario, IReadOnlyList<InputFile> files, CancellationToken cancellation) =>
        (_first.Solver, Known(_first, scenario, files, cancellation));

    public (IMeasuredFrames Data, Func<int, PreparedFrame> Prepare) Measured(
        Scenario scenario, IReadOnlyList<InputFile> files, CancellationToken cancellation)
    {
        var data = new MeasuredData(scenario, files, Domain);
        return (data, frame => Prepare(scenario, files, data, frame, cancellation));
    }

    public IEnumerable<(int Sensor, double Time)> Taken(Scenario scenario, int frame) =>
        _sensors?.Observation(frame).ReadingsOver(scenario.Time).Select(reading => (reading.Sensor, reading.Time)) ?? [];

    private Observation Observe(int frame) => Domain switch
    {
        { Sensors.Count: > 0 } => _sensors!.Observation(frame),
        { Facets.IsEmpty: false } => new BoundaryObservation(Domain.Facets),
        { Cells.IsEmpty: false } => new RegionObservation(Domain.Cells),
        _ => throw new InputException("The observed region has no cell. Enlarge it, or refine the mesh."),
    };

    private PreparedFrame Prepare(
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
        return new(assembled.Solver, measurement, Known(assembled, scenario, files, cancellation));
    }

    private MeasuredTruth Truth(Scenario scenario, SensorSet truth, int frame) => _first.Truths
        .Get((scenario, truth.Pattern(frame)), () => _first.Model.TruthAt(truth.Observation(frame), truth.Values(frame)))
        .With(truth.Values(frame));

    private KnownValues Known(Assembled assembled, Scenario scenario, IReadOnlyList<InputFile> files, CancellationToken cancellation) =>
        assembled.Known.Get(
            scenario.UpTo(Reach.Known),
            () => assembled.Model.Known(new PosedProblem(scenario, files, Domain).Background(cancellation), cancellation));

    private sealed class Assembled(Model model, CancellationToken cancellation)
    {
        public Model Model => model;

        public TikhonovSolver Solver { get; } = new(model.Discretisation, cancellation);

        public Memo<Scenario, KnownValues> Known { get; } = new(RememberedValues);

        public Memo<(Scenario Scenario, int Pattern), MeasuredTruth> Truths { get; } = new(RememberedValues);
    }
}
