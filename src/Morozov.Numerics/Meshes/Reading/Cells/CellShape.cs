using System.Numerics;

namespace Morozov.Numerics.Meshes.Reading.Cells;

/// <summary>
/// A shape of element, with its corners numbered as most formats do: round the base, and then round the top.
/// A site is a corner, an edge, a quadrilateral face or the body, held as one bit for each of its corners, and written as their digits.
/// </summary>
internal sealed class CellShape
{
    public static readonly CellShape Point = new("point", "points", 0, "0");
    public static readonly CellShape Segment = new("segment", "segments", 1, "0 1");
    public static readonly CellShape Triangle = new("triangle", "triangles", 2, "01 12 20");
    public static readonly CellShape Quadrilateral = new("quadrilateral", "quadrilaterals", 2, "01 12 23 30");
    public static readonly CellShape Tetrahedron = new("tetrahedron", "tetrahedra", 3, "012 031 132 230");
    public static readonly CellShape Pyramid = new("pyramid", "pyramids", 3, "0123 041 142 243 340");
    public static readonly CellShape Wedge = new("wedge", "wedges", 3, "012 354 0341 1452 2530");
    public static readonly CellShape Hexahedron = new("hexahedron", "hexahedra", 3, "0123 4765 0451 1562 2673 3740");

    /// <summary>What is left of a tetrahedron without its corners.</summary>
    private static readonly CellShape Octahedron = new("octahedron", "octahedra", 3, "014 124 234 304 105 215 325 035");

    private CellShape(string name, string plural, int dimension, string sides)
    {
        (Name, Plural, Dimension) = (name, plural, dimension);
        Sides = [.. sides.Split(' ').Select(side => side.Select(digit => digit - '0').ToArray())];
        Corners = Sides.Max(side => side.Max()) + 1;
        var edges = Sides.SelectMany(side => side.Select((corner, i) => (1 << corner) | (1 << side[(i + 1) % side.Length])));
        var faces = Sides.Where(side => side.Length == 4).Select(side => side.Sum(corner => 1 << corner));
        int[] body = (dimension, Corners) is (1, 2) or (2, 4) or (3, 8) ? [(1 << Corners) - 1] : [];
        Middles = [.. edges.Concat(faces).Concat(body).Where(site => !BitOperations.IsPow2(site)).Distinct().OrderBy(int.PopCount)];
    }

    public string Name { get; }

    public string Plural { get; }

    public int Dimension { get; }

    public int Corners { get; }

    public bool IsSimplex => Corners == Dimension + 1;

    /// <summary>The corners of each side, all running the same way round, in the order in which Abaqus numbers them.</summary>
    public int[][] Sides { get; }

    /// <summary>The sites at which a second-order element is cut, each after those that bound it.</summary>
    public int[] Middles { get; }

    /// <summary>The elements that those cuts leave, each with the sites of its corners.</summary>
    public (CellShape Shape, int[] Sites)[] Parts => field ??=
    [
        .. Enumerable.Range(0, Corners).Select(corner => (this, Enumerable.Range(0, Corners).Select(to => Between(corner, to)).ToArray())),
        .. InnerParts().Select(part => (part.Shape, Sites(part.Sites))),
    ];

    public static int[] Sites(string text) =>
        [.. text.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(site => site.Sum(digit => 1 << (digit - '0')))];

    private int Between(int corner, int other) =>
        corner == other ? 1 << corner : Middles.First(site => (site >> corner & site >> other & 1) == 1);

    private (CellShape Shape, string Sites)[] InnerParts() =>
        this == Triangle ? [(Triangle, "01 12 02")]
        : this == Tetrahedron ? [(Octahedron, "02 03 13 12 01 23")]
        : this == Wedge ? [(Wedge, "01 12 02 0134 1245 0235"), (Wedge, "0134 1245 0235 34 45 35")]
        : this == Pyramid ?
        [
            (Pyramid, "04 14 24 34 0123"), (Tetrahedron, "01 04 14 0123"), (Tetrahedron, "12 14 24 0123"),
            (Tetrahedron, "23 24 34 0123"), (Tetrahedron, "03 34 04 0123"),
        ]
        : [];
}
