using OxyPlot;
using SkiaSharp;

namespace Morozov.Reports.Drawing;

/// <summary>Has Skia draw a figure, as pixels or as a page.</summary>
internal static class Painter
{
    private const float PointsPerUnit = 72f / 96;

    /// <param name="scale">Pixels for each unit.</param>
    public static byte[] Png(Figure figure, double scale)
    {
        var (width, height) = ((int)Math.Ceiling(figure.Width * scale), (int)Math.Ceiling(figure.Height * scale));
        using var bitmap = new SKBitmap(width, height, SKColorType.Rgba8888, SKAlphaType.Opaque);
        using (var canvas = new SKCanvas(bitmap))
            Draw(canvas, figure, (float)scale);

        // Figures are mostly flat colour, which compresses best unfiltered.
        using var pixels = bitmap.PeekPixels();
        using var file = pixels.Encode(new SKPngEncoderOptions(SKPngEncoderFilterFlags.None, zLibLevel: 6));
        return file?.ToArray() ?? throw new InvalidOperationException("Skia could not encode the figure.");
    }

    /// <summary>One page of the figure's size, in vectors, with its font embedded and its labels as text.</summary>
    public static byte[] Pdf(Figure figure)
    {
        using var file = new MemoryStream();
        var facts = SKDocumentPdfMetadata.Default with { Title = RichText.Unmarked(figure.Description), Creator = "Morozov Cluster" };
        using (var document = SKDocument.CreatePdf(file, facts))
        {
            // Skia would round the page to whole points, and might cut the figure's edge.
            var (width, height) = (Math.Ceiling(figure.Width * PointsPerUnit), Math.Ceiling(figure.Height * PointsPerUnit));
            Draw(document.BeginPage((float)width, (float)height), figure, PointsPerUnit);
            document.EndPage();
            document.Close();
        }

        return file.ToArray();
    }

    private static void Draw(SKCanvas canvas, Figure figure, float scale)
    {
        canvas.Clear(SKColors.White);
        canvas.Scale(scale);
        foreach (var shape in figure.Shapes)
        {
            using var paint = new SKPaint { Color = new SKColor(shape.Colour.ToUint()), IsAntialias = true };
            switch (shape)
            {
                case Fill fill:
                    DrawPath(canvas, fill.Loops, closed: true, paint);
                    break;
                case Stroke stroke:
                    DrawStroke(canvas, stroke, paint);
                    break;
                case Label label:
                    DrawLabel(canvas, label, paint);
                    break;
            }
        }
    }

    private static void DrawStroke(SKCanvas canvas, Stroke stroke, SKPaint paint)
    {
        using var dashes = stroke.Dashes is null ? null : SKPathEffect.CreateDash([.. stroke.Dashes.Select(length => (float)length)], 0);
        (paint.IsStroke, paint.StrokeWidth, paint.StrokeJoin, paint.PathEffect) = (true, (float)stroke.Width, SKStrokeJoin.Round, dashes);
        DrawPath(canvas, stroke.Lines, closed: false, paint);
    }

    private static void DrawPath(SKCanvas canvas, IReadOnlyList<ScreenPoint[]> lines, bool closed, SKPaint paint)
    {
        using var builder = new SKPathBuilder();
        foreach (var line in lines)
        {
            var points = Array.ConvertAll(line, point => new SKPoint((float)point.X, (float)point.Y));
            builder.AddPoly(points, closed || line[0].Equals(line[^1]));
        }

        using var path = builder.Detach();
        canvas.DrawPath(path, paint);
    }

    private static void DrawLabel(SKCanvas canvas, Label label, SKPaint paint)
    {
        using var unturned = new SKAutoCanvasRestore(canvas);
        canvas.Translate((float)label.Anchor.X, (float)label.Anchor.Y);
        canvas.RotateDegrees((float)label.Degrees);

        // The alignments are -1, 0 and 1 from left to right.
        canvas.Translate((float)(-Typeface.Width(label.Text, label.Size) * ((int)label.Alignment + 1) / 2), 0);
        Typeface.Draw(canvas, label.Text, label.Size, paint);
    }
}
