using Morozov.Reports.Drawing;
using Morozov.Reports.Text;
using OxyPlot;

namespace Morozov.Reports.Charts;

/// <summary>A value, at its places from 0 to 1 along two axes.</summary>
internal sealed record Tile(double Across, double Up, double Value);

/// <summary>Coloured tiles, which hold their values where there is room. Along a continuous axis they are small squares.</summary>
internal sealed class HeatMapPanel(PlaceScale across, PlaceScale up, ValueScale shades, IReadOnlyList<Tile> tiles) : IPanel
{
    private const double Width = 480;
    private const double Height = 330;
    private const double Dot = 9;
    private const double BarWidth = 11;
    private const double Top = 8;

    public OxySize Size => new(Left + Width + 16 + BarWidth + shades.LabelsWidth, Top + Height + 46);

    private double Left => up.WidestLabel + 34;

    public IEnumerable<Shape> Draw(ScreenPoint corner)
    {
        var frame = new OxyRect(corner.X + Left, corner.Y + Top, Width, Height);
        var (insetX, insetY) = (across.Cells > 0 ? 0 : Dot, up.Cells > 0 ? 0 : Dot);
        double XOf(double place) => double.Lerp(frame.Left + insetX, frame.Right - insetX, place);
        double YOf(double place) => double.Lerp(frame.Bottom - insetY, frame.Top + insetY, place);

        var (width, height) = (across.Cells > 0 ? Width / across.Cells : Dot, up.Cells > 0 ? Height / up.Cells : Dot);
        var format = NumberText.ForColumn(tiles.Select(tile => tile.Value));
        var resolution = (shades.High - shades.Low) / 10;
        if (resolution < 1e-2 * Math.Abs(shades.High))
            format = NumberText.ForReadings([shades.Low, shades.High], resolution);
        var texts = tiles.Select(tile => RichText.Typeset(format(tile.Value))).ToList();
        var hasRoom = height >= 18 && texts.TrueForAll(text => Typeface.Width(text, Style.TickSize) < width - 4);
        foreach (var (tile, text) in tiles.Zip(texts))
        {
            var (x, y, shade) = (XOf(tile.Across), YOf(tile.Up), shades.PlaceOf(tile.Value));
            yield return Fill.Of(new OxyRect(x - (width / 2), y - (height / 2), width, height), ValueScale.ColourAt(shade));
            if (hasRoom)
                yield return Centred(text, x, y + 4, Style.TickSize, shade > 0.55 ? Style.Ink : OxyColors.White);
        }

        yield return Stroke.Around([Fill.Corners(frame)], Style.Muted, 0.8);
        foreach (var tick in across.Spaced(Width, across.WidestLabel + 10))
            yield return Centred(tick.Label, XOf(tick.Value), frame.Bottom + 17, Style.TickSize, Style.Muted);
        foreach (var tick in up.Spaced(Height, 16))
        {
            var anchor = new ScreenPoint(frame.Left - 7, YOf(tick.Value) + 4);
            yield return new Label(tick.Label, anchor, Style.TickSize, Style.Muted, HorizontalAlignment.Right);
        }

        yield return Centred(across.Title, frame.Center.X, frame.Bottom + 40, Style.TextSize, Style.Ink);
        yield return Centred(up.Title, corner.X + 12, frame.Center.Y, Style.TextSize, Style.Ink) with { Degrees = -90 };
        foreach (var shape in shades.Bar(new OxyRect(frame.Right + 16, frame.Top, BarWidth, Height)))
            yield return shape;
    }

    private static Label Centred(string text, double x, double y, double size, OxyColor colour) =>
        new(text, new(x, y), size, colour, HorizontalAlignment.Center);
}
