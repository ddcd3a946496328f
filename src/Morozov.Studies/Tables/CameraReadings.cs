using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using Morozov.Numerics.Meshes;
using Morozov.Studies.Domains;
using Morozov.Studies.Tables.Layouts;
using Morozov.Studies.Tables.Sampling;

namespace Morozov.Studies.Tables;

/// <summary>A data file's readings on an observed region or boundary, at their own places and times.</summary>
internal sealed class CameraReadings
{
    /// <summary>Readings that span less than this share of the observed set are likely to be in a larger unit.</summary>
    private const double LeastExtent = 0.15;

    private static readonly ConditionalWeakTable<ObservedMesh, ConcurrentDictionary<ReadingTable, CameraReadings>> Known = [];

    private readonly List<(int Place, Reading Row)>[] _frames;

    private CameraReadings(ReadingTable table, ObservedMesh domain)
    {
        var (cells, part) = (new ObservedCells(domain, []), domain.Facets.IsEmpty ? "region" : "boundary");
        List<Position> written = [.. table.Readings.Select(row => row.Place).Distinct()];

        // A node on the rim that was written with few digits may seem to lie outside.
        var hats = new HatWeights(cells);
        var inside = written.Zip(cells.Snapping.ToNodes(written)).Where(place => hats.Holds(place.Second))
            .OrderBy(place => (place.Second.X, place.Second.Y, place.Second.Z)).ToList();
        (Table, Places) = (table, inside.ConvertAll(place => place.Second));
        var indexOf = inside.Index().ToDictionary(place => place.Item.First, place => place.Index);
        _frames = [.. Enumerable.Range(0, table.FrameCount).Select(frame => table.Of(frame)
            .Where(row => indexOf.ContainsKey(row.Place)).Select(row => (Place: indexOf[row.Place], Row: row))
            .OrderBy(one => (one.Row.Time, one.Place)).ToList())];

        static double Extent(IEnumerable<Position> places) => Geometry.Bounds(places) is var (low, high) ? (high - low).Length : 0;
        if (Places.Count == 0 || Extent(Places) < LeastExtent * Extent(cells.Places))
        {
            string Span(IEnumerable<Position> places) => Geometry.Bounds(places) is var (low, high)
                ? $"{low.ToString(domain.Mesh.Dimension)} to {high.ToString(domain.Mesh.Dimension)}"
                : "";
            throw table.Fault(
                $"the readings do not cover the observed {part}: they span {Span(written)}, and the {part} {Span(cells.Places)}. "
                + (table.AssumedUnit is { } unit ? $"They are in {Sheet.Quote(unit)}; if the mesh is not, set domain.unit. " : "")
                + $"Check their units, observe another {part}, or use them as they are with domain.sensors: data.",
                null);
        }

        if (Array.FindIndex(_frames, frame => frame.Count == 0) is >= 0 and var empty)
            throw table.Fault($"the frame {Sheet.Quote(table.Frames![empty])} has no reading on the {part}. Delete its rows.", null);
        var skipped = table.Readings.Count - _frames.Sum(frame => frame.Count);
        Notices = skipped == 0 ? table.Notices
            : [.. table.Notices, $"{table.FileName}: skipped {Wording.Count(skipped, "reading")} outside the observed {part}."];
    }

    public ReadingTable Table { get; }

    /// <summary>The distinct places on the observed set, ascending in x, then y, then z.</summary>
    public IReadOnlyList<Position> Places { get; }

    /// <summary>What the user should know about how the file was read. Each starts with the file's name.</summary>
    public IReadOnlyList<string> Notices { get; }

    public static CameraReadings Read(InputFile file, ObservedMesh domain, bool isTimed, ReadingOptions options) =>
        Known.GetOrCreateValue(domain).GetOrAdd(Measurements.TableOf(file, domain.Mesh, isTimed, options), table => new(table, domain));

    /// <summary>Ordered by time, and then by place.</summary>
    public List<SensorReading> ReadingsOf(int frame) =>
        _frames[frame].ConvertAll(one => new SensorReading(one.Place, one.Row.Time, one.Row.Value, one.Row.Deviation, one.Row.Line));

    /// <summary>The root mean square of a frame's own deviations; null if the file has none.</summary>
    public double? Deviation(int frame) =>
        Table.Deviations is null ? null : Math.Sqrt(_frames[frame].Average(one => Table.Variance(one.Row)));
}
