using Morozov.Reports.Drawing;
using OxyPlot;

namespace Morozov.Reports.Charts;

/// <summary>Takes down what OxyPlot draws as the shapes of a figure.</summary>
internal sealed class ShapeRecorder : RenderContextBase
{
    /// <summary>Stands in for a brace, which OxyPlot would read as the start of its own subscript.</summary>
    private const char Brace = '\u0004';

    private int _clips;

    public List<Shape> Shapes { get; } = [];

    public override int ClipCount => _clips;

    public static string Protect(string text) => text.Replace('{', Brace);

    // Axes are made to hold all that is drawn, so nothing needs clipping.
    public override void PushClip(OxyRect clippingRectangle) => _clips++;

    public override void PopClip() => _clips--;

    public override void DrawLine(
        IList<ScreenPoint> points, OxyColor stroke, double thickness, EdgeRenderingMode edgeRenderingMode,
        double[]? dashArray, LineJoin lineJoin)
    {
        if (stroke.IsVisible() && thickness > 0 && points.Count > 1)
            Shapes.Add(new Stroke([[.. points]], stroke, thickness, dashArray?.Select(length => length * thickness).ToArray()));
    }

    public override void DrawLineSegments(
        IList<ScreenPoint> points, OxyColor stroke, double thickness, EdgeRenderingMode edgeRenderingMode,
        double[]? dashArray, LineJoin lineJoin)
    {
        if (stroke.IsVisible() && thickness > 0 && points.Count > 1)
            Shapes.Add(new Stroke([.. points.Chunk(2)], stroke, thickness));
    }

    public override void DrawPolygon(
        IList<ScreenPoint> points, OxyColor fill, OxyColor stroke, double thickness, EdgeRenderingMode edgeRenderingMode,
        double[]? dashArray, LineJoin lineJoin)
    {
        if (points.Count < 3)
            return;
        if (fill.IsVisible())
            Shapes.Add(new Fill([[.. points]], fill));
        DrawLine([.. points, points[0]], stroke, thickness, edgeRenderingMode, dashArray, lineJoin);
    }

    public override void DrawText(
        ScreenPoint p, string text, OxyColor fill, string fontFamily, double fontSize, double fontWeight, double rotate,
        HorizontalAlignment halign, VerticalAlignment valign, OxySize? maxSize)
    {
        // The alignments are -1, 0 and 1 from top to bottom of the measured box.
        var drop = (fontSize * Typeface.CapHeight / 2) - ((int)valign * LineHeight(fontSize) / 2);
        var (sin, cos) = Math.SinCos(double.DegreesToRadians(rotate));
        Shapes.Add(new Label(text.Replace(Brace, '{'), p + (new ScreenVector(-sin, cos) * drop), fontSize, fill, halign, rotate));
    }

    public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight) =>
        string.IsNullOrEmpty(text) ? default : new(Typeface.Width(text.Replace(Brace, '{'), fontSize), LineHeight(fontSize));

    private static double LineHeight(double size) => 1.2 * size;
}
