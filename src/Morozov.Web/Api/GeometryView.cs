using Morozov.Numerics.Meshes;
using Morozov.Reports.Maps.Sections;
using Morozov.Studies.Posing;

namespace Morozov.Web.Api;

/// <summary>A part for drawing: its regions, its boundaries with what is known on them, and what is observed.</summary>
/// <param name="Section">The mesh in 2D, a bar in 1D, and a slice in 3D.</param>
/// <param name="Surface">Null below 3D.</param>
internal sealed record GeometryView(
    int Dimension, int Nodes, string? Unit, SectionShape Section, SurfaceShape? Surface, IReadOnlyList<GroupView> Regions,
    IReadOnlyList<GroupView> Boundaries, IReadOnlyList<SensorPlace> Sensors)
{
    public static GeometryView Of(PartGeometry part)
    {
        var (domain, mesh) = (part.Domain, part.Domain.Mesh);
        Section section = mesh.Dimension switch
        {
            1 => new LineSection(mesh, [], domain.Unit),
            2 => new PlaneSection(mesh, domain.Unit),
            _ => new SliceSection(mesh, new SlicePlane(), domain.Unit),
        };
        List<Face> faces = mesh.Dimension == 3 ? [.. Reports.Maps.Sections.Surface.Of(mesh)] : [];
        var regions = mesh.Regions.Where(region => !region.Cells.IsEmpty).Select(region => new GroupView(
            region.Name ?? $"region {region.Number}", null, [.. section.Triangles(region.Cells, [])], [], Among(faces, region.Cells, [])));
        var boundaries = part.Boundaries.Where(boundary => !boundary.Facets.IsEmpty).Select(boundary => new GroupView(
            boundary.Name, boundary.Condition, [], SectionView.Pairs(section.Sides(boundary.Facets)), Among(faces, [], boundary.Facets)));
        return new GeometryView(
            mesh.Dimension, mesh.NodeCount, domain.Unit, SectionShape.Of(domain, section), faces.Count > 0 ? SurfaceOf(part, faces) : null,
            [.. regions], [.. boundaries],
            [.. domain.Sensors.Select(sensor => new SensorPlace(sensor.Name, sensor.Place.X, sensor.Place.Y, sensor.Place.Z))]);
    }

    /// <summary>The indices of the faces that belong to some cells or are some facets.</summary>
    public static int[] Among(List<Face> faces, IEnumerable<int> cells, IEnumerable<Simplex> facets)
    {
        var (inCells, inFacets) = (cells.ToHashSet(), facets.ToHashSet());
        return [.. Enumerable.Range(0, faces.Count).Where(i => inCells.Contains(faces[i].Cell) || inFacets.Contains(faces[i].Facet))];
    }

    private static SurfaceShape SurfaceOf(PartGeometry part, List<Face> faces)
    {
        var (domain, mesh) = (part.Domain, part.Domain.Mesh);
        int[] corners = [.. faces.SelectMany(face => new[] { face.A, face.B, face.C })];
        var places = corners.Distinct().Index().ToDictionary(node => node.Item, node => node.Index);
        double[] Along(int axis) => [.. corners.Distinct().Select(node => mesh.Nodes[node][axis])];
        return new SurfaceShape(
            Along(0), Along(1), Along(2), Array.ConvertAll(corners, node => places[node]), Among(faces, domain.Cells, domain.Facets),
            Viewpoint.Facing(mesh, domain.Facets));
    }
}

/// <summary>The outside of a solid, with only the nodes that lie on it.</summary>
internal sealed record SurfaceShape(
    IReadOnlyList<double> X, IReadOnlyList<double> Y, IReadOnlyList<double> Z, IReadOnlyList<int> Triangles,
    IReadOnlyList<int> ObservedTriangles, Viewpoint View);

/// <summary>A region or a boundary.</summary>
/// <param name="Triangles">Those of the section that show it.</param>
/// <param name="Sides">Pairs of the section's points.</param>
/// <param name="Faces">Triangles of the surface.</param>
internal sealed record GroupView(
    string? Name, ConditionKind? Condition, IReadOnlyList<int> Triangles, IReadOnlyList<int> Sides, IReadOnlyList<int> Faces);

internal sealed record SensorPlace(string Name, double X, double Y, double Z);
