namespace Morozov.Numerics.Meshes.Reading;

/// <summary>What to say of elements other than points, lines and straight triangles, in any format.</summary>
internal static class Unsupported
{
    public const string Quadrilaterals =
        "the mesh has quadrilaterals, but only triangles are supported. Mesh it without recombination (in Gmsh, remove Recombine).";

    public const string Curved =
        "the mesh has curved elements, of second or higher order, but only straight 3-node triangles are supported. "
        + "Mesh it at order 1 (gmsh -order 1).";

    public const string Solids =
        "the mesh has 3D elements, such as tetrahedra, but only 2D meshes of triangles are supported. Mesh a plane section (gmsh -2).";
}
