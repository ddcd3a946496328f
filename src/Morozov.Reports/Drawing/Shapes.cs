using OxyPlot;

namespace Morozov.Reports.Drawing;

/// <summary>What figures are made of. Units are CSS pixels, with y downwards.</summary>
internal abstract record Shape(OxyColor Colour);

/// <summary>The inside of closed loops. A hole runs against the loop around it.</summary>
internal sealed record Fill(IReadOnlyList<ScreenPoint[]> Loops, OxyColor Colour) : Shape(Colour)
{
    public static Fill Of(OxyRect box, OxyColor colour) => new([Corners(box)], colour);

    public static ScreenPoint[] Corners(OxyRect box) => [box.TopLeft, box.TopRight, box.BottomRight, box.BottomLeft];
}

/// <param name="Dashes">Lengths that are drawn and skipped in turn; null for a solid line.</param>
internal sealed record Stroke(IReadOnlyList<ScreenPoint[]> Lines, OxyColor Colour, double Width, double[]? Dashes = null) : Shape(Colour)
{
    public static Stroke Around(IEnumerable<ScreenPoint[]> loops, OxyColor colour, double width) =>
        new([.. loops.Select(loop => loop.Append(loop[0]).ToArray())], colour, width);
}

/// <param name="Text">In the markup of <see cref="RichText"/>.</param>
/// <param name="Anchor">A point of the baseline.</param>
/// <param name="Degrees">A clockwise turn about the anchor.</param>
internal sealed record Label(
    string Text, ScreenPoint Anchor, double Size, OxyColor Colour,
    HorizontalAlignment Alignment = HorizontalAlignment.Left, double Degrees = 0)
    : Shape(Colour);
