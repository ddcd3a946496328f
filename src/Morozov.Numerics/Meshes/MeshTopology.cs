namespace Morozov.Numerics.Meshes;

/// <summary>The adjacency of triangles that have been checked to form a plane mesh.</summary>
internal sealed class MeshTopology
{
    /// <summary>Below this height, as a share of the longest side, a triangle's stiffness matrix is rounding error.</summary>
    private const double FlatnessLimit = 1e-12;

    /// <summary>Beyond this size, or below its inverse, products of lengths leave the range of a double.</summary>
    private const double LargestLength = 1e30;

    private readonly long[] _edges;

    /// <summary>Turns clockwise triangles round, in place.</summary>
    /// <param name="x">The nodes' abscissas.</param>
    /// <param name="y">The nodes' ordinates.</param>
    /// <param name="corners">Three valid node indices for each triangle.</param>
    /// <param name="fault">Makes the exception for a triangle and what is wrong with it.</param>
    public MeshTopology(double[] x, double[] y, int[] corners, Func<int, string, Exception> fault)
    {
        for (var i = 0; i < corners.Length; i += 3)
        {
            if (Orient(x, y, corners.AsSpan(i, 3)) is { } problem)
                throw fault(i / 3, problem);
        }

        (_edges, var order) = HalfEdges.Sort(corners);
        Twins = new int[corners.Length];
        Array.Fill(Twins, HalfEdges.None);
        for (var i = 1; i < order.Length; i++)
        {
            if (_edges[i] != _edges[i - 1])
                continue;
            var (first, second) = (order[i - 1], order[i]);
            var isBranched = i + 1 < order.Length && _edges[i + 1] == _edges[i];
            if (isBranched || corners[first] == corners[second])
            {
                var (from, to) = (corners[first], corners[HalfEdges.Next(first)]);
                var edge = $"the edge from {new Point(x[from], y[from])} to {new Point(x[to], y[to])}";
                var problem = isBranched ? $"more than two triangles share {edge}" : $"two triangles overlap along {edge}";
                throw fault(order[(i - 1)..(i + (isBranched ? 2 : 1))].Max() / 3, $"{problem}. Mesh each part of the plane once.");
            }

            (Twins[first], Twins[second]) = (second, first);
        }
    }

    /// <summary>The opposite of each half-edge; <see cref="HalfEdges.None"/> on the outline.</summary>
    public int[] Twins { get; }

    public bool Contains(Edge edge) => Array.BinarySearch(_edges, HalfEdges.Key(edge)) >= 0;

    private static string? Orient(double[] x, double[] y, Span<int> corners)
    {
        Point a = new(x[corners[0]], y[corners[0]]), b = new(x[corners[1]], y[corners[1]]), c = new(x[corners[2]], y[corners[2]]);
        var longest = Math.Max((b - a).Length, Math.Max((c - b).Length, (a - c).Length));
        if (longest is not (0 or (> 1 / LargestLength and < LargestLength)))
            return $"the triangle {a}, {b}, {c} is too large or too small to compute with. Check the coordinates and their unit.";

        var twiceArea = (b - a).Cross(c - a);
        if (Math.Abs(twiceArea) <= FlatnessLimit * longest * longest)
            return $"the triangle {a}, {b}, {c} is degenerate: it has no area. Mesh the domain again, or save it with more digits.";
        if (twiceArea < 0)
            (corners[1], corners[2]) = (corners[2], corners[1]);
        return null;
    }
}
