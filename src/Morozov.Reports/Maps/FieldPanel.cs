using Morozov.Numerics.Meshes;
using Morozov.Reports.Drawing;
using Morozov.Studies.Domains;
using OxyPlot;

namespace Morozov.Reports.Maps;

/// <summary>Filled contours of nodal values, with a colour bar, and with what is observed marked if that is given.</summary>
internal sealed class FieldPanel(
    MapFrame frame, string title, ReadOnlyMemory<double> nodal, ColourScale scale, ObservedMesh? observed) : IPanel
{
    /// <summary>Whether there are values only on the observed cells or facets, or as <see cref="Spots"/>.</summary>
    public bool IsMeasured { get; init; }

    /// <summary>Values at sensors.</summary>
    public IReadOnlyList<(Position Place, double Value)> Spots { get; init; } = [];

    public OxySize Size => new(frame.Size.Width + scale.Width + 8, Math.Max(frame.Size.Height, MapFrame.TitleHeight + BarHeight + 22));

    /// <summary>The bar of a flat mesh is taller than the mesh, to hold its labels.</summary>
    private double BarHeight => Math.Max(frame.Area.Height, 110);

    public IEnumerable<Shape> Draw(ScreenPoint corner)
    {
        var values = frame.Section.Sample(nodal.Span);
        var measured = IsMeasured ? frame.Section.Triangles(observed?.Cells ?? [], observed?.Facets ?? []).ToHashSet() : null;
        var (shapes, layers) = (new List<Shape>(), frame.Layers);
        foreach (var layer in layers)
        {
            List<Fill> fills = measured is null
                ? [.. Contours(corner, layer, values)]
                : [MeshPanel.Ground(frame, corner, layer), .. Contours(corner, [.. layer.Where(measured.Contains)], values)];
            shapes.AddRange(MeshPanel.Seamless(fills, isUnderOthers: layer != layers[^1]));
        }

        shapes.Add(new Stroke(frame.Outline(corner), Style.Ink, 0.8));
        shapes.AddRange(frame.Axes(corner, title));
        if (observed is not null)
            shapes.AddRange(IsMeasured ? Measurements(corner, observed, values) : Marks(corner, observed));
        return [.. shapes, .. scale.Bar(corner.X + frame.Size.Width, frame.Box(corner).Top, BarHeight)];
    }

    private IEnumerable<Fill> Contours(ScreenPoint corner, int[] triangles, double[] values)
    {
        if (triangles.Length == 0)
            yield break;

        var border = triangles.Length == frame.Section.TriangleCount ? frame.Border : frame.Section.Border(triangles);
        var levels = new LevelSets(frame.Section, triangles, border, values);
        var lowest = scale.Band(levels.Least);
        yield return new Fill(frame.Loops(corner, border), scale.Colours[lowest]);
        for (var band = lowest + 1; band < scale.Colours.Count; band++)
            yield return new Fill(frame.Thinned(corner, levels.Above(scale.Level(band))), scale.Colours[band]);
    }

    private IEnumerable<Shape> Measurements(ScreenPoint corner, ObservedMesh domain, double[] values)
    {
        var sides = frame.Section.Sides(domain.Facets).ToList();
        var byColour = sides.GroupBy(side => scale.Of((values[side.From] + values[side.To]) / 2));
        Stroke[] lines =
            [new(frame.Lines(corner, sides), Style.Ink, 8), .. byColour.Select(set => new Stroke(frame.Lines(corner, set), set.Key, 7))];
        return [.. lines.Where(line => line.Lines.Count > 0), .. SensorMarks.Coloured(frame, corner, Spots, scale)];
    }

    /// <summary>Dark on a light halo, to show on every colour of the scale.</summary>
    private IEnumerable<Shape> Marks(ScreenPoint corner, ObservedMesh domain)
    {
        var section = frame.Section;
        var rim = section.Border(section.Triangles(domain.Cells, domain.Facets)).Except(frame.Border);
        foreach (var (lines, width) in new[] { (frame.Lines(corner, rim), 1), (frame.Lines(corner, section.Sides(domain.Facets)), 3.5) })
        {
            if (lines.Count == 0)
                continue;
            yield return new Stroke(lines, OxyColor.FromAColor(170, OxyColors.White), width + 1.4);
            yield return new Stroke(lines, Style.Ink, width);
        }

        foreach (var shape in SensorMarks.Plain(frame, corner, domain.Sensors))
            yield return shape;
    }
}
