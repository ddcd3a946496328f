using OxyPlot;

namespace Morozov.Reports.Drawing.Raster;

/// <summary>Turns every shape of a figure into polygons, and fills them.</summary>
internal static class Painter
{
    private const int JointCorners = 12;

    public static Bitmap Paint(Figure figure, double scale)
    {
        var bitmap = new Bitmap((int)Math.Ceiling(figure.Width * scale), (int)Math.Ceiling(figure.Height * scale));
        foreach (var shape in figure.Shapes)
        {
            var loops = shape switch
            {
                Fill fill => fill.Loops,
                Stroke stroke => stroke.Lines.SelectMany(line => Dashed(line, stroke.Dashes))
                    .SelectMany(line => Widened(line, stroke.Width)),
                _ => Glyphs((Label)shape),
            };
            bitmap.Fill(
                loops.Select(loop => Array.ConvertAll(loop, point => new ScreenPoint(point.X * scale, point.Y * scale))), shape.Colour);
        }

        return bitmap;
    }

    private static IEnumerable<ScreenPoint[]> Glyphs(Label label)
    {
        // The alignments are -1, 0 and 1 from left to right.
        var shift = Typeface.Width(label.Text, label.Size) * ((int)label.Alignment + 1) / 2;
        var (sin, cos) = Math.SinCos(double.DegreesToRadians(label.Degrees));
        return Typeface.Outlines(label.Text, label.Size).Select(loop => Array.ConvertAll(loop, point =>
            label.Anchor + (new ScreenVector(cos, sin) * (point.X - shift)) + (new ScreenVector(-sin, cos) * point.Y)));
    }

    /// <summary>
    /// A rectangle for each segment and a disk at each sharp joint, all turning the same way so that overlaps stay filled.
    /// </summary>
    private static IEnumerable<ScreenPoint[]> Widened(ScreenPoint[] line, double width)
    {
        var closing = line[0].Equals(line[^1]) ? line[^1] - line[^2] : default;
        for (var i = 1; i < line.Length; i++)
        {
            var along = line[i] - line[i - 1];
            if (along.Length == 0)
                continue;

            var across = new ScreenVector(-along.Y, along.X) * (width / 2 / along.Length);
            yield return [line[i - 1] - across, line[i] - across, line[i] + across, line[i - 1] + across];

            var before = i > 1 ? line[i - 1] - line[i - 2] : closing;
            if ((before.X * along.X) + (before.Y * along.Y) < 0.98 * before.Length * along.Length)
                yield return Disk(line[i - 1], width / 2);
        }
    }

    private static ScreenPoint[] Disk(ScreenPoint centre, double radius) =>
    [
        .. Enumerable.Range(0, JointCorners)
            .Select(corner => Math.SinCos(Math.Tau * corner / JointCorners))
            .Select(angle => centre + (new ScreenVector(angle.Cos, angle.Sin) * radius)),
    ];

    private static IEnumerable<ScreenPoint[]> Dashed(ScreenPoint[] line, double[]? dashes)
    {
        if (dashes is null)
        {
            yield return line;
            yield break;
        }

        var (dash, left) = (0, dashes[0]);
        for (var i = 1; i < line.Length; i++)
        {
            var along = line[i] - line[i - 1];
            for (var done = 0.0; done < along.Length - 1e-9;)
            {
                var step = Math.Min(left, along.Length - done);
                if (dash % 2 == 0)
                    yield return [line[i - 1] + (along * (done / along.Length)), line[i - 1] + (along * ((done + step) / along.Length))];

                done += step;
                left -= step;
                if (left <= 0)
                    left = dashes[++dash % dashes.Length];
            }
        }
    }
}
