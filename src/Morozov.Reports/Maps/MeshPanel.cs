using System.Collections.Immutable;
using Morozov.Numerics.Meshes;
using Morozov.Reports.Drawing;
using Morozov.Studies.Domains;
using OxyPlot;

namespace Morozov.Reports.Maps;

/// <summary>A mesh with sets of cells shaded and sets of facets marked.</summary>
internal sealed class MeshPanel(
    MapFrame frame,
    string title,
    IReadOnlyList<(ImmutableArray<int> Cells, OxyColor Colour)> regions,
    IReadOnlyList<(ImmutableArray<Simplex> Facets, OxyColor Colour)> boundaries) : IPanel
{
    public const double BoundaryWidth = 3;

    /// <summary>Triangles of fewer pixels would only turn the picture grey.</summary>
    private const double LeastTriangleArea = 12;

    /// <summary>Opacities, out of 255.</summary>
    private const double DarkestShadow = 130, ShadowStep = 6;

    public IReadOnlyList<Sensor> Sensors { get; init; } = [];

    public OxySize Size => frame.Size;

    public bool ShowsCells => frame.Area.Width * frame.Area.Height >= LeastTriangleArea * frame.Section.TriangleCount;

    public static MeshPanel Observed(MapFrame frame, string title, ObservedMesh domain) =>
        new(frame, title, [(domain.Cells, Style.Tint(Style.Category(0), 0.5))], [(domain.Facets, Style.Category(0))])
        {
            Sensors = domain.Sensors,
        };

    /// <summary>The colour of a boundary where it shows as faces, and not as a line.</summary>
    public static OxyColor FaceColour(OxyColor colour) => Style.Tint(colour, 0.7);

    public static Fill Ground(MapFrame frame, ScreenPoint corner, int[] triangles) =>
        new(frame.Loops(corner, frame.Section.Border(triangles)), Style.Tint(Style.Muted, 0.05));

    /// <summary>Fills that only meet let the paper show between them, so those of a lower layer reach a little further.</summary>
    public static IEnumerable<Shape> Seamless(IEnumerable<Fill> fills, bool isUnderOthers) => fills.Where(fill => fill.Loops.Count > 0)
        .SelectMany(fill => isUnderOthers ? [fill, new Stroke(fill.Loops, fill.Colour, 1)] : new Shape[] { fill });

    public IEnumerable<Shape> Draw(ScreenPoint corner)
    {
        // The largest first, so that a group inside another stays in sight.
        var (section, layers) = (frame.Section, frame.Layers);
        var marked = boundaries.OrderByDescending(boundary => boundary.Facets.Length).ToList();
        var shaded = regions.OrderByDescending(region => region.Cells.Length)
            .Select(region => (Triangles: section.Triangles(region.Cells, []).ToHashSet(), region.Colour))
            .Concat(marked.Select(group => (Triangles: section.Triangles([], group.Facets).ToHashSet(), Colour: FaceColour(group.Colour))))
            .Where(group => group.Triangles.Count > 0).ToList();
        IEnumerable<Fill> Fills(int[] layer) => shaded
            .Select(group => new Fill(frame.Loops(corner, section.Border(layer.Where(group.Triangles.Contains))), group.Colour))
            .Prepend(Ground(frame, corner, layer));

        List<Shape> shapes = [.. layers.SelectMany(layer => Seamless(Fills(layer), layer != layers[^1]).Concat(Shadows(corner, layer)))];
        if (ShowsCells)
            shapes.Add(new Stroke(frame.Lines(corner, section.Wires()), OxyColor.FromAColor(90, Style.Ink), 0.4));
        var lines = marked.Select(group => new Stroke(frame.Lines(corner, section.Sides(group.Facets)), group.Colour, BoundaryWidth));
        return
        [
            .. shapes, new Stroke(frame.Outline(corner), Style.Ink, 0.8), .. frame.Axes(corner, title),
            .. lines.Where(line => line.Lines.Count > 0),
            .. SensorMarks.Plain(frame, corner, Sensors), .. SensorMarks.Names(frame, corner, Sensors),
        ];
    }

    /// <summary>Shows the shape of a solid. A field gets none, since it would change the colours that stand for values.</summary>
    private IEnumerable<Fill> Shadows(ScreenPoint corner, int[] triangles) => triangles
        .GroupBy(triangle => (byte)(ShadowStep * (int)(DarkestShadow * frame.Section.Shade(triangle) / ShadowStep)))
        .Where(set => set.Key > 0)
        .Select(set => new Fill(frame.Loops(corner, frame.Section.Border(set)), OxyColor.FromAColor(set.Key, Style.Ink)))
        .Where(fill => fill.Loops.Count > 0);
}
