using Morozov.Numerics.Meshes;

namespace Morozov.Studies.Domains;

/// <summary>The connected pieces of a mesh, and the nodes that lie on top of each other.</summary>
internal sealed class MeshPieces
{
    /// <summary>Nodes that agree to this share of the mesh's extent are at one place.</summary>
    private const double Resolution = 1e-10;

    private readonly int[] _parent;

    public MeshPieces(TriangleMesh mesh)
    {
        _parent = [.. Enumerable.Range(0, mesh.NodeCount)];
        for (var i = 0; i < mesh.Corners.Length; i++)
            _parent[Of(mesh.Corners[i])] = Of(mesh.Corners[i - (i % 3)]);
        Count = Enumerable.Range(0, mesh.NodeCount).Count(node => Of(node) == node);

        // Only nodes on the outline can coincide without triangles overlapping.
        var cell = Resolution * Math.Max(mesh.X.Max() - mesh.X.Min(), mesh.Y.Max() - mesh.Y.Min());
        Coincident = [.. mesh.Outline.SelectMany(edge => new[] { edge.A, edge.B }).Distinct()
            .GroupBy(node => (Math.Round(mesh.X[node] / cell), Math.Round(mesh.Y[node] / cell)))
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
