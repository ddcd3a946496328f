using Morozov.Numerics.Meshes;
using Morozov.Reports.Drawing;
using Morozov.Reports.Text;
using OxyPlot;

namespace Morozov.Reports.Maps;

/// <summary>A picture of a mesh with its regions and boundaries, and a key to them.</summary>
public static class MeshFigure
{
    private const double Extent = 520;
    private const int MostEntries = 12;

    public static Figure Draw(TriangleMesh mesh, string title)
    {
        var regions = mesh.Regions.Select((region, index) => (region.Triangles, Colour: Style.Tint(Style.Category(index), 0.35))).ToList();
        var boundaries = mesh.Boundaries.Select((boundary, index) => (boundary.Edges, Colour: Style.Category(index))).ToList();
        var panel = new MeshPanel(new MapFrame(mesh, Extent), "", regions, boundaries);

        var regionKeys = mesh.Regions.Select(
            (region, index) => LegendEntry.Area(Name("region", region.Number, region.Name), regions[index].Colour));
        var boundaryKeys = mesh.Boundaries.Select((boundary, index) =>
            LegendEntry.Line(Name("boundary", boundary.Number, boundary.Name), boundaries[index].Colour, MeshPanel.BoundaryWidth));
        var legend = new LegendPanel([.. First([.. regionKeys]), .. First([.. boundaryKeys])], MapFrame.TitleHeight);

        var size = $"{NumberText.Count(mesh.NodeCount, "node")}, {NumberText.Count(mesh.TriangleCount, "triangle")}";
        return Sheet.Titled(
            [RichText.Plain(title), panel.ShowsTriangles ? size : $"{size} (too fine to draw)"], replacement: null, [panel, legend]);
    }

    private static string Name(string kind, int number, string? name) =>
        name is null ? $"{kind} {number}" : $"{kind} {number}: {RichText.Plain(name, 40)}";

    private static List<LegendEntry> First(List<LegendEntry> entries) => entries.Count <= MostEntries
        ? entries
        : [.. entries.Take(MostEntries - 1), LegendEntry.Note($"… and {NumberText.Whole(entries.Count - MostEntries + 1)} more")];
}
