using Morozov.Reports.Drawing;
using Morozov.Studies.Domains;
using Morozov.Studies.Solving;
using OxyPlot;

namespace Morozov.Reports.Maps;

/// <summary>Filled contours of nodal values, with a colour bar, and with the observed set outlined if there is one.</summary>
internal sealed class FieldPanel(
    MapFrame frame, string title, ReadOnlyMemory<double> nodal, ColourScale scale, ObservedMesh? observed) : IPanel
{
    /// <summary>The bar of a flat mesh is taller than the mesh, to hold its labels.</summary>
    private double BarHeight => Math.Max(frame.Area.Height, 110);

    public OxySize Size => new(frame.Size.Width + scale.Width + 8, frame.Size.Height + BarHeight - frame.Area.Height);

    public IEnumerable<Shape> Draw(ScreenPoint corner)
    {
        var outline = frame.Lines(corner, frame.Outline);
        var levels = new LevelSets(frame.Mesh, frame.Outline, nodal);
        List<Shape> shapes = [new Fill(outline, scale.Colours[0])];
        for (var band = 1; band < scale.Colours.Count; band++)
        {
            if (frame.Lines(corner, levels.Above(scale.Level(band))) is { Count: > 0 } loops)
                shapes.Add(new Fill(loops, scale.Colours[band]));
        }

        shapes.Add(new Stroke(outline, Style.Ink, 0.8));
        if (observed is not null)
            shapes.AddRange(ObservedOutline(corner, observed));
        return [.. shapes, .. frame.Axes(corner, title), .. scale.Bar(corner.X + frame.Size.Width, frame.Box(corner).Top, BarHeight)];
    }

    /// <summary>Dark on a light halo, to show on every colour of the scale.</summary>
    private Shape[] ObservedOutline(ScreenPoint corner, ObservedMesh domain)
    {
        var (lines, width) = domain.Triangles.IsDefaultOrEmpty
            ? (frame.Lines(corner, domain.Edges), 3.5)
            : (frame.Lines(corner, MeshLoops.Border(frame.Mesh, domain.Triangles).Except(frame.Outline)), 1.0);
        return [new Stroke(lines, OxyColor.FromAColor(170, OxyColors.White), width + 1.4), new Stroke(lines, Style.Ink, width)];
    }
}
