namespace Morozov.Numerics.Fem;

/// <summary>The body that a mesh stands for. In a body of revolution x is the radius, and the axis is no boundary.</summary>
public enum Symmetry
{
    /// <summary>The mesh itself, per unit of depth in 2D and of area in 1D.</summary>
    None,

    /// <summary>A mesh in 1D or 2D, turned about the y axis. In 1D it is one metre long.</summary>
    Cylinder,

    /// <summary>A mesh in 1D, turned about the origin.</summary>
    Sphere,
}
