using Morozov.Reports.Drawing;
using OxyPlot;
using OxyPlot.Axes;

namespace Morozov.Reports.Charts;

/// <summary>OxyPlot axes that hold all the given values, with our ticks.</summary>
internal static class Axes
{
    /// <summary>Beyond this many decades, the marks within each would merge.</summary>
    private const int MostMarkedDecades = 12;

    /// <param name="length">About how many pixels the axis gets.</param>
    public static Axis Create(ChartAxis spec, AxisPosition position, IEnumerable<double> values, double length)
    {
        var (low, high) = Range(spec, values.Concat(spec.Including).Select(value => Math.Clamp(value, spec.Limits.Low, spec.Limits.High)));
        var isHorizontal = position == AxisPosition.Bottom;
        var ticks = spec.Ticks
            ?? (spec.IsLog ? Ticks.Logarithmic(low, high, (int)(length / 38)) : Ticks.Linear(low, high, isHorizontal ? 6 : 7));
        var minor = spec is { IsLog: true, Ticks: null } && Math.Log10(high / low) <= MostMarkedDecades
            ? Ticks.WithinDecades(low, high, [1, 2, 3, 4, 5, 6, 7, 8, 9])
            : [];
        List<double> major = [.. ticks.Select(tick => tick.Value)];

        Axis axis = spec.IsLog ? new Logarithmic(major, minor) : new Linear(major);
        axis.Position = position;
        (axis.Minimum, axis.Maximum) = (low, high);
        axis.Title = ShapeRecorder.Protect(spec.Title);
        (axis.TitleFontSize, axis.FontSize, axis.AxisTitleDistance) = (Style.TextSize, Style.TickSize, isHorizontal ? 8 : 12);
        (axis.TitleColor, axis.TextColor, axis.TicklineColor) = (Style.Ink, Style.Muted, Style.Muted);
        (axis.MajorTickSize, axis.MinorTickSize) = (5, 2.5);
        (axis.MajorGridlineStyle, axis.MajorGridlineColor) = (LineStyle.Solid, Style.GridLine);
        axis.LabelFormatter = value => ShapeRecorder.Protect(ticks.MinBy(tick => Math.Abs(tick.Value - value))?.Label ?? "");
        if (isHorizontal && ticks.Any(tick => Typeface.Width(tick.Label, Style.TickSize) * ticks.Count > length))
            axis.Angle = -35;
        return axis;
    }

    private static (double Low, double High) Range(ChartAxis spec, IEnumerable<double> values)
    {
        var scaled = (spec.IsLog ? values.Where(value => value > 0).Select(Math.Log10) : values).DefaultIfEmpty(0).ToList();
        var (low, high) = (scaled.Min(), scaled.Max());
        var size = Math.Max(Math.Abs(low), Math.Abs(high));
        var room = high - low > 1e-9 * size ? spec.Padding * (high - low) : spec.IsLog || size == 0 ? 0.5 : size / 10;
        if (spec.IsLog)
            return (Math.Pow(10, low - room), Math.Pow(10, high + room));

        // A scale that starts at zero does not dip below it.
        return (low == 0 && high > 0 && spec.Including.Contains(0) ? 0 : low - room, high + room);
    }

    private sealed class Linear(IList<double> major) : LinearAxis
    {
        public override void GetTickValues(
            out IList<double> majorLabelValues, out IList<double> majorTickValues, out IList<double> minorTickValues) =>
            (majorLabelValues, majorTickValues, minorTickValues) = (major, major, []);
    }

    private sealed class Logarithmic(IList<double> major, IList<double> minor) : LogarithmicAxis
    {
        public override void GetTickValues(
            out IList<double> majorLabelValues, out IList<double> majorTickValues, out IList<double> minorTickValues) =>
            (majorLabelValues, majorTickValues, minorTickValues) = (major, major, minor);
    }
}
