using System.Collections.Immutable;
using Morozov.Numerics.Meshes;

namespace Morozov.Numerics.Fem;

/// <summary>A mesh with every edge halved. The old nodes keep their numbers, and each cell's 2ᵈ children are consecutive.</summary>
internal sealed class Subdivision
{
    private readonly List<Position> _nodes;
    private readonly Dictionary<Simplex, int> _midpoints = [];

    public Subdivision(SimplexMesh coarse)
    {
        (Coarse, _nodes) = (coarse, [.. coarse.Nodes]);
        var cells = Split(coarse.Cells);
        Mesh = new SimplexMesh([.. _nodes], cells, [], []);
    }

    public SimplexMesh Coarse { get; }

    public SimplexMesh Mesh { get; }

    /// <summary>The ends of the edge that each new node halves, in the order of those nodes.</summary>
    public List<(int First, int Second)> Parents { get; } = [];

    /// <summary>Each halving adds a node on every edge. In 3D Euler's formula counts those, to within the holes of the mesh.</summary>
    public static double NodesAfter(SimplexMesh mesh, int halvings)
    {
        (double nodes, double cells, double outline) = (mesh.NodeCount, mesh.CellCount, mesh.Outline.Length);
        for (var k = 0; k < halvings; k++)
        {
            var facets = (((mesh.Dimension + 1) * cells) + outline) / 2;
            nodes += mesh.Dimension switch { 1 => cells, 2 => facets, _ => nodes + facets - cells - 1 };
            (cells, outline) = (cells * (1 << mesh.Dimension), outline * (1 << (mesh.Dimension - 1)));
        }

        return nodes;
    }

    /// <summary>The children of some cells or facets. Those of facets are facets: their nodes ascend.</summary>
    public ImmutableArray<Simplex> Children(IReadOnlyList<Simplex> simplices) => simplices.Count > 0 && simplices[0].Count > Mesh.Dimension
        ? Split(simplices)
        : [.. Split(simplices).Select(facet => Simplex.Sorted(facet.ToArray()))];

    private ImmutableArray<Simplex> Split(IReadOnlyList<Simplex> simplices) => [.. simplices.SelectMany(Split)];

    private Simplex[] Split(Simplex parent)
    {
        int At(int i, int j) => i == j ? parent[i] : Midpoint(parent[i], parent[j]);
        var corners = Enumerable.Range(0, parent.Count).ToArray();
        var tips = corners.Select(i => new Simplex([.. corners.Select(j => At(i, j))]));
        if (parent.Count < 4)
            return parent.Count == 3 ? [.. tips, new Simplex(At(0, 1), At(1, 2), At(2, 0))] : [.. tips];

        // The octahedron that is left is cut round its shortest diagonal, which keeps the children from flattening.
        (int A, int B, int C, int D)[] pairings = [(0, 1, 2, 3), (0, 2, 1, 3), (0, 3, 1, 2)];
        var (a, b, c, d) = pairings.MinBy(p => (At(p.A, p.B), At(p.C, p.D)) is var (from, to) ? (_nodes[from] - _nodes[to]).Length : 0);
        int[] ring = [At(a, c), At(a, d), At(b, d), At(b, c)];
        return [.. tips, .. corners.Select(i => new Simplex(At(a, b), At(c, d), ring[i], ring[(i + 1) % 4]))];
    }

    private int Midpoint(int a, int b)
    {
        if (_midpoints.TryAdd(Simplex.Sorted(a, b), _nodes.Count))
        {
            _nodes.Add(0.5 * (_nodes[a] + _nodes[b]));
            Parents.Add((a, b));
        }

        return _midpoints[Simplex.Sorted(a, b)];
    }
}
