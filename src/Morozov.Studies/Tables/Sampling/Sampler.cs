using Morozov.Numerics;
using Morozov.Numerics.Meshes;
using Morozov.Studies.Domains;
using Morozov.Studies.Tables.Layouts;
using static System.FormattableString;

namespace Morozov.Studies.Tables.Sampling;

/// <summary>
/// Expresses the value at each observed node and time step in the file's readings: first each sensor in time, then the
/// sensors in space. If the sensors move, so that they have no history, whole snapshots are blended instead.
/// </summary>
internal sealed class Sampler
{
    private readonly ReadingTable _table;
    private readonly int _frame;
    private readonly ObservedMesh _domain;
    private readonly ObservedCells _cells;
    private readonly Position[] _sensors;
    private readonly LineInterpolation[] _histories;
    private readonly double[] _clock;
    private readonly LineInterpolation _snapshots;
    private (List<int> Sensors, Stencil?[] Stencils)? _lastPlan;

    /// <param name="frame">The frame of the table that the readings are from.</param>
    public Sampler(ReadingTable table, int frame, IReadOnlyList<Reading> readings, ObservedCells cells, double[] times)
    {
        (_table, _frame, _domain, _cells, ReadingCount) = (table, frame, cells.Domain, cells, readings.Count);
        var bySensor = readings.Index().GroupBy(row => row.Item.Place).ToList();
        _sensors = cells.Snapping.ToNodes(bySensor.ConvertAll(sensor => sensor.Key));

        double[] written = [.. readings.Select(reading => reading.Time).Distinct().Order()];
        _clock = times.Length == 0 ? written : Snapping.ToSteps(written, times);
        var duration = times.Length == 0 ? 0 : times[^1] - times[0];
        _snapshots = new LineInterpolation(_clock.Select((time, index) => (time, index)), duration, extendsEnds: false);
        _histories = [.. bySensor.Select(rows => new LineInterpolation(
            rows.Select(row => (_clock[Array.BinarySearch(written, row.Item.Time)], row.Index)), duration, extendsEnds: false))];
    }

    public int SensorCount => _sensors.Length;

    public int ReadingCount { get; }

    /// <summary>The sensors in the bounding box of the observed set.</summary>
    public int SensorsInside => Geometry.CountWithin(_sensors, Geometry.Bounds(_cells.Places));

    /// <summary>A stencil of readings for each observed node.</summary>
    /// <param name="time">A time step; null for a steady problem.</param>
    public Stencil[] At(double? time)
    {
        var stencils = Slice(time ?? 0);
        if (Array.Exists(stencils, stencil => stencil is null) && time is not null)
        {
            var blend = _snapshots.At(time.Value) ?? throw NotCoveredInTime(_table, _clock, time.Value);
            var slices = blend.Terms.ToDictionary(term => term.Source, term => Complete(Slice(_clock[term.Source]), _clock[term.Source]));
            return [.. stencils.Select((_, node) => blend.Through(snapshot => slices[snapshot][node]))];
        }

        return Complete(stencils, time);
    }

    public static InputException NotCoveredInTime(ReadingTable table, double[] clock, double time) => table.Fault(
        Invariant($"the readings do not cover the time t = {time:G6}: they run from {clock.Min():G6} to {clock.Max():G6}")
        + (time > clock.Min() && time < clock.Max() ? ", with too long a gap there. " : ". ")
        + "They must cover the whole of 0 to time.end; add readings, or change time.start or time.end.",
        null);

    private Stencil?[] Slice(double time)
    {
        var inTime = Array.ConvertAll(_histories, history => history.At(time));
        var working = Enumerable.Range(0, _sensors.Length).Where(sensor => inTime[sensor] is not null).ToList();
        if (_lastPlan?.Sensors.SequenceEqual(working) != true)
            _lastPlan = (working, InSpace(working.ConvertAll(sensor => _sensors[sensor])));
        return Array.ConvertAll(_lastPlan.Value.Stencils, stencil => stencil?.Through(index => inTime[working[index]]!.Value));
    }

    private Stencil?[] InSpace(List<Position> sensors)
    {
        var sensorAt = sensors.Index().ToDictionary(sensor => sensor.Item, sensor => sensor.Index);
        var stencils = Array.ConvertAll(_cells.Places, place =>
            sensorAt.TryGetValue(place, out var at) ? Stencil.Exactly(at) : (Stencil?)null);
        if (sensors.Count == 0 || Array.TrueForAll(stencils, stencil => stencil is not null))
            return stencils;

        var interpolate = Interpolation(sensors, sensorAt);
        for (var i = 0; i < stencils.Length; i++)
            stencils[i] ??= interpolate(_cells.Nodes[i], _cells.Places[i]);
        return stencils;
    }

    private Func<int, Position, Stencil?> Interpolation(List<Position> sensors, Dictionary<Position, int> sensorAt)
    {
        var (low, high) = Geometry.Bounds(_cells.Places);
        var (diagonal, isBoundary) = ((high - low).Length, !_domain.Facets.IsEmpty);
        double OffPlane(int node) => SurfaceInterpolation.OnFacet * _cells.Snapping.Spacing[node];
        switch (_domain.Mesh.Dimension)
        {
            case 1:
                var length = isBoundary ? _domain.Mesh.LongestSide : diagonal;
                var line = new LineInterpolation(sensors.Select((sensor, index) => (sensor.X, index)), length, extendsEnds: true);
                return (_, place) => line.At(place.X);
            case 2 when isBoundary && BoundaryInterpolation.Along(_domain, sensors, sensorAt) is { } boundary:
                return (node, _) => boundary.At(node);
            case 2:
                var plane = new PlaneInterpolation(sensors, diagonal);
                return (_, place) => plane.At(place);
            case 3 when isBoundary && SurfaceInterpolation.On(_domain, sensors, diagonal) is { } surface:
                return (node, place) => surface.At(node, place, OffPlane(node));
            default:
                var space = new SpaceInterpolation(sensors, diagonal);
                return (node, place) => space.At(place, OffPlane(node));
        }
    }

    private Stencil[] Complete(Stencil?[] stencils, double? time)
    {
        var uncovered = _cells.Places.Where((_, node) => stencils[node] is null).ToList();
        if (uncovered.Count == 0)
            return Array.ConvertAll(stencils, stencil => stencil!.Value);

        var part = _domain.Facets.IsEmpty ? "region" : "boundary";
        var when = time is not null ? Invariant($" at t = {time:G6}")
            : _table.Frames is { } all ? $" in frame {Sheet.Quote(all[_frame])}" : "";
        var (tree, dimension) = (new NearestPlaces(_sensors), _domain.Mesh.Dimension);
        string Span((Position Low, Position High) box) => $"{box.Low.ToString(dimension)} to {box.High.ToString(dimension)}";
        throw _table.Fault(
            $"the readings do not cover the observed {part}{when}: {uncovered.Count} of its {stencils.Length} nodes are too far from them, "
            + $"such as {uncovered.MaxBy(place => tree.Nearest(place).Distance).ToString(dimension)}. "
            + $"The readings span {Span(Geometry.Bounds(_sensors))}, and the {part} {Span(Geometry.Bounds(_cells.Places))}. "
            + (_table.AssumedUnit is { } unit ? $"They are in {Sheet.Quote(unit)}; if the mesh is not, set domain.unit. " : "")
            + $"Add readings, check their units, observe a smaller {part}, or use them as they are with domain.sensors: data.",
            null);
    }
}
