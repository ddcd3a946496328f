using System.Collections.Immutable;
using Morozov.Numerics.Meshes;
using Morozov.Reports.Drawing;
using Morozov.Studies.Domains;
using Morozov.Studies.Solving;
using OxyPlot;

namespace Morozov.Reports.Maps;

/// <summary>A mesh with sets of triangles shaded and sets of edges marked.</summary>
internal sealed class MeshPanel(
    MapFrame frame,
    string title,
    IReadOnlyList<(ImmutableArray<int> Triangles, OxyColor Colour)> regions,
    IReadOnlyList<(ImmutableArray<Edge> Edges, OxyColor Colour)> boundaries) : IPanel
{
    public const double BoundaryWidth = 3;

    /// <summary>Triangles of fewer pixels would only turn the picture grey.</summary>
    private const double LeastTriangleArea = 12;

    public OxySize Size => frame.Size;

    public bool ShowsTriangles => frame.Area.Width * frame.Area.Height >= LeastTriangleArea * frame.Mesh.TriangleCount;

    public static MeshPanel Observed(MapFrame frame, string title, ObservedMesh domain) => domain.Triangles.IsDefaultOrEmpty
        ? new(frame, title, [], [(domain.Edges, Style.Category(0))])
        : new(frame, title, [(domain.Triangles, Style.Tint(Style.Category(0), 0.5))], []);

    public IEnumerable<Shape> Draw(ScreenPoint corner)
    {
        var outline = frame.Lines(corner, frame.Outline);
        yield return new Fill(outline, Style.Tint(Style.Muted, 0.05));

        // The largest first, so that a region inside another stays in sight.
        foreach (var (triangles, colour) in regions.OrderByDescending(region => region.Triangles.Length))
            yield return new Fill(frame.Lines(corner, MeshLoops.Border(frame.Mesh, triangles)), colour);

        if (ShowsTriangles)
            yield return new Stroke(TriangleEdges(corner), OxyColor.FromAColor(90, Style.Ink), 0.4);

        yield return new Stroke(outline, Style.Ink, 0.8);
        foreach (var shape in frame.Axes(corner, title))
            yield return shape;
        foreach (var (edges, colour) in boundaries.OrderByDescending(boundary => boundary.Edges.Length))
            yield return new Stroke(frame.Lines(corner, edges), colour, BoundaryWidth);
    }

    /// <summary>Each inner edge once, chained into long lines, which halves the file.</summary>
    private List<ScreenPoint[]> TriangleEdges(ScreenPoint corner)
    {
        var sides = Enumerable.Range(0, frame.Mesh.TriangleCount).SelectMany(triangle => MeshLoops.SidesOf(frame.Mesh, triangle));
        var chains = MeshLoops.Chain([.. sides.Where(side => side.From < side.To).Select(side => (side.From, side.To))]);
        return [.. chains.Select(chain => chain.Select(node => frame.Node(corner, node)).ToArray())];
    }
}
