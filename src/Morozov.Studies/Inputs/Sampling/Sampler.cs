using Morozov.Numerics;
using Morozov.Studies.Domains;
using Morozov.Studies.Inputs.Tables;
using Morozov.Studies.Solving;
using static System.FormattableString;

namespace Morozov.Studies.Inputs.Sampling;

/// <summary>
/// Expresses the value at each observed node and time step in the file's readings: first each sensor in time, then the
/// sensors in space. If the sensors move, so that they have no history, whole snapshots are blended instead.
/// </summary>
internal sealed class Sampler
{
    private readonly ReadingTable _table;
    private readonly ObservedMesh _domain;
    private readonly ObservedCells _cells;
    private readonly Place[] _sensors;
    private readonly LineInterpolation[] _histories;
    private readonly double[] _clock;
    private readonly LineInterpolation _snapshots;
    private (List<int> Sensors, Stencil?[] Stencils)? _lastPlan;

    public Sampler(ReadingTable table, ObservedMesh domain, ObservedCells cells, double[] times)
    {
        (_table, _domain, _cells) = (table, domain, cells);
        var bySensor = table.Readings.Index().GroupBy(row => new Place(row.Item.X, row.Item.Y)).ToList();
        _sensors = Snapping.ToNodes(bySensor.ConvertAll(sensor => sensor.Key), domain.Mesh, cells.Nodes.Length);

        double[] written = [.. table.Readings.Select(reading => reading.Time).Distinct().Order()];
        _clock = times.Length == 0 ? written : Snapping.ToSteps(written, times);
        var duration = times.Length == 0 ? 0 : times[^1] - times[0];
        _snapshots = new LineInterpolation(_clock.Select((time, index) => (time, index)), duration, extendsEnds: false);
        _histories = [.. bySensor.Select(rows => new LineInterpolation(
            rows.Select(row => (_clock[Array.BinarySearch(written, row.Item.Time)], row.Index)), duration, extendsEnds: false))];
    }

    public int SensorCount => _sensors.Length;

    /// <summary>A stencil of readings for each observed node.</summary>
    /// <param name="time">A time step; null for a steady problem.</param>
    public Stencil[] At(double? time)
    {
        var stencils = Slice(time ?? 0);
        if (Array.Exists(stencils, stencil => stencil is null) && time is not null)
        {
            var blend = _snapshots.At(time.Value) ?? throw NotCoveredInTime(time.Value);
            var slices = blend.Terms.ToDictionary(term => term.Source, term => Complete(Slice(_clock[term.Source]), _clock[term.Source]));
            return [.. stencils.Select((_, node) => blend.Through(snapshot => slices[snapshot][node]))];
        }

        return Complete(stencils, time);
    }

    private Stencil?[] Slice(double time)
    {
        var inTime = Array.ConvertAll(_histories, history => history.At(time));
        var working = Enumerable.Range(0, _sensors.Length).Where(sensor => inTime[sensor] is not null).ToList();
        if (_lastPlan?.Sensors.SequenceEqual(working) != true)
            _lastPlan = (working, InSpace(working.ConvertAll(sensor => _sensors[sensor])));
        return Array.ConvertAll(_lastPlan.Value.Stencils, stencil => stencil?.Through(index => inTime[working[index]]!.Value));
    }

    private Stencil?[] InSpace(List<Place> sensors)
    {
        var sensorAt = sensors.Index().ToDictionary(sensor => sensor.Item, sensor => sensor.Index);
        var stencils = Array.ConvertAll(_cells.Places, place =>
            sensorAt.TryGetValue(place, out var at) ? Stencil.Exactly(at) : (Stencil?)null);
        if (sensors.Count == 0 || Array.TrueForAll(stencils, stencil => stencil is not null))
            return stencils;

        var (low, high) = Place.Bounds(_cells.Places);
        var boundary = _domain.Edges.IsEmpty ? null : BoundaryInterpolation.Along(_domain, sensors, sensorAt);
        var plane = boundary is null ? new PlaneInterpolation(sensors, (high - low).Length) : null;
        for (var i = 0; i < stencils.Length; i++)
            stencils[i] ??= boundary?.At(_cells.Nodes[i]) ?? plane?.At(_cells.Places[i]);
        return stencils;
    }

    private Stencil[] Complete(Stencil?[] stencils, double? time)
    {
        var uncovered = _cells.Places.Where((_, node) => stencils[node] is null).ToList();
        if (uncovered.Count == 0)
            return Array.ConvertAll(stencils, stencil => stencil!.Value);

        var (part, when) = (_domain.Edges.IsEmpty ? "region" : "boundary", time is null ? "" : Invariant($" at t = {time:G6}"));
        var tree = new NearestPlaces(_sensors);
        var (sensors, observed) = (Place.Bounds(_sensors), Place.Bounds(_cells.Places));
        throw _table.Fault(
            $"the readings do not cover the observed {part}{when}: {uncovered.Count} of its {stencils.Length} nodes are too far from them, "
            + $"such as {uncovered.MaxBy(place => tree.Nearest(place).Distance)}. The readings span {sensors.Low} to {sensors.High}, "
            + $"and the {part} {observed.Low} to {observed.High}. Add readings, check their units, or observe a smaller {part}.",
            null);
    }

    private InputException NotCoveredInTime(double time) => _table.Fault(
        Invariant($"the readings do not cover the time t = {time:G6}: they run from {_clock.Min():G6} to {_clock.Max():G6}")
        + (time > _clock.Min() && time < _clock.Max() ? ", with too long a gap there. " : ". ")
        + "They must cover the whole of 0 to time.end; add readings, shift their times, or change time.end.",
        null);
}
