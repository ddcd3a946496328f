using System.Numerics;
using SixLabors.Fonts;

namespace Morozov.Reports.Drawing;

/// <summary>Collects the curves of glyphs as polygons.</summary>
internal sealed class GlyphTracer : IGlyphRenderer
{
    private const int StepsPerCurve = 6;

    public List<List<Vector2>> Loops { get; } = [];

    public void MoveTo(Vector2 point) => Loops.Add([point]);

    public void LineTo(Vector2 point) => Loops[^1].Add(point);

    public void QuadraticBezierTo(Vector2 secondControlPoint, Vector2 point) => CubicBezierTo(
        Vector2.Lerp(Loops[^1][^1], secondControlPoint, 2f / 3), Vector2.Lerp(point, secondControlPoint, 2f / 3), point);

    public void CubicBezierTo(Vector2 secondControlPoint, Vector2 thirdControlPoint, Vector2 point)
    {
        var start = Loops[^1][^1];
        for (var step = 1; step <= StepsPerCurve; step++)
        {
            var t = (float)step / StepsPerCurve;
            var s = 1 - t;
            LineTo((s * s * s * start) + (3 * s * s * t * secondControlPoint) + (3 * s * t * t * thirdControlPoint) + (t * t * t * point));
        }
    }

    public bool BeginGlyph(in FontRectangle bounds, in GlyphRendererParameters parameters) => true;

    public TextDecorations EnabledDecorations() => TextDecorations.None;

    public void SetDecoration(TextDecorations textDecorations, Vector2 start, Vector2 end, float thickness) { }

    public void BeginText(in FontRectangle bounds) { }

    public void BeginFigure() { }

    public void EndFigure() { }

    public void EndGlyph() { }

    public void EndText() { }
}
