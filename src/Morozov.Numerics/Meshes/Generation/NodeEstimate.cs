namespace Morozov.Numerics.Meshes.Generation;

/// <summary>Counts the lattice, and what refinement adds along small shapes and narrow gaps. The factors are fitted.</summary>
internal static class NodeEstimate
{
    private const double NodesPerExtraEdge = 1.8;

    /// <summary>The nodes that it takes to grade from a small arc, for each factor e in size.</summary>
    private const double NodesPerScale = 20;

    /// <summary>Grading has no room to reach a larger size than this.</summary>
    private const double LargestGradedSize = 0.2;

    private const int MostSamples = 256;

    public static int For(double h, IReadOnlyList<Curve> curves)
    {
        var (columns, rows) = Lattice.Size(h);
        double nodes = (columns + 1) * (rows + 1);
        foreach (var curve in curves)
        {
            var others = curves.Where(other => !curve.Touches(other)).ToList();
            nodes += NodesPerExtraEdge * ExtraEdges(curve, others, h);
            nodes += NodesPerScale * Math.Max(0, Math.Log(Math.Min(h, LargestGradedSize) / curve.Spacing(h)));
        }

        return (int)Math.Min(nodes, int.MaxValue);
    }

    /// <summary>An edge is about as long as the distance to the nearest other curve, where that is below its spacing.</summary>
    private static double ExtraEdges(Curve curve, List<Curve> others, double h)
    {
        double edges = 0;
        for (double along = 0, step; along < curve.Length; along += step)
        {
            var point = curve.At(along);
            var gap = others.Aggregate(1.0, (nearest, other) => Math.Min(nearest, other.DistanceTo(point, nearest)));
            step = Math.Max(gap / 2, curve.Length / MostSamples);
            var size = Math.Max(Math.Min(gap, curve.Spacing(h)), Arrangement.Tolerance);
            edges += Math.Min(step, curve.Length - along) * ((1 / size) - (1 / h));
        }

        return edges;
    }
}
