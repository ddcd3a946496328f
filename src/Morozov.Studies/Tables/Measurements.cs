using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using Morozov.Numerics.Meshes;
using Morozov.Studies.Domains;
using Morozov.Studies.Tables.Layouts;
using Morozov.Studies.Tables.Sampling;

namespace Morozov.Studies.Tables;

/// <summary>A data file's readings at the observed nodes. Scenarios that share the file and the mesh share one instance.</summary>
public sealed class Measurements
{
    /// <summary>Places that span this many times the mesh are in another unit. The nearest two, cm and mm, differ by more.</summary>
    private const double LargestExtent = 3;

    private static readonly ConditionalWeakTable<ObservedMesh, ConcurrentDictionary<Request, Measurements>> Known = [];

    private readonly ReadingTable _table;
    private readonly ObservedCells _cells;
    private readonly NodalData[] _plans;
    private readonly int _valueCount;
    private readonly int _nodeCount;
    private readonly Lazy<double[]> _firstFrame;
    private readonly ConcurrentDictionary<int, double> _norms = [];
    private readonly ConcurrentDictionary<int, double> _deltasOfColumn = [];

    private Measurements(ReadingTable table, ObservedMesh domain, double[] times, ReadingOptions options)
    {
        (_table, _cells, _nodeCount) = (table, new ObservedCells(domain, times), domain.Mesh.NodeCount);
        _valueCount = _nodeCount * Math.Max(1, times.Length);
        _plans = Plan(times, options.Fit);
        _firstFrame = new(() => Spread(0));
        var sampling = _plans.Select(plan => plan.Notice).OfType<string>().Take(1);
        Notices = [.. table.Notices, .. sampling.Select(notice => $"{table.FileName}: {notice}")];
    }

    /// <summary>The labels of the frames in the file's order; null if it has no such column.</summary>
    public IReadOnlyList<string>? Frames => _table.Frames;

    public int FrameCount => _table.FrameCount;

    /// <summary>Over all frames.</summary>
    public int ReadingCount => _table.Readings.Count;

    /// <summary>The clock time of the first reading, if times are counted from it: the start of any file that goes with this one.</summary>
    public string? Origin => _table.Origin;

    /// <summary>The unit that the readings now have, if the file states that they are temperatures.</summary>
    public TemperatureScale? Scale => _table.Scale;

    /// <summary>What the user should know about how the file was read. Each starts with the file's name.</summary>
    public IReadOnlyList<string> Notices { get; }

    /// <param name="file">A table of places, (times,) and readings.</param>
    /// <param name="domain">The mesh and its observed region or boundary.</param>
    /// <param name="times">The time grid of a heat problem; empty for a steady one.</param>
    public static Measurements Read(InputFile file, ObservedMesh domain, double[] times, ReadingOptions options)
    {
        var request = new Request(file.Hash, file.Name, string.Join(' ', times), options);
        return Known.GetOrCreateValue(domain).GetOrAdd(
            request, _ => new Measurements(TableOf(file, domain.Mesh, times.Length > 0, options), domain, times, options));
    }

    /// <summary>The file's own readings, by place.</summary>
    internal static ReadingTable TableOf(InputFile file, SimplexMesh mesh, bool isTimed, ReadingOptions options)
    {
        var table = file.Remember(
            (mesh.Dimension, isTimed, options), () => LongLayout.AtPlaces(file, mesh.Dimension, isTimed, keepsNames: false, options));
        if (table.AssumedUnit is { } unit)
            CheckExtent(table, unit, mesh);
        return table;
    }

    /// <summary>A value for every node and time, the node index fastest; NaN where not observed. Shared, so never write to it.</summary>
    public double[] ValuesOf(int frame) => frame == 0 ? _firstFrame.Value : Spread(frame);

    /// <summary>
    /// The absolute δ, with measures in the mesh's own unit; null if nothing states it.
    /// From deviations, δ² is the expected squared L² norm of the noise in <see cref="ValuesOf"/>.
    /// </summary>
    public double? Delta(NoiseSize size, int frame) => size switch
    {
        { Delta: { } delta } => delta,
        { Level: { } level } => level * _norms.GetOrAdd(frame, Norm),
        { Sigma: { } sigma } => sigma * _plans[frame].NoiseOfUnitSigma,
        _ => _table.Deviations is not null ? _deltasOfColumn.GetOrAdd(frame, DeltaOfColumn) : null,
    };

    private static void CheckExtent(ReadingTable table, string unit, SimplexMesh mesh)
    {
        var (low, high) = Geometry.Bounds(table.Readings.Select(reading => reading.Place));
        if ((high - low).Length <= LargestExtent * (mesh.High - mesh.Low).Length)
            return;
        string Span(Position from, Position to) => $"{from.ToString(mesh.Dimension)} to {to.ToString(mesh.Dimension)}";
        throw table.Fault(
            $"the places are in {Sheet.Quote(unit)} and span {Span(low, high)}, but the mesh spans only {Span(mesh.Low, mesh.High)}. "
            + "Set domain.unit to the mesh's unit.",
            null);
    }

    /// <summary>A frame that is read at the same places as the one before shares its plan.</summary>
    private NodalData[] Plan(double[] times, DataFit fit)
    {
        IEnumerable<Position> Places(int frame) => _table.Of(frame).Select(reading => reading.Place);
        List<bool> isNew = [true, .. Enumerable.Range(1, FrameCount - 1).Select(frame => !Places(frame).SequenceEqual(Places(frame - 1)))];
        if (isNew.Count(isOwn => isOwn) is > 1 and var count && (long)count * _cells.Nodes.Length > InputLimits.InterpolatedValues)
        {
            throw _table.Fault(
                $"{count} frames have their readings at places of their own, and on {_cells.Nodes.Length} observed nodes that is more than "
                + $"the limit of {InputLimits.InterpolatedValues} values. Keep fewer frames, or read all at the same places.",
                null);
        }

        var plans = new NodalData[FrameCount];
        for (var frame = 0; frame < plans.Length; frame++)
        {
            plans[frame] = !isNew[frame] ? plans[frame - 1]
                : fit == DataFit.LeastSquares ? new FittedData(_table, frame, _cells, times)
                : new InterpolatedData(new Sampler(_table, frame, _table.Of(frame), _cells, times), _cells, times);
        }

        return plans;
    }

    private double[] Observed(int frame)
    {
        var readings = _table.Of(frame);
        return _plans[frame].Values(reading => readings[reading].Value);
    }

    private double[] Spread(int frame)
    {
        var (observed, values) = (Observed(frame), new double[_valueCount]);
        Array.Fill(values, double.NaN);
        for (var i = 0; i < observed.Length; i++)
            values[(i / _cells.Nodes.Length * _nodeCount) + _cells.Nodes[i % _cells.Nodes.Length]] = observed[i];
        return values;
    }

    private double Norm(int frame)
    {
        var observed = Observed(frame);
        return Math.Sqrt(_cells.Integrate((i, j) => observed[i] * observed[j]));
    }

    private double DeltaOfColumn(int frame)
    {
        var readings = _table.Of(frame);
        return _plans[frame].Noise(reading => _table.Variance(readings[reading]));
    }

    private readonly record struct Request(string Hash, string Name, string Times, ReadingOptions Options);
}
