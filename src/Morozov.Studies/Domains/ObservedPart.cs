using Morozov.Numerics;
using Morozov.Numerics.Meshes;
using Morozov.Studies.Solving;

namespace Morozov.Studies.Domains;

/// <summary>Picks the observed triangles or edges of a mesh, and checks that they can determine a solution on all of it.</summary>
internal static class ObservedPart
{
    private const string SaveAllAdvice = "Gmsh empties every group when it saves format 2.2 with Mesh.SaveAll: turn that off, or save format 4.1.";

    public static ObservedMesh InRegions(TriangleMesh mesh, string? observed, string fileName)
    {
        var selected = GroupSelection.Select(observed, RegionLabels(mesh), GroupKind.Region, BoundaryLabels(mesh), fileName);
        var triangles = new SortedSet<int>();
        foreach (var region in mesh.Regions.Where(region => selected.Contains(Label(region))))
        {
            if (region.Triangles.IsEmpty)
                throw new InputException($"region {Label(region)} has no triangles. {SaveAllAdvice}", fileName);
            triangles.UnionWith(region.Triangles);
        }

        return new ObservedMesh(mesh, [.. triangles], []);
    }

    public static ObservedMesh OnBoundary(TriangleMesh mesh, string? observed, string? fileName)
    {
        var kind = fileName is null ? GroupKind.Side : GroupKind.Boundary;
        var selected = GroupSelection.Select(observed, BoundaryLabels(mesh), kind, RegionLabels(mesh), fileName);
        var outline = mesh.Outline.ToHashSet();
        var edges = new HashSet<Edge>();
        foreach (var boundary in mesh.Boundaries.Where(boundary => selected.Contains(Label(boundary))))
        {
            if (boundary.Edges.IsEmpty)
                throw new InputException($"boundary {Label(boundary)} has no edge of a triangle. {SaveAllAdvice}", fileName);
            if (boundary.Edges.Count(edge => !outline.Contains(edge)) is > 0 and var inner)
            {
                throw new InputException(
                    $"{inner} of the {boundary.Edges.Length} edges of boundary {Label(boundary)} lie inside the mesh. "
                    + "The cauchy problem observes a part of the outline; choose a boundary that lies on it.",
                    fileName);
            }

            edges.UnionWith(boundary.Edges);
        }

        return new ObservedMesh(mesh, [], [.. mesh.Outline.Where(edges.Contains)]);
    }

    private static GroupLabel Label(MeshRegion region) => new(region.Number, region.Name);

    private static GroupLabel Label(MeshBoundary boundary) => new(boundary.Number, boundary.Name);

    private static List<GroupLabel> RegionLabels(TriangleMesh mesh) => [.. mesh.Regions.Select(Label)];

    private static List<GroupLabel> BoundaryLabels(TriangleMesh mesh) => [.. mesh.Boundaries.Select(Label)];
}
