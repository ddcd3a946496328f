using Morozov.Numerics.Meshes;
using Morozov.Reports.Drawing;
using Morozov.Reports.Maps.Sections;
using Morozov.Reports.Text;
using OxyPlot;

namespace Morozov.Reports.Maps;

/// <summary>A picture of a mesh with its regions and boundaries, and a key to them.</summary>
public static class MeshFigure
{
    private const double Extent = 520;
    private const double SolidExtent = 340;
    private const int MostEntries = 12;

    public static Figure Draw(SimplexMesh mesh, string title, SolidView? solid = null)
    {
        solid ??= new SolidView();
        solid.Check(mesh);

        // On a solid both kinds of group are areas, so they cannot share colours.
        var shift = mesh.Dimension == 3 ? mesh.Regions.Length : 0;
        var regions = mesh.Regions.Select((region, index) => (region.Cells, Colour: Style.Tint(Style.Category(index), 0.35))).ToList();
        var boundaries = mesh.Boundaries.Select((boundary, index) => (boundary.Facets, Colour: Style.Category(shift + index))).ToList();
        List<MeshPanel> panels = [.. Frames(mesh, solid).Select(view => new MeshPanel(view.Frame, view.Title, regions, boundaries))];

        LegendEntry Key(string name, OxyColor colour) => mesh.Dimension == 3
            ? LegendEntry.Area(name, MeshPanel.FaceColour(colour))
            : LegendEntry.Line(name, colour, MeshPanel.BoundaryWidth);
        var regionKeys = mesh.Regions.Select(
            (region, index) => LegendEntry.Area(Name("region", region.Number, region.Name), regions[index].Colour));
        var boundaryKeys = mesh.Boundaries.Select(
            (boundary, index) => Key(Name("boundary", boundary.Number, boundary.Name), boundaries[index].Colour));
        var legend = new LegendPanel([.. First([.. regionKeys]), .. First([.. boundaryKeys])], MapFrame.TitleHeight);

        var words = MeshWords.For(mesh.Dimension);
        var cells = $"{NumberText.Whole(mesh.CellCount)} {(mesh.CellCount == 1 ? words.Cell : words.Cells)}";
        var size = $"{NumberText.Count(mesh.NodeCount, "node")}, {cells}{(panels[0].ShowsCells ? "" : " (too fine to draw)")}";
        IPanel[][] rows = [.. panels.Append<IPanel>(legend).Chunk(2)];
        return Sheet.Titled([RichText.Plain(title), size], replacement: null, rows);
    }

    private static (MapFrame Frame, string Title)[] Frames(SimplexMesh mesh, SolidView solid)
    {
        if (mesh.Dimension == 1)
            return [(new MapFrame(new LineSection(mesh, []), new OxySize(Extent, 40)), "")];
        if (mesh.Dimension == 2)
            return [(new MapFrame(mesh, Extent), "")];

        var (view, slice) = (solid.From ?? Viewpoint.Facing(mesh, []), new SliceSection(mesh, solid.Slice ?? new SlicePlane()));
        return
        [
            (new SurfaceFrame(mesh, view, SolidExtent), "surface"),
            (new SurfaceFrame(mesh, view.Opposite, SolidExtent), "from the opposite side"),
            (new MapFrame(slice, SolidExtent), $"slice at {slice.Name}"),
        ];
    }

    private static string Name(string kind, int number, string? name) =>
        name is null ? $"{kind} {number}" : $"{kind} {number}: {RichText.Plain(name, 40)}";

    private static List<LegendEntry> First(List<LegendEntry> entries) => entries.Count <= MostEntries
        ? entries
        : [.. entries.Take(MostEntries - 1), LegendEntry.Note($"… and {NumberText.Whole(entries.Count - MostEntries + 1)} more")];
}
