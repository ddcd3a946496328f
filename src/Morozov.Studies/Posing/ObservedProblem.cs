using BitFaster.Caching.Lru;
using Morozov.Numerics;
using Morozov.Numerics.Equations;
using Morozov.Numerics.Observations;
using Morozov.Numerics.Regularisation;
using Morozov.Studies.Domains;
using Morozov.Studies.Scenarios;

namespace Morozov.Studies.Posing;

/// <summary>What the scenarios of one operator key share under any formulation: the mesh, the equation and what is observed.</summary>
internal sealed class ObservedProblem
{
    private const int RememberedTruths = 16;

    private readonly SensorSet? _sensors;
    private readonly ClassicLru<(Scenario Scenario, int Pattern), MeasuredTruth> _truths = new(RememberedTruths);

    public ObservedProblem(Scenario scenario, IReadOnlyList<InputFile> files, ObservedMesh domain)
    {
        Domain = domain;
        _sensors = scenario.HasSensors ? SensorSet.OfData(scenario, files, Domain.Mesh.Dimension) : null;
        Posed = new PosedProblem(scenario, files, Domain);
    }

    public ObservedMesh Domain { get; }

    /// <summary>The first scenario.</summary>
    public PosedProblem Posed { get; }

    /// <summary>That of the first scenario. Others have its left side, and their own data in their <see cref="PosedProblem"/>.</summary>
    public Equation Equation => Posed.Equation;

    /// <summary>The first frame that has this one's observation.</summary>
    public int Pattern(int frame) => _sensors?.Pattern(frame) ?? 0;

    public Observation Observe(int frame) => Domain switch
    {
        { Sensors.Count: > 0 } => _sensors!.Observation(frame),
        { Facets.IsEmpty: false } => new BoundaryObservation(Domain.Facets),
        { Cells.IsEmpty: false } => new RegionObservation(Domain.Cells),
        _ => throw new InputException("The observed region has no cell. Enlarge it, or refine the mesh."),
    };

    /// <summary>The sensor and the time of each reading of a frame; empty where nodes are observed.</summary>
    public IEnumerable<(int Sensor, double Time)> Taken(int frame) =>
        _sensors?.Observation(frame).ReadingsOver(Equation.Time).Select(reading => (reading.Sensor, reading.Time)) ?? [];

    /// <summary>A frame's readings, with their stated noise and any measured truth.</summary>
    public Measurement Measurement(Scenario scenario, MeasuredData data, int frame) => new(data.Readings(frame), data.Delta(frame))
    {
        StatedAs = data.StatedAs,
        Truth = data.Truth is { } truth ? Truth(scenario, truth, data.TruthFrame(frame)) : null,
    };

    private MeasuredTruth Truth(Scenario scenario, SensorSet truth, int frame)
    {
        MeasuredTruth Locate((Scenario, int) _) =>
            MeasuredTruth.At(truth.Observation(frame), Equation.Mesh, Equation.Time, truth.Values(frame));
        return _truths.GetOrAdd((scenario, truth.Pattern(frame)), Locate).With(truth.Values(frame));
    }
}
