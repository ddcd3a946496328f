using Morozov.Numerics.Meshes;

namespace Morozov.Studies.Tables.Sampling;

/// <summary>Distances and bounds of places.</summary>
internal static class Geometry
{
    public static Position Mean(IReadOnlyList<Position> places) => 1.0 / places.Count * places.Aggregate((sum, place) => sum + place);

    public static (Position Low, Position High) Bounds(IEnumerable<Position> places)
    {
        var (low, high) = (new Position(double.MaxValue, double.MaxValue, double.MaxValue), -double.MaxValue * new Position(1, 1, 1));
        foreach (var (x, y, z) in places)
        {
            low = new Position(Math.Min(low.X, x), Math.Min(low.Y, y), Math.Min(low.Z, z));
            high = new Position(Math.Max(high.X, x), Math.Max(high.Y, y), Math.Max(high.Z, z));
        }

        return (low, high);
    }

    /// <summary>How many places are in a box, or next to one that is flat.</summary>
    public static int CountWithin(IEnumerable<Position> places, (Position Low, Position High) box)
    {
        var margin = 1e-3 * (box.High - box.Low).Length;
        bool IsWithin(Position place, int axis) => place[axis] >= box.Low[axis] - margin && place[axis] <= box.High[axis] + margin;
        return places.Count(place => IsWithin(place, 0) && IsWithin(place, 1) && IsWithin(place, 2));
    }

    /// <summary>The vector product of two steps in the plane.</summary>
    public static double Turn(this Position step, Position other) => (step.X * other.Y) - (step.Y * other.X);

    /// <summary>The nearest point of a segment, as a share of the way along it, and the distance to that point.</summary>
    public static (double Share, double Distance) Onto(this Position place, Position from, Position to)
    {
        var step = to - from;
        var share = from == to ? 0 : Math.Clamp((place - from).Dot(step) / step.Dot(step), 0, 1);
        return (share, (place - from - (share * step)).Length);
    }

    public static double DistanceToTriangle(this Position place, Position a, Position b, Position c)
    {
        var normal = (b - a).Cross(c - a);
        bool IsWithin(Position from, Position to) => (to - from).Cross(place - from).Dot(normal) >= 0;
        return IsWithin(a, b) && IsWithin(b, c) && IsWithin(c, a)
            ? Math.Abs((place - a).Dot(normal)) / normal.Length
            : Math.Min(place.Onto(a, b).Distance, Math.Min(place.Onto(b, c).Distance, place.Onto(c, a).Distance));
    }
}
