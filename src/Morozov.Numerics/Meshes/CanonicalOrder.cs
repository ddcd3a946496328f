using System.Collections.Immutable;

namespace Morozov.Numerics.Meshes;

/// <summary>
/// Numbers cells and nodes by a breadth-first walk from an extreme facet of the outline, and drops unused nodes.
/// Noise is drawn by node index, so one mesh must get one numbering in every file format. Coordinates choose only where
/// the walk starts; a sort by position would change with their last digits. A line is numbered from left to right.
/// </summary>
internal sealed class CanonicalOrder
{
    /// <summary>A direction to which no drawn line is likely to be perpendicular, so that the extreme facet is unique.</summary>
    public static readonly Position Slant = new(0.5403023058681398, 0.8414709848078965, 0.3678794411714423);

    /// <summary>The sides of a triangle and of a tetrahedron: a facet's corners and then the apex, in positive orientation.</summary>
    private static readonly int[][] TriangleSides = [[0, 1, 2], [1, 2, 0], [2, 0, 1]];
    private static readonly int[][] TetrahedronSides = [[0, 1, 2, 3], [1, 0, 3, 2], [2, 1, 3, 0], [0, 2, 3, 1]];

    private readonly Position[] _nodes;
    private readonly Simplex[] _cells;
    private readonly int[] _neighbours;
    private readonly int[] _newNode;
    private readonly int[] _newCell;

    /// <summary>The cells in their new order, each with its old nodes in the order in which the walk met them.</summary>
    private readonly List<(int Cell, Simplex Corners)> _walk;

    /// <param name="nodes">The places of the nodes.</param>
    /// <param name="cells">Cells in positive orientation.</param>
    /// <param name="neighbours">As in <see cref="MeshTopology.Neighbours"/>.</param>
    public CanonicalOrder(Position[] nodes, Simplex[] cells, int[] neighbours)
    {
        (_nodes, _cells, _neighbours) = (nodes, cells, neighbours);
        (_newNode, _newCell, _walk) = (new int[nodes.Length], new int[cells.Length], new(cells.Length));
        Array.Fill(_newNode, -1);
        Array.Fill(_newCell, -1);
        if (cells[0].Count == 2)
        {
            foreach (var cell in Enumerable.Range(0, cells.Length).OrderBy(cell => nodes[cells[cell][0]].X))
                Reach(cell, cells[cell]);
        }
        else
        {
            Walk(cells[0].Count == 3 ? TriangleSides : TetrahedronSides);
        }

        var places = ImmutableArray.CreateBuilder<Position>();
        foreach (var (_, corners) in _walk)
        {
            for (var corner = 0; corner < corners.Count; corner++)
            {
                if (_newNode[corners[corner]] >= 0)
                    continue;
                _newNode[corners[corner]] = places.Count;
                places.Add(nodes[corners[corner]]);
            }
        }

        Nodes = places.DrainToImmutable();
        Cells = [.. _walk.Select(step => step.Corners.Renumbered(_newNode))];
    }

    public ImmutableArray<Position> Nodes { get; }

    public ImmutableArray<Simplex> Cells { get; }

    /// <summary>The new indices of some cells, ascending and each once.</summary>
    public ImmutableArray<int> CellsOf(IEnumerable<int> old) => [.. old.Select(cell => _newCell[cell]).Distinct().Order()];

    /// <summary>Facets in the new numbering, ascending and each once.</summary>
    public ImmutableArray<Simplex> FacetsOf(IEnumerable<Simplex> old) =>
        [.. old.Select(facet => Simplex.Sorted(facet.Renumbered(_newNode).ToArray())).Distinct().Order(Simplex.Ascending)];

    private void Walk(int[][] sides)
    {
        var count = sides.Length;
        Span<int> next = stackalloc int[count];
        foreach (var (start, startCorners) in OutlineSides(sides).OrderBy(side => Height(side.Corners)))
        {
            var visited = _walk.Count;
            if (_newCell[start] < 0)
                Reach(start, startCorners);
            for (; visited < _walk.Count; visited++)
            {
                var (cell, corners) = _walk[visited];
                foreach (var side in sides)
                {
                    var neighbour = _neighbours[(count * cell) + _cells[cell].CornerOf(corners[side[^1]])];
                    if (neighbour == MeshTopology.NoNeighbour || _newCell[neighbour] >= 0)
                        continue;

                    // Seen from the neighbour, the facet runs the other way round.
                    for (var i = 0; i < count - 1; i++)
                        next[i] = corners[side[i < 2 ? 1 - i : i]];
                    next[^1] = _cells[neighbour][_cells[neighbour].CornerOpposite(new Simplex(next[..^1]))];
                    Reach(neighbour, new Simplex(next));
                }
            }
        }
    }

    /// <summary>Each way to enter the mesh. A triangular facet can be entered at any of its corners.</summary>
    private IEnumerable<(int Cell, Simplex Corners)> OutlineSides(int[][] sides)
    {
        for (var cell = 0; cell < _cells.Length; cell++)
        {
            foreach (var side in sides)
            {
                if (_neighbours[(sides.Length * cell) + side[^1]] != MeshTopology.NoNeighbour)
                    continue;
                var corners = new Simplex(side).Renumbered(_cells[cell].ToArray());
                yield return (cell, corners);
                for (var turn = 1; side.Length == 4 && turn < 3; turn++)
                    yield return (cell, corners = new Simplex(corners[1], corners[2], corners[0], corners[3]));
            }
        }
    }

    /// <summary>Weighs the corners of the entry facet unequally, so that their order counts.</summary>
    private double Height(Simplex corners)
    {
        double height = 0;
        for (var corner = 0; corner < corners.Count - 1; corner++)
            height = (2 * height) + Slant.Dot(_nodes[corners[corner]]);
        return height;
    }

    private void Reach(int cell, Simplex corners)
    {
        _newCell[cell] = _walk.Count;
        _walk.Add((cell, corners));
    }
}
