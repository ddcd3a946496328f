namespace Morozov.Reports.Tests;

internal static class Geometry
{
    /// <summary>Positive for a counter-clockwise loop.</summary>
    public static double Area(IEnumerable<(double X, double Y)> loop)
    {
        var points = loop.ToList();
        return points.Zip(points.Skip(1).Append(points[0]), (from, to) => (from.X * to.Y) - (to.X * from.Y)).Sum() / 2;
    }
}
