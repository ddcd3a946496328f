using Morozov.Reports.Drawing;
using Morozov.Reports.Text;
using OxyPlot;

namespace Morozov.Reports.Charts;

/// <param name="Share">From 0 to 1.</param>
internal sealed record Bar(string Label, double Share, OxyColor Colour);

/// <summary>Shares of a whole, as named horizontal bars.</summary>
internal sealed class BarPanel(string title, IReadOnlyList<Bar> bars) : IPanel
{
    private const double Width = 400;
    private const double RowHeight = 28;
    private const double Thickness = 18;

    public OxySize Size => new(Left + Math.Max(Width + 54, Typeface.Width(title, Style.TextSize)), (RowHeight * bars.Count) + 24);

    /// <summary>For panels that stand above one another, where a title below would seem to be the next one's.</summary>
    public bool HasTitleAbove { get; init; }

    /// <summary>The room for the names. Panels that stand above one another share it.</summary>
    public double LabelWidth { get; init; } = bars.Max(bar => Typeface.Width(bar.Label, Style.TextSize));

    private double Left => LabelWidth + 10;

    public IEnumerable<Shape> Draw(ScreenPoint corner)
    {
        var left = corner.X + Left;
        foreach (var (index, (label, share, colour)) in bars.Index())
        {
            var top = corner.Y + (index * RowHeight) + (HasTitleAbove ? 24 : 0);
            yield return new Label(label, new(left - 10, top + 14), Style.TextSize, Style.Ink, HorizontalAlignment.Right);
            yield return Fill.Of(new OxyRect(left, top, Width, Thickness), Style.GridLine);
            yield return Fill.Of(new OxyRect(left, top, Width * share, Thickness), colour);
            var text = $"{NumberText.Fixed(100 * share, 1)}%";
            yield return new Label(text, new(left + Width + 52, top + 14), Style.TickSize, Style.Ink, HorizontalAlignment.Right);
        }

        var baseline = corner.Y + (HasTitleAbove ? 0 : RowHeight * bars.Count) + 16;
        yield return new Label(title, new(left, baseline), Style.TextSize, HasTitleAbove ? Style.Ink : Style.Muted);
    }
}
