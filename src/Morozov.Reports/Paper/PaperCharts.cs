using Morozov.Numerics.Noise;
using Morozov.Reports.Charts;
using Morozov.Reports.Drawing;
using Morozov.Reports.Plots;
using Morozov.Studies;
using Morozov.Studies.Scenarios;
using OxyPlot;

namespace Morozov.Reports.Paper;

/// <summary>Charts that set the printed values against ours.</summary>
internal static class PaperCharts
{
    public static OxyColor Colour(NoiseScale scale) => Style.Category(scale == NoiseScale.WholeDomain ? 0 : 1);

    /// <summary>The relative H¹ errors of one table along its rows, with two standard deviations each way.</summary>
    public static Chart AlongRows(IEnumerable<Comparison> table, string axis)
    {
        var rows = table.Where(comparison => comparison.Printed.Column == PrintedValues.RelativeError)
            .Select(comparison => (Comparison: comparison, Tick: TickOf(comparison.Printed.Labels[0]))).ToList();
        var ours = Comparison.Scales.Select(scale =>
            new Curve($"{scale.ToName()} noise", Colour(scale), [.. rows.Select(row => Point(row.Tick.Value, row.Comparison, scale))])
            {
                Marker = Marker.Dot,
            });
        var points = rows.ConvertAll(row => new CurvePoint(row.Tick.Value, row.Comparison.Printed.Value));
        var printed = new Curve("the paper", Style.Ink, points) { IsJoined = false, Marker = Marker.Diamond };
        return new Chart(
            new ChartAxis(axis) { Ticks = [.. rows.Select(row => row.Tick)] },
            new ChartAxis("relative H¹ error") { Including = [0], Padding = 0.08 },
            [.. ours, printed]);
    }

    /// <summary>Ours against the printed values, which agree on the diagonal.</summary>
    public static Chart Parity(IReadOnlyList<Comparison> comparisons)
    {
        var greatest = comparisons.Max(comparison => Math.Max(comparison.Printed.Value, Comparison.Scales.Max(comparison.Mean)));
        var ours = Comparison.Scales.Select(scale =>
            new Curve($"{scale.ToName()} noise", Colour(scale), [.. comparisons.Select(one => Point(one.Printed.Value, one, scale))])
            {
                IsJoined = false,
                Marker = Marker.Dot,
            });
        return new Chart(
            new ChartAxis("printed relative H¹ error") { Including = [0] },
            new ChartAxis("our relative H¹ error") { Including = [0] },
            [new Curve("equal", Style.Tint(Style.Muted, 0.45), [new(0, 0), new(greatest, greatest)]), .. ours]);
    }

    private static CurvePoint Point(double x, Comparison comparison, NoiseScale scale)
    {
        var (mean, spread) = (comparison.Mean(scale), 2 * comparison.Under(scale).StandardDeviation);
        return new CurvePoint(x, mean, mean - spread, mean + spread);
    }

    private static Tick TickOf(string label) =>
        Numbers.TryParse(label, out var value)
            ? new Tick(value, label)
            : throw new ArgumentException($"{label} is not a number.", nameof(label));
}
