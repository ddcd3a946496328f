namespace Morozov.Numerics.Meshes.Reading;

/// <summary>What to say of elements that are not read, in any format.</summary>
internal static class Unsupported
{
    public const string HighOrder = "the mesh has elements of third or higher order. Mesh it at order 1 or 2 (gmsh -order 2).";

    public const string Axisymmetric =
        "the mesh has axisymmetric elements, but a 2D mesh is solved as a plane section. "
        + "Revolve it into a solid, or change the elements to plane ones if that is meant.";

    public const string Polytopes =
        "the mesh has general polygons or polyhedra. Mesh it with triangles, quadrilaterals, tetrahedra, pyramids, wedges or hexahedra.";
}
