using System.Globalization;
using System.Text;
using Morozov.Reports.Text;
using OxyPlot;

namespace Morozov.Reports.Drawing;

/// <summary>Compact SVG whose labels stay text. It has no ids, so that several can stand in one page.</summary>
internal static class SvgWriter
{
    private const string Fonts = "Inter, Helvetica, Arial, 'Liberation Sans', sans-serif";

    public static string Write(Figure figure)
    {
        var (width, height) = (Number(figure.Width), Number(figure.Height));
        List<string> lines =
        [
            $"""<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" role="img" """
                + $"""font-family="{Fonts}" fill="none" stroke-linejoin="round" xml:space="preserve">""",
            $"<title>{Escape.Xml(RichText.Unmarked(figure.Description))}</title>",
            $"""<rect width="{width}" height="{height}" fill="#fff"/>""",
            .. figure.Shapes.Select(Element),
            "</svg>\n",
        ];
        return string.Join('\n', lines);
    }

    private static string Element(Shape shape) => shape switch
    {
        Fill fill => $"""<path d="{Path(fill.Loops, closed: true)}" {Paint("fill", fill.Colour)}/>""",
        Stroke stroke => StrokeElement(stroke),
        _ => TextElement((Label)shape),
    };

    private static string StrokeElement(Stroke stroke)
    {
        var dashes = stroke.Dashes is null ? "" : $" stroke-dasharray=\"{string.Join(' ', stroke.Dashes.Select(Number))}\"";
        var path = Path(stroke.Lines, closed: false);
        return $"""<path d="{path}" {Paint("stroke", stroke.Colour)} stroke-width="{Number(stroke.Width)}"{dashes}/>""";
    }

    private static string TextElement(Label label)
    {
        var (x, y) = (Number(label.Anchor.X), Number(label.Anchor.Y));
        var anchor = label.Alignment switch
        {
            HorizontalAlignment.Center => " text-anchor=\"middle\"",
            HorizontalAlignment.Right => " text-anchor=\"end\"",
            _ => "",
        };
        var turn = label.Degrees == 0 ? "" : $" transform=\"rotate({Number(label.Degrees)} {x} {y})\"";

        // Shifts are relative, because not every browser knows baseline-shift.
        var content = new StringBuilder();
        var rise = 0.0;
        foreach (var run in RichText.Runs(label.Text))
        {
            var (size, drop) = (Number(run.Scale * label.Size), Number((rise - run.Rise) * label.Size));
            content.Append(
                run.Rise == rise ? Escape.Xml(run.Text) : $"""<tspan dy="{drop}" font-size="{size}">{Escape.Xml(run.Text)}</tspan>""");
            rise = run.Rise;
        }

        return $"""<text x="{x}" y="{y}" font-size="{Number(label.Size)}" {Paint("fill", label.Colour)}{anchor}{turn}>{content}</text>""";
    }

    /// <summary>Steps between points rounded to a tenth of a pixel, so that rounding never adds up.</summary>
    private static string Path(IReadOnlyList<ScreenPoint[]> lines, bool closed)
    {
        var path = new StringBuilder();
        foreach (var line in lines)
        {
            var (x, y) = (0.0, 0.0);
            foreach (var (index, point) in line.Index())
            {
                var (nextX, nextY) = (Math.Round(point.X, 1), Math.Round(point.Y, 1));
                path.Append(index switch { 0 => 'M', 1 => 'l', _ => ' ' }).Append(Number(nextX - x)).Append(' ').Append(Number(nextY - y));
                (x, y) = (nextX, nextY);
            }

            if (closed || line[0].Equals(line[^1]))
                path.Append('z');
        }

        return path.Replace(" -", "-").ToString();
    }

    private static string Paint(string property, OxyColor colour) =>
        $"{property}=\"#{colour.R:x2}{colour.G:x2}{colour.B:x2}\""
            + (colour.A == 255 ? "" : $" {property}-opacity=\"{Number(colour.A / 255.0)}\"");

    private static string Number(double value) => value.ToString("0.##", CultureInfo.InvariantCulture);
}
