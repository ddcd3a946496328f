namespace Morozov.Numerics.Meshes;

/// <summary>A point of the plane, or the step between two.</summary>
internal readonly record struct Point(double X, double Y)
{
    public double LengthSquared => (X * X) + (Y * Y);

    public double Length => Math.Sqrt(LengthSquared);

    /// <summary>A quarter turn to the left.</summary>
    public Point Perpendicular => new(-Y, X);

    public static Point operator +(Point a, Point b) => new(a.X + b.X, a.Y + b.Y);

    public static Point operator -(Point a, Point b) => new(a.X - b.X, a.Y - b.Y);

    public static Point operator *(double factor, Point a) => new(factor * a.X, factor * a.Y);

    public double Dot(Point other) => (X * other.X) + (Y * other.Y);

    public double Cross(Point other) => (X * other.Y) - (Y * other.X);

    public override string ToString() => FormattableString.Invariant($"({X:G7}, {Y:G7})");
}
