namespace Morozov.Numerics.Meshes.Reading.Cells;

/// <summary>Gmsh's order of nodes. It keeps that order in other formats too, for the elements that those lack.</summary>
internal static class GmshTypes
{
    public static readonly CellType Hexahedron20 = CellType.Hexahedron.With("01 03 04 12 15 23 26 37 45 47 56 67");
    public static readonly CellType Hexahedron27 = Hexahedron20.With("0123 0145 0347 1256 2367 4567 01234567");
    public static readonly CellType Wedge15 = CellType.Wedge.With("01 02 03 12 14 25 34 35 45");
    public static readonly CellType Wedge18 = Wedge15.With("0134 0235 1245");
    public static readonly CellType Pyramid13 = CellType.Pyramid.With("01 03 04 12 14 23 24 34");

    /// <summary>The types from 1 on, which are all those of first and second order.</summary>
    public static readonly CellType[] ByNumber =
    [
        CellType.Segment, CellType.Triangle, CellType.Quadrilateral, CellType.Tetrahedron, CellType.Hexahedron, CellType.Wedge,
        CellType.Pyramid, CellType.Segment3, CellType.Triangle6, CellType.Quadrilateral9, CellType.Tetrahedron.With("01 12 02 03 23 13"),
        Hexahedron27, Wedge18, Pyramid13.With("0123"), CellType.Point, CellType.Quadrilateral8, Hexahedron20, Wedge15, Pyramid13,
    ];

    /// <summary>The second-order type that Gmsh means by writing more nodes under a linear type's name; null if there is none.</summary>
    public static CellType? Under(CellType linear, int nodes) =>
        linear.Shape.IsSimplex ? null : Array.Find(ByNumber, type => type.Shape == linear.Shape && type.Nodes == nodes);
}
