using OxyPlot;

namespace Morozov.Reports.Drawing;

/// <param name="Swatch">Draws the sample in the box that it is given.</param>
internal sealed record LegendEntry(string Text, Func<OxyRect, IEnumerable<Shape>> Swatch)
{
    public static LegendEntry Note(string text) => new(text, _ => []);

    public static LegendEntry Area(string text, OxyColor colour) => new(text, box => [Fill.Of(box, colour)]);

    public static LegendEntry Line(string text, OxyColor colour, double width, double[]? dashes = null) =>
        new(text, box => [new Stroke([[new(box.Left, box.Center.Y), new(box.Right, box.Center.Y)]], colour, width, dashes)]);
}

/// <summary>A key beside a chart or a map, where it can hide nothing.</summary>
/// <param name="inset">The space above the first entry, to align it with its neighbour's frame.</param>
internal sealed class LegendPanel(IReadOnlyList<LegendEntry> entries, double inset) : IPanel
{
    private const double LineHeight = 22;
    private const double SwatchWidth = 24;
    private const double SwatchHeight = 12;
    private const double TextLeft = SwatchWidth + 8;

    /// <summary>A viewer that lacks Inter sets an SVG in another font, which may be this much wider.</summary>
    private const double WiderFonts = 1.12;

    public OxySize Size => entries.Count == 0
        ? default
        : new(TextLeft + (WiderFonts * entries.Max(entry => Typeface.Width(entry.Text, Style.TextSize))),
            inset + (LineHeight * entries.Count));

    public IEnumerable<Shape> Draw(ScreenPoint corner) => entries.SelectMany((entry, index) =>
    {
        var box = new OxyRect(corner.X, corner.Y + inset + (index * LineHeight) + 4, SwatchWidth, SwatchHeight);
        var baseline = box.Center.Y + (Style.TextSize * Typeface.CapHeight / 2);
        return entry.Swatch(box).Append(new Label(entry.Text, new(corner.X + TextLeft, baseline), Style.TextSize, Style.Ink));
    });
}
