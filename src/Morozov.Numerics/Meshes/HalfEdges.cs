namespace Morozov.Numerics.Meshes;

/// <summary>Adjacency in a list of corners. Half-edge i runs from corner i to the next corner of its triangle.</summary>
internal static class HalfEdges
{
    public const int None = -1;

    public static int Next(int halfEdge) => halfEdge % 3 == 2 ? halfEdge - 2 : halfEdge + 1;

    public static int Previous(int halfEdge) => halfEdge % 3 == 0 ? halfEdge + 2 : halfEdge - 1;

    public static long Key(int from, int to) => ((long)from << 32) | (uint)to;

    public static long Key(Edge edge) => Key(edge.A, edge.B);

    /// <summary>The edge of each half-edge, ascending, and the half-edges in that order.</summary>
    public static (long[] Keys, int[] Order) Sort(ReadOnlySpan<int> corners)
    {
        var keys = new long[corners.Length];
        var order = new int[corners.Length];
        for (var i = 0; i < keys.Length; i++)
            (keys[i], order[i]) = (Key(Edge.Between(corners[i], corners[Next(i)])), i);
        Array.Sort(keys, order);
        return (keys, order);
    }
}
