namespace Morozov.Numerics.Meshes.Reading.Cells;

/// <summary>A shape, and the site of each node in the order in which a format lists them. The named ones are in VTK's order.</summary>
internal sealed class CellType
{
    public static readonly CellType Point = new(CellShape.Point, "0");
    public static readonly CellType Segment = new(CellShape.Segment, "0 1");
    public static readonly CellType Segment3 = Segment.With("01");
    public static readonly CellType Triangle = new(CellShape.Triangle, "0 1 2");
    public static readonly CellType Triangle6 = Triangle.With("01 12 02");
    public static readonly CellType Triangle7 = Triangle6.With("012");
    public static readonly CellType Quadrilateral = new(CellShape.Quadrilateral, "0 1 2 3");
    public static readonly CellType Quadrilateral8 = Quadrilateral.With("01 12 23 03");
    public static readonly CellType Quadrilateral9 = Quadrilateral8.With("0123");
    public static readonly CellType Tetrahedron = new(CellShape.Tetrahedron, "0 1 2 3");
    public static readonly CellType Tetrahedron10 = Tetrahedron.With("01 12 02 03 13 23");
    public static readonly CellType Pyramid = new(CellShape.Pyramid, "0 1 2 3 4");
    public static readonly CellType Pyramid13 = Pyramid.With("01 12 23 03 04 14 24 34");
    public static readonly CellType Pyramid14 = Pyramid13.With("0123");
    public static readonly CellType Wedge = new(CellShape.Wedge, "0 1 2 3 4 5");
    public static readonly CellType Wedge15 = Wedge.With("01 12 02 34 45 35 03 14 25");
    public static readonly CellType Wedge18 = Wedge15.With("0134 1245 0235");
    public static readonly CellType Hexahedron = new(CellShape.Hexahedron, "0 1 2 3 4 5 6 7");
    public static readonly CellType Hexahedron20 = Hexahedron.With("01 12 23 03 45 56 67 47 04 15 26 37");
    public static readonly CellType Hexahedron24 = Hexahedron20.With("0347 1256 0145 2367");
    public static readonly CellType Hexahedron27 = Hexahedron24.With("0123 4567 01234567");

    private static readonly CellType[] Linear = [Point, Segment, Triangle, Quadrilateral, Tetrahedron, Pyramid, Wedge, Hexahedron];

    public CellType(CellShape shape, string sites) : this(shape, CellShape.Sites(sites))
    {
    }

    private CellType(CellShape shape, int[] sites) => (Shape, Sites) = (shape, sites);

    public CellShape Shape { get; }

    public int[] Sites { get; }

    public int Nodes => Sites.Length;

    public int Dimension => Shape.Dimension;

    public bool IsSecondOrder => Nodes > Shape.Corners;

    public static CellType Of(int dimension, int corners) =>
        Array.Find(Linear, type => type.Dimension == dimension && type.Nodes == corners)!;

    /// <summary>With further nodes after its own.</summary>
    public CellType With(string sites) => new(Shape, [.. Sites, .. CellShape.Sites(sites)]);
}
