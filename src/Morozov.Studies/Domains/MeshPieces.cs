using System.Runtime.CompilerServices;
using Morozov.Numerics.Meshes;

namespace Morozov.Studies.Domains;

/// <summary>The connected pieces of a mesh, and the nodes that lie on top of each other.</summary>
internal sealed class MeshPieces
{
    /// <summary>Nodes that agree to this share of the mesh's extent are at one place.</summary>
    private const double Resolution = 1e-10;

    private static readonly ConditionalWeakTable<SimplexMesh, MeshPieces> OfMeshes = [];

    private readonly DisjointSets _pieces;

    public MeshPieces(SimplexMesh mesh)
    {
        _pieces = new DisjointSets(mesh.NodeCount);
        foreach (var cell in mesh.Cells)
        {
            for (var corner = 1; corner < cell.Count; corner++)
                _pieces.Join(cell[0], cell[corner]);
        }

        Count = Enumerable.Range(0, mesh.NodeCount).Count(node => Of(node) == node);

        // Only nodes on the outline can coincide without cells overlapping.
        var step = Resolution * mesh.LongestSide;
        Position Rounded(Position place) => new(Math.Round(place.X / step), Math.Round(place.Y / step), Math.Round(place.Z / step));
        var outline = mesh.Outline.SelectMany(facet => facet.ToArray()).Distinct().ToList();
        DuplicateNodes = outline.Count - outline.DistinctBy(node => Rounded(mesh.Nodes[node])).Count();
    }

    public int Count { get; }

    public int DuplicateNodes { get; }

    /// <summary>A node that stands for the piece.</summary>
    public int Of(int node) => _pieces.Of(node);

    /// <summary>Those that all who ask of one mesh share.</summary>
    public static MeshPieces For(SimplexMesh mesh) => OfMeshes.GetValue(mesh, own => new MeshPieces(own));
}
