using System.Globalization;

namespace Morozov.Numerics.Meshes;

/// <summary>A point of space, or the step between two. Coordinates beyond a mesh's dimension are 0.</summary>
public readonly record struct Position(double X, double Y = 0, double Z = 0)
{
    /// <summary>The distance from the origin.</summary>
    public double Length => Math.Sqrt(Dot(this));

    /// <summary>The coordinate along axis 0, 1 or 2.</summary>
    public double this[int axis] => axis switch
    {
        0 => X,
        1 => Y,
        2 => Z,
        _ => throw new ArgumentOutOfRangeException(nameof(axis), axis, "Space has the axes 0, 1 and 2."),
    };

    /// <summary>The sum.</summary>
    public static Position operator +(Position a, Position b) => new(a.X + b.X, a.Y + b.Y, a.Z + b.Z);

    /// <summary>The step from the second point to the first.</summary>
    public static Position operator -(Position a, Position b) => new(a.X - b.X, a.Y - b.Y, a.Z - b.Z);

    /// <summary>A multiple.</summary>
    public static Position operator *(double factor, Position a) => new(factor * a.X, factor * a.Y, factor * a.Z);

    /// <summary>The scalar product.</summary>
    internal double Dot(Position other) => (X * other.X) + (Y * other.Y) + (Z * other.Z);

    /// <summary>The vector product.</summary>
    internal Position Cross(Position other) =>
        new((Y * other.Z) - (Z * other.Y), (Z * other.X) - (X * other.Z), (X * other.Y) - (Y * other.X));

    /// <summary>With the coordinates beyond a dimension set to 0.</summary>
    internal Position Within(int dimension) => new(X, dimension > 1 ? Y : 0, dimension > 2 ? Z : 0);

    /// <summary>The first coordinates, for a message: (0.5, 0.25).</summary>
    public string ToString(int dimension) =>
        $"({string.Join(", ", new[] { X, Y, Z }[..dimension].Select(value => value.ToString("G6", CultureInfo.InvariantCulture)))})";

    /// <inheritdoc/>
    public override string ToString() => ToString(3);
}
