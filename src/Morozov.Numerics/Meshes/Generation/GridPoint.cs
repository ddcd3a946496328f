namespace Morozov.Numerics.Meshes.Generation;

/// <summary>A point of the unit square rounded to 30 bits, for which the Delaunay predicates are exact in 128-bit integers.</summary>
internal readonly record struct GridPoint(int X, int Y)
{
    private const int Cells = 1 << 30;

    /// <summary>Bounds the relative rounding error of the determinant in doubles, with a wide margin.</summary>
    private const double RoundingBound = 1e-14;

    public static GridPoint Nearest(Point point) => new(Round(point.X), Round(point.Y));

    /// <summary>Positive if this point is to the left of the line from a to b.</summary>
    public long SideOf(GridPoint a, GridPoint b) => ((long)(b.X - a.X) * (Y - a.Y)) - ((long)(b.Y - a.Y) * (X - a.X));

    /// <summary>Whether this point is strictly inside the circle through a counter-clockwise triangle.</summary>
    public bool IsInCircle(GridPoint a, GridPoint b, GridPoint c)
    {
        long liftA = SquaredDistance(a), liftB = SquaredDistance(b), liftC = SquaredDistance(c);
        long areaA = SideOf(b, c), areaB = SideOf(c, a), areaC = SideOf(a, b);
        double termA = (double)liftA * areaA, termB = (double)liftB * areaB, termC = (double)liftC * areaC;
        var determinant = termA + termB + termC;
        if (Math.Abs(determinant) > RoundingBound * (Math.Abs(termA) + Math.Abs(termB) + Math.Abs(termC)))
            return determinant > 0;
        return Math.BigMul(liftA, areaA) + Math.BigMul(liftB, areaB) + Math.BigMul(liftC, areaC) > 0;
    }

    private static int Round(double coordinate) => (int)Math.Round(Math.Clamp(coordinate, 0, 1) * Cells);

    private long SquaredDistance(GridPoint other) => ((long)(other.X - X) * (other.X - X)) + ((long)(other.Y - Y) * (other.Y - Y));
}
