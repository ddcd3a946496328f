namespace Morozov.Numerics.Meshes;

/// <summary>The adjacency of cells that have been checked to form a mesh.</summary>
internal sealed class MeshTopology
{
    public const int NoNeighbour = -1;

    /// <summary>Below this height, as a share of the longest edge, a cell's stiffness matrix is rounding error.</summary>
    private const double FlatnessLimit = 1e-12;

    /// <summary>Beyond this size, or below its inverse, products of lengths leave the range of a double.</summary>
    private const double LargestLength = 1e30;

    private readonly Position[] _nodes;
    private readonly int _dimension;
    private readonly List<Simplex> _facets = [];

    /// <summary>Gives every cell a positive orientation, in place.</summary>
    /// <param name="nodes">The places of the nodes.</param>
    /// <param name="cells">Cells of one dimension, with valid node indices.</param>
    /// <param name="fault">Makes the exception for a cell and what is wrong with it.</param>
    public MeshTopology(Position[] nodes, Simplex[] cells, Func<int, string, Exception> fault)
    {
        (_nodes, _dimension) = (nodes, cells[0].Count - 1);
        for (var cell = 0; cell < cells.Length; cell++)
        {
            if (Orient(ref cells[cell]) is { } problem)
                throw fault(cell, problem);
        }

        var corners = _dimension + 1;
        Neighbours = new int[cells.Length * corners];
        Array.Fill(Neighbours, NoNeighbour);
        (int Cell, Simplex Facet)? overlap = null;
        var latest = 0;
        foreach (var (facet, first, second) in Adjacency.Of(cells, nodes.Length))
        {
            if (_facets.Count > 0 && _facets[^1] == facet)
                throw fault(Math.Max(latest, first), $"more than two {Words.Cells} share {Describe(facet)}. {Remedy}");
            if (overlap is not null)
                break;
            _facets.Add(facet);
            if (second < 0)
                continue;

            latest = Math.Max(first, second);
            var (apex, otherApex) = (cells[first].CornerOpposite(facet), cells[second].CornerOpposite(facet));
            (Neighbours[(corners * first) + apex], Neighbours[(corners * second) + otherApex]) = (second, first);
            if (SideOf(cells[first], apex) == SideOf(cells[second], otherApex))
                overlap = (latest, facet);
        }

        if (overlap is { } found)
            throw fault(found.Cell, $"two {Words.Cells} overlap along {Describe(found.Facet)}. {Remedy}");
    }

    /// <summary>For each corner of each cell, the cell beyond the opposite facet; <see cref="NoNeighbour"/> on the outline.</summary>
    public int[] Neighbours { get; }

    private MeshWords Words => MeshWords.For(_dimension);

    private string Remedy => $"Mesh each part of the {(_dimension == 2 ? "plane" : "domain")} once.";

    public bool Contains(Simplex facet) => _facets.BinarySearch(facet, Simplex.Ascending) >= 0;

    /// <summary>On which side of a facet its cell lies: the parity of the permutation to the sorted facet followed by the apex.</summary>
    private static int SideOf(Simplex cell, int apex)
    {
        var swaps = 0;
        for (var i = 0; i < cell.Count; i++)
        {
            swaps += cell[i] > cell[apex] ? 1 : 0;
            for (var j = 0; j < i; j++)
                swaps += cell[j] > cell[i] ? 1 : 0;
        }

        return swaps % 2;
    }

    private string? Orient(ref Simplex cell)
    {
        double longest = 0;
        for (var i = 1; i <= _dimension; i++)
        {
            for (var j = 0; j < i; j++)
                longest = Math.Max(longest, (_nodes[cell[i]] - _nodes[cell[j]]).Length);
        }

        if (longest is not (0 or (> 1 / LargestLength and < LargestLength)))
            return $"the {Words.Cell} {Corners(cell)} is too large or too small to compute with. Check the coordinates and their unit.";

        var origin = _nodes[cell[0]];
        var (determinant, scale) = _dimension switch
        {
            1 => (_nodes[cell[1]].X - origin.X, Math.Max(Math.Abs(origin.X), longest)),
            2 => ((_nodes[cell[1]] - origin).Cross(_nodes[cell[2]] - origin).Z, longest * longest),
            _ => ((_nodes[cell[1]] - origin).Cross(_nodes[cell[2]] - origin).Dot(_nodes[cell[3]] - origin), longest * longest * longest),
        };
        if (Math.Abs(determinant) <= FlatnessLimit * scale)
        {
            return $"the {Words.Cell} {Corners(cell)} is degenerate: it has no {Words.Measure}. "
                + "Mesh the domain again, or save it with more digits.";
        }

        if (determinant < 0)
            cell = cell.Mirrored();
        return null;
    }

    private string Corners(Simplex simplex) => string.Join(", ", simplex.ToArray().Select(node => _nodes[node].ToString(_dimension)));

    private string Describe(Simplex facet) => _dimension == 2
        ? $"the edge from {_nodes[facet[0]].ToString(2)} to {_nodes[facet[1]].ToString(2)}"
        : $"the {Words.Facet} {Corners(facet)}";
}
