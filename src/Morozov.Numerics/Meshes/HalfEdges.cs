namespace Morozov.Numerics.Meshes;

/// <summary>Adjacency in a list of corners. Half-edge i runs from corner i to the next corner of its triangle.</summary>
internal static class HalfEdges
{
    public const int None = -1;

    public static int Next(int halfEdge) => halfEdge % 3 == 2 ? halfEdge - 2 : halfEdge + 1;

    public static int Previous(int halfEdge) => halfEdge % 3 == 0 ? halfEdge + 2 : halfEdge - 1;

    public static long Key(int from, int to) => ((long)from << 32) | (uint)to;

    public static long Key(Edge edge) => Key(edge.A, edge.B);
}
