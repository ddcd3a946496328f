namespace Morozov.Studies.Scenarios;

public enum ShapeKind { Disk, Exterior, FiveDisks }

/// <summary>
/// The mesh and its observed part: the unit square at size <see cref="H"/> with a <see cref="Shape"/>, with
/// <see cref="Disks"/> and <see cref="Rectangles"/>, or with <see cref="Observed"/> sides; or the user's <see cref="Mesh"/>.
/// </summary>
public sealed record DomainSpec
{
    public ShapeKind? Shape { get; init; }

    public double? Fraction { get; init; }

    public IReadOnlyList<DiskSpec>? Disks { get; init; }

    public IReadOnlyList<RectangleSpec>? Rectangles { get; init; }

    public double? H { get; init; }

    /// <summary>The hash of a mesh file.</summary>
    public string? Mesh { get; init; }

    /// <summary>Sides, regions or boundaries by name or number, joined by "+".</summary>
    public string? Observed { get; init; }

    /// <summary>Compares the lists by their items, which a record's own equality does not.</summary>
    public bool Equals(DomainSpec? other) =>
        other is not null && Shape == other.Shape && Fraction == other.Fraction && H == other.H
        && Mesh == other.Mesh && Observed == other.Observed
        && (Disks ?? []).SequenceEqual(other.Disks ?? []) && (Rectangles ?? []).SequenceEqual(other.Rectangles ?? []);

    public override int GetHashCode() => HashCode.Combine(Shape, Fraction, H, Mesh, Observed, HashOf(Disks), HashOf(Rectangles));

    private static int HashOf<T>(IReadOnlyList<T>? items) => items?.Aggregate(0, HashCode.Combine) ?? 0;
}

public sealed record DiskSpec(double X, double Y, double Radius);

/// <summary>A rectangle by its centre and size.</summary>
public sealed record RectangleSpec(double X, double Y, double Width, double Height);
