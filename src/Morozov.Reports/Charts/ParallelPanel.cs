using Morozov.Reports.Drawing;
using OxyPlot;

namespace Morozov.Reports.Charts;

/// <summary>One scenario: its place from 0 to 1 on each axis, and its value.</summary>
internal sealed record Strand(IReadOnlyList<double> Places, double Value);

/// <summary>Parallel coordinates. Each strand ends on the colour bar, at its value; the first is drawn on top.</summary>
internal sealed class ParallelPanel(IReadOnlyList<PlaceScale> axes, ValueScale shades, IReadOnlyList<Strand> strands) : IPanel
{
    private const double Height = 320;
    private const double Top = 26;
    private const double BarWidth = 11;

    public OxySize Size => new(Left + (axes.Count * Spacing) + BarWidth + shades.LabelsWidth, Top + Height + 8);

    private double Left => Math.Max(axes[0].WidestLabel + 12, Typeface.Width(axes[0].Title, Style.TextSize) / 2);

    private double Spacing =>
        Math.Max(Math.Max(120, 460.0 / axes.Count), axes.Max(axis => Typeface.Width(axis.Title, Style.TextSize)) + 14);

    public IEnumerable<Shape> Draw(ScreenPoint corner)
    {
        var (left, spacing) = (corner.X + Left, Spacing);
        ScreenPoint At(int axis, double place) => new(left + (axis * spacing), corner.Y + Top + (Height * (1 - place)));

        var (opacity, width) = strands.Count > 150 ? ((byte)110, 0.9) : ((byte)220, 1.6);
        foreach (var strand in strands.Reverse())
        {
            var shade = shades.PlaceOf(strand.Value);
            ScreenPoint[] line = [.. strand.Places.Append(shade).Select((place, axis) => At(axis, place))];
            yield return new Stroke([line], OxyColor.FromAColor(opacity, ValueScale.ColourAt(shade)), width);
        }

        foreach (var (index, axis) in axes.Index())
        {
            yield return new Stroke([[At(index, 0), At(index, 1)]], Style.Ink, 1);
            var above = At(index, 1) + new ScreenVector(0, -12);
            yield return new Label(axis.Title, above, Style.TextSize, Style.Ink, HorizontalAlignment.Center);
            foreach (var tick in axis.Spaced(Height, 18))
            {
                var (at, size) = (At(index, tick.Value), Typeface.Width(tick.Label, Style.TickSize));
                yield return Fill.Of(new OxyRect(at.X - size - 8, at.Y - 7, size + 4, 14), OxyColor.FromAColor(215, OxyColors.White));
                yield return new Label(tick.Label, new(at.X - 6, at.Y + 4), Style.TickSize, Style.Ink, HorizontalAlignment.Right);
            }
        }

        foreach (var shape in shades.Bar(new OxyRect(At(axes.Count, 1), new OxySize(BarWidth, Height))))
            yield return shape;
    }
}
