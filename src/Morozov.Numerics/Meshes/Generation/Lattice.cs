namespace Morozov.Numerics.Meshes.Generation;

/// <summary>The nodes of nearly equilateral triangles that fill the square away from the curves.</summary>
internal static class Lattice
{
    /// <summary>The least distance from a curve, in h. Above one half, no node crowds an edge on the curve.</summary>
    private const double Clearance = 0.55;

    public static (int Columns, int Rows) Size(double h)
    {
        var columns = Sketch.Parts(1, h);
        return (columns, (int)Math.Round(columns * 2 / Math.Sqrt(3)));
    }

    /// <summary>From coarse to fine, and to and fro, so that each insertion is close to the last and changes few triangles.</summary>
    public static IEnumerable<Point> Points(double h, IReadOnlyList<Curve> curves)
    {
        var (columns, rows) = Size(h);
        for (var stride = 1 << int.Log2(rows); stride > 0; stride /= 2)
        {
            for (var row = stride; row < rows; row += stride)
            {
                var count = columns / stride;
                for (var i = 0; i <= count; i++)
                {
                    var column = stride * (row / stride % 2 == 0 ? i : count - i);
                    var point = new Point((column + (row % 2 / 2.0)) / columns, (double)row / rows);
                    var isNew = ((row | column) & stride) != 0;
                    if (isNew && point.X < 1 && IsClear(point, Clearance * h, curves))
                        yield return point;
                }
            }
        }
    }

    private static bool IsClear(Point point, double distance, IReadOnlyList<Curve> curves)
    {
        for (var i = 0; i < curves.Count; i++)
        {
            if (curves[i].DistanceTo(point, distance) < distance)
                return false;
        }

        return true;
    }
}
