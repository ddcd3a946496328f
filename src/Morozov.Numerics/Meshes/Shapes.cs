namespace Morozov.Numerics.Meshes;

/// <summary>A disk.</summary>
/// <param name="X">The abscissa of its centre.</param>
/// <param name="Y">The ordinate of its centre.</param>
/// <param name="Radius">Its radius.</param>
public readonly record struct Disk(double X, double Y, double Radius)
{
    internal Point Centre => new(X, Y);
}

/// <summary>A rectangle with sides parallel to the axes.</summary>
/// <param name="X">The abscissa of its centre.</param>
/// <param name="Y">The ordinate of its centre.</param>
/// <param name="Width">Its extent along x.</param>
/// <param name="Height">Its extent along y.</param>
public readonly record struct Rectangle(double X, double Y, double Width, double Height);
