using Morozov.Numerics.Meshes;

namespace Morozov.Studies.Inputs.Sampling;

/// <summary>The position of a node or a sensor, or the step between two.</summary>
internal readonly record struct Place(double X, double Y)
{
    public double Length => Math.Sqrt(Dot(this));

    public static Place operator +(Place a, Place b) => new(a.X + b.X, a.Y + b.Y);

    public static Place operator -(Place a, Place b) => new(a.X - b.X, a.Y - b.Y);

    public static Place operator *(double factor, Place a) => new(factor * a.X, factor * a.Y);

    public static Place Of(TriangleMesh mesh, int node) => new(mesh.X[node], mesh.Y[node]);

    public static Place Mean(IReadOnlyList<Place> places) => 1.0 / places.Count * places.Aggregate((sum, place) => sum + place);

    public static (Place Low, Place High) Bounds(IReadOnlyList<Place> places) => (
        new Place(places.Min(place => place.X), places.Min(place => place.Y)),
        new Place(places.Max(place => place.X), places.Max(place => place.Y)));

    public double Dot(Place other) => (X * other.X) + (Y * other.Y);

    public double Cross(Place other) => (X * other.Y) - (Y * other.X);

    /// <summary>The nearest point of a segment, as a share of the way along it, and the distance to that point.</summary>
    public (double Share, double Distance) Onto(Place from, Place to)
    {
        var step = to - from;
        var share = from == to ? 0 : Math.Clamp((this - from).Dot(step) / step.Dot(step), 0, 1);
        return (share, (this - from - (share * step)).Length);
    }

    public override string ToString() => FormattableString.Invariant($"({X:G6}, {Y:G6})");
}
