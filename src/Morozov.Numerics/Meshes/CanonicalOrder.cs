using System.Collections.Immutable;

namespace Morozov.Numerics.Meshes;

/// <summary>
/// Numbers triangles and nodes by a breadth-first walk from an extreme edge of the outline, and drops unused nodes.
/// Noise is drawn by node index, so one mesh must get one numbering in every file format. Coordinates choose only where
/// the walk starts; a sort by position would change with their last digits.
/// </summary>
internal sealed class CanonicalOrder
{
    /// <summary>A direction to which no drawn line is likely to be perpendicular, so that the extreme edge is unique.</summary>
    private static readonly Point Slant = new(0.5403023058681398, 0.8414709848078965);

    private readonly int[] _newNode;
    private readonly int[] _newTriangle;
    private readonly List<int> _oldNodes = [];

    public CanonicalOrder(double[] x, double[] y, int[] corners, int[] twins)
    {
        _newNode = new int[x.Length];
        _newTriangle = new int[corners.Length / 3];
        Array.Fill(_newNode, -1);
        Array.Fill(_newTriangle, -1);

        double Height(int halfEdge) => Slant.Dot(new Point(x[corners[halfEdge]], y[corners[halfEdge]]));
        var starts = Enumerable.Range(0, twins.Length)
            .Where(halfEdge => twins[halfEdge] == HalfEdges.None)
            .OrderBy(halfEdge => (2 * Height(halfEdge)) + Height(HalfEdges.Next(halfEdge)));

        var entries = new List<int>(_newTriangle.Length);
        var renumbered = ImmutableArray.CreateBuilder<int>(corners.Length);
        foreach (var start in starts)
        {
            var visited = entries.Count;
            for (Reach(start, entries); visited < entries.Count; visited++)
            {
                for (int side = 0, halfEdge = entries[visited]; side < 3; side++, halfEdge = HalfEdges.Next(halfEdge))
                {
                    renumbered.Add(Number(corners[halfEdge]));
                    Reach(twins[halfEdge], entries);
                }
            }
        }

        Corners = renumbered.MoveToImmutable();
    }

    public ImmutableArray<int> Corners { get; }

    public int Triangle(int old) => _newTriangle[old];

    public Edge Edge(Edge old) => Meshes.Edge.Between(_newNode[old.A], _newNode[old.B]);

    public ImmutableArray<double> Nodal(double[] old) => [.. _oldNodes.Select(node => old[node])];

    private void Reach(int halfEdge, List<int> entries)
    {
        if (halfEdge == HalfEdges.None || _newTriangle[halfEdge / 3] >= 0)
            return;
        _newTriangle[halfEdge / 3] = entries.Count;
        entries.Add(halfEdge);
    }

    private int Number(int node)
    {
        if (_newNode[node] < 0)
        {
            _newNode[node] = _oldNodes.Count;
            _oldNodes.Add(node);
        }

        return _newNode[node];
    }
}
