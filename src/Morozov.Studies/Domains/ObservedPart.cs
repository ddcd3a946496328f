using Morozov.Numerics;
using Morozov.Numerics.Meshes;
using Morozov.Studies.Inputs.Sampling;
using Morozov.Studies.Solving;

namespace Morozov.Studies.Domains;

/// <summary>Picks the observed triangles or edges of a mesh, and checks that they can determine a solution on all of it.</summary>
internal static class ObservedPart
{
    private const string SaveAllAdvice =
        "Gmsh empties every group when it saves format 2.2 with Mesh.SaveAll: turn that off, or save format 4.1.";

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

        CheckPieces(mesh, triangles.Select(triangle => mesh.Corners[3 * triangle]), fileName);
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

        CheckPieces(mesh, edges.Select(edge => edge.A), fileName);
        return new ObservedMesh(mesh, [], [.. mesh.Outline.Where(edges.Contains)]);
    }

    /// <summary>Duplicate nodes within one piece are a slit, which may be meant; between pieces they are a seam left open.</summary>
    private static void CheckPieces(TriangleMesh mesh, IEnumerable<int> observedNodes, string? fileName)
    {
        const string JoinAdvice = "In Gmsh, let surfaces share their curves, or join them with BooleanFragments or Coherence.";
        var pieces = new MeshPieces(mesh.Simplices);
        foreach (var (node, copy) in pieces.Coincident)
        {
            if (pieces.Of(node) == pieces.Of(copy))
                continue;
            var problem = $"two parts of the mesh touch at {Place.Of(mesh, node)} but have duplicate nodes, so they are not connected";
            throw new InputException($"{problem}. {JoinAdvice}", fileName);
        }

        var seen = observedNodes.Select(pieces.Of).ToHashSet();
        if (seen.Count < pieces.Count)
        {
            var unseen = Place.Of(mesh, Enumerable.Range(0, mesh.NodeCount).First(node => !seen.Contains(pieces.Of(node))));
            throw new InputException(
                $"the mesh has {pieces.Count} pieces that are not connected, and nothing is observed in the one at {unseen}, "
                + $"so the data say nothing about it. Observe a part of it, remove it, or connect it. {JoinAdvice}",
                fileName);
        }
    }

    private static GroupLabel Label(MeshRegion region) => new(region.Number, region.Name);

    private static GroupLabel Label(MeshBoundary boundary) => new(boundary.Number, boundary.Name);

    private static List<GroupLabel> RegionLabels(TriangleMesh mesh) => [.. mesh.Regions.Select(Label)];

    private static List<GroupLabel> BoundaryLabels(TriangleMesh mesh) => [.. mesh.Boundaries.Select(Label)];
}
