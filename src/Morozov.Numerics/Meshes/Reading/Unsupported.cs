namespace Morozov.Numerics.Meshes.Reading;

/// <summary>What to say of elements other than straight simplices, in any format.</summary>
internal static class Unsupported
{
    public const string Quadrilaterals =
        "the mesh has quadrilaterals, but only triangles and tetrahedra are supported. "
        + "Mesh it with those alone (in Gmsh, remove Recombine).";

    public const string Curved =
        "the mesh has curved elements, of second or higher order, but only straight 3-node triangles and 4-node tetrahedra "
        + "are supported. Mesh it at order 1 (gmsh -order 1).";

    public const string Axisymmetric =
        "the mesh has axisymmetric elements, but a 2D mesh is solved as a plane section. "
        + "Revolve it into tetrahedra, or change the elements to plane ones if that is meant.";

    public const string Bricks =
        "the mesh has hexahedra, prisms or pyramids, but the only 3D elements supported are tetrahedra. "
        + "Mesh it with those alone (in Gmsh, remove Recombine).";
}
