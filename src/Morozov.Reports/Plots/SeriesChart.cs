using MathNet.Numerics.Statistics;
using Morozov.Reports.Charts;
using Morozov.Reports.Drawing;
using Morozov.Studies;

namespace Morozov.Reports.Plots;

/// <param name="Value">Null where there is no solution.</param>
internal sealed record SeriesPoint(double X, double? Value, double? Sd = null, double? Exact = null, bool IsDoubtful = false)
{
    /// <summary>Where the exact value stands, which is elsewhere if the horizontal is another probe.</summary>
    public double? ExactX { get; init; } = X;
}

/// <summary>One quantity along time, frames, replicates or another, in a band of ± 2 sd and beside its exact values.</summary>
internal static class SeriesChart
{
    private const int MostMarkers = 40;
    private const int LabelledFrames = 7;

    /// <summary>In usual steps.</summary>
    private const double LongestStep = 5;

    /// <summary>The chart, and if its band is wider than the values vary, a second that shows their shape without it.</summary>
    public static Chart[] WithCloseUp(ChartAxis x, string title, IReadOnlyList<SeriesPoint> points, bool isJoined, bool mayTurn = false)
    {
        var chart = Build(x, title, points, isJoined, mayTurn);
        var (least, greatest, band) = Extent(points);
        if (!isJoined || !(band > greatest - least) || greatest == least)
            return [chart];
        var bare = Build(x, title, [.. points.Select(point => point with { Sd = null })], isJoined, mayTurn);
        return [chart, bare with { Notes = [.. bare.Notes, "without the band"] }];
    }

    /// <param name="isJoined">False for replicates, whose order means nothing.</param>
    /// <param name="mayTurn">Whether the horizontal is a quantity, which may leap and turn back, or be NaN where it has no value.</param>
    public static Chart Build(ChartAxis x, string title, IReadOnlyList<SeriesPoint> points, bool isJoined, bool mayTurn = false)
    {
        points = [.. points.Select(point => double.IsNaN(point.X) ? point with { Value = null } : point)];
        var label = points.Any(point => point.Sd is not null) ? "value ± 2 sd" : "value";

        // A line must not pass over a point that has no solution, or a stretch that has no frames, as if they had values.
        var usualStep = points.Zip(points.Skip(1), (point, next) => next.X - point.X).DefaultIfEmpty(0).Median();
        var runs = new List<List<CurvePoint>> { new() };
        foreach (var (at, value, sd, _, _) in points)
        {
            if (isJoined && runs[^1] is [.., var last] && (value is null || (!mayTurn && at - last.X > LongestStep * usualStep)))
                runs.Add([]);

            // A band that turns back would cross itself and leave holes, so each way has its own.
            if (isJoined && runs[^1] is [var first, .., var turn] && (at - turn.X) * (turn.X - first.X) < 0)
                runs.Add([turn]);
            if (value is { } height)
                runs[^1].Add(new CurvePoint(at, height, height - (2 * sd), height + (2 * sd)));
        }

        List<Curve> curves =
        [
            .. runs.Where(run => run.Count > 0).Select((run, index) => new Curve(index == 0 ? label : null, Style.Category(0), run)
            {
                IsJoined = isJoined,
                Marker = !isJoined || run.Count == 1 || points.Count <= MostMarkers ? Marker.Dot : Marker.None,
            }),
            new("exact", Style.Ink, Loose(points, point => (point.ExactX, point.Exact))) { Dashes = CurveCharts.Dashed },
            new("has a warning", Style.Category(1), Loose(points, point => (point.X, point.IsDoubtful ? point.Value : null)))
            {
                IsJoined = false,
                Marker = Marker.Diamond,
            },
        ];
        Guide[] level = curves[^2].Points.Distinct().ToList() is [var only] ? [new("exact", only.Y, Style.Ink, CurveCharts.Dashed)] : [];
        curves.RemoveAll(curve => curve.Points.Count == 0 || (curve.Dashes is not null && level.Length > 0));
        var missing = points.Count(point => point.Value is null);

        // The band flares at the last time levels, which no later reading informs, and would flatten all the rest.
        var (least, greatest, band) = Extent(points);
        var room = band > 0 ? Math.Max(2 * band, (greatest - least) / 4) : 0;
        var y = new ChartAxis(title) { Limits = (least - room, greatest + room) };
        return new Chart(mayTurn ? x : x with { Including = [.. x.Including, points[0].X, points[^1].X] }, y, curves)
        {
            Guides = level,
            Notes = missing > 0 ? [$"{missing} with no value"] : [],
        };
    }

    /// <summary>Frames whose labels are rising numbers stand at those; other frames, and replicates, stand in their order.</summary>
    public static (ChartAxis Axis, double[] Places) Along(IReadOnlyList<(long Replicate, string? Frame)> rows)
    {
        double[] numbers = [.. rows.Select(row => row.Frame is { } frame && Numbers.TryParse(frame, out var number) ? number : double.NaN)];
        if (numbers.All(double.IsFinite) && numbers.Zip(numbers.Skip(1)).All(pair => pair.First < pair.Second))
            return (new ChartAxis("frame") { Padding = 0.01 }, numbers);

        var stride = (rows.Count + LabelledFrames - 1) / LabelledFrames;
        var ticks = rows.Where((_, index) => index % stride == 0)
            .Select(row => new Tick(row.Replicate, RichText.Plain(row.Frame ?? $"{row.Replicate}", 22)));
        var axis = new ChartAxis(rows.Any(row => row.Frame is not null) ? "frame" : "replicate")
        {
            Ticks = [.. ticks],
            Including = [rows[0].Replicate - 0.5, rows[^1].Replicate + 0.5],
            Padding = 0,
        };
        return (axis, [.. rows.Select(row => (double)row.Replicate)]);
    }

    /// <summary>The range of the values and the exact ones, and the median half-width of the band.</summary>
    private static (double Least, double Greatest, double Band) Extent(IReadOnlyList<SeriesPoint> points)
    {
        var values = points.SelectMany(point => new[] { point.Value, point.Exact }).OfType<double>().DefaultIfEmpty(0).ToList();
        return (values.Min(), values.Max(), 2 * points.Select(point => point.Sd).OfType<double>().DefaultIfEmpty(0).Median());
    }

    private static List<CurvePoint> Loose(IEnumerable<SeriesPoint> points, Func<SeriesPoint, (double? X, double? Y)> place) =>
        [.. points.Select(place).Where(at => at is (not null, not null)).Select(at => new CurvePoint(at.X ?? 0, at.Y ?? 0))];
}
