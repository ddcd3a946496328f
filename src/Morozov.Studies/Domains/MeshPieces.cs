using Morozov.Numerics.Meshes;

namespace Morozov.Studies.Domains;

/// <summary>The connected pieces of a mesh, and the nodes that lie on top of each other.</summary>
internal sealed class MeshPieces
{
    /// <summary>Nodes that agree to this share of the mesh's extent are at one place.</summary>
    private const double Resolution = 1e-10;

    private readonly int[] _parent;

    public MeshPieces(SimplexMesh mesh)
    {
        _parent = [.. Enumerable.Range(0, mesh.NodeCount)];
        foreach (var cell in mesh.Cells)
        {
            for (var corner = 1; corner < cell.Count; corner++)
                _parent[Of(cell[corner])] = Of(cell[0]);
        }

        Count = Enumerable.Range(0, mesh.NodeCount).Count(node => Of(node) == node);

        // Only nodes on the outline can coincide without cells overlapping.
        var step = Resolution * mesh.LongestSide;
        Position Rounded(Position place) => new(Math.Round(place.X / step), Math.Round(place.Y / step), Math.Round(place.Z / step));
        Coincident = [.. mesh.Outline.SelectMany(facet => facet.ToArray()).Distinct()
            .GroupBy(node => Rounded(mesh.Nodes[node]))
            .SelectMany(place => place.Skip(1), (place, node) => (place.First(), node))];
    }

    public int Count { get; }

    public IReadOnlyList<(int Node, int Copy)> Coincident { get; }

    /// <summary>A node that stands for the piece.</summary>
    public int Of(int node)
    {
        while (_parent[node] != node)
        {
            _parent[node] = _parent[_parent[node]];
            node = _parent[node];
        }

        return node;
    }
}
