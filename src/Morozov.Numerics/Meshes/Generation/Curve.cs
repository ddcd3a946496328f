namespace Morozov.Numerics.Meshes.Generation;

/// <summary>A piece of the square's outline or of the region's, which mesh edges must follow. It is traced by arc length.</summary>
internal abstract record Curve(Point Start, Point End)
{
    /// <summary>1 to 4 on the bottom, right, top and left of the square; 0 inside it.</summary>
    public int Side { get; init; }

    public bool ObservedOnLeft { get; init; }

    public bool ObservedOnRight { get; init; }

    public abstract double Length { get; }

    public abstract Point At(double distance);

    public abstract Point Tangent(double distance);

    /// <summary>The longest edge to put on this curve in a mesh of size h.</summary>
    public abstract double Spacing(double h);

    /// <summary>The distance to a point. Where it is beyond the range, any value beyond the range may be returned.</summary>
    public abstract double DistanceTo(Point point, double range);

    public bool Touches(Curve other) => Start == other.Start || Start == other.End || End == other.Start || End == other.End;
}

/// <summary>A horizontal or vertical line.</summary>
internal sealed record Line(Point Start, Point End) : Curve(Start, End)
{
    public override double Length => (End - Start).Length;

    public override Point At(double distance) => Start + (distance / Length * (End - Start));

    public override Point Tangent(double distance) => 1 / Length * (End - Start);

    public override double Spacing(double h) => h;

    public override double DistanceTo(Point point, double range)
    {
        var nearest = new Point(
            Math.Clamp(point.X, Math.Min(Start.X, End.X), Math.Max(Start.X, End.X)),
            Math.Clamp(point.Y, Math.Min(Start.Y, End.Y), Math.Max(Start.Y, End.Y)));
        return (point - nearest).Length;
    }
}

/// <summary>A counter-clockwise arc, with its angles in turns.</summary>
internal sealed record Arc(Point Start, Point End, Point Centre, double Radius, double From, double Sweep) : Curve(Start, End)
{
    /// <summary>An inscribed polygon of this many sides has 98.9% of its circle's area.</summary>
    private const int FewestSides = 24;

    public override double Length => Sweep * Circumference;

    private double Circumference => Math.Tau * Radius;

    public static Arc Circle(Disk disk)
    {
        var start = new Point(disk.X + disk.Radius, disk.Y);
        return new Arc(start, start, disk.Centre, disk.Radius, 0, 1) { ObservedOnLeft = true };
    }

    public override Point At(double distance) => Centre + (Radius * Turns.Direction(From + (distance / Circumference)));

    public override Point Tangent(double distance) => Turns.Direction(From + (distance / Circumference)).Perpendicular;

    // A short arc can bound a thin cap, whose area a single chord would lose altogether.
    public override double Spacing(double h) => Math.Min(h, Math.Min(Circumference / FewestSides, Length / 2));

    public override double DistanceTo(Point point, double range)
    {
        var toCircle = Math.Abs((point - Centre).Length - Radius);
        if (toCircle >= range || Start == End)
            return toCircle;
        var angle = Turns.Angle(point - Centre) - From;
        return angle - Math.Floor(angle) <= Sweep ? toCircle : Math.Min((point - Start).Length, (point - End).Length);
    }
}
