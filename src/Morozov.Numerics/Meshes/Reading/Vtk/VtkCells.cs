using Morozov.Numerics.Meshes.Reading.Cells;

namespace Morozov.Numerics.Meshes.Reading.Vtk;

/// <summary>Adds cells to a draft by VTK's numbers for their types.</summary>
internal sealed class VtkCells(MeshScanner scanner, MeshDraft draft)
{
    public const int PolyVertex = 2, PolyLine = 4, Strip = 6, Polygon = 7;

    private static readonly CellType Pixel = new(CellShape.Quadrilateral, "0 1 3 2");
    private static readonly CellType Voxel = new(CellShape.Hexahedron, "0 1 3 2 4 5 7 6");
    private static readonly CellType Quadrilateral6 = CellType.Quadrilateral.With("01 23");
    private static readonly CellType Wedge12 = CellType.Wedge.With("01 12 02 34 45 35");

    /// <summary>Tells <paramref name="tag"/> of each element that the cell makes: a polyline or a strip makes several.</summary>
    public void Add(int number, ReadOnlySpan<double> nodes, Action<DraftGroups, int> tag, long firstNode = 0)
    {
        if (number == 0)
            return;
        var type = TypeOf(number, nodes.Length);
        Span<long> tags = stackalloc long[type.Nodes];
        for (var first = 0; first + tags.Length <= nodes.Length; first++)
        {
            for (var i = 0; i < tags.Length; i++)
                tags[i] = double.IsInteger(nodes[first + i]) ? (long)nodes[first + i] + firstNode : -1;

            // A strip turns a corner by naming a node twice.
            if (number != Strip || (tags[0] != tags[1] && tags[1] != tags[2] && tags[0] != tags[2]))
                tag(draft.Groups[type.Dimension], draft.AddElement(type, tags));
        }
    }

    private CellType TypeOf(int number, int nodes) => (number, nodes) switch
    {
        (1 or PolyVertex, _) => CellType.Point,
        (3 or 68, 2) or (PolyLine, _) => CellType.Segment,
        (5 or Polygon or 69, 3) or (Strip, _) => CellType.Triangle,
        (9 or Polygon or 70, 4) => CellType.Quadrilateral,
        (8, 4) => Pixel,
        (11, 8) => Voxel,
        (10 or 71, 4) or (14 or 74, 5) or (13 or 73, 6) or (12 or 72, 8) => CellType.Of(3, nodes),
        (14, 13 or 14) => GmshTypes.Under(CellType.Pyramid, nodes)!,
        (21 or 68, 3) => CellType.Segment3,
        (22 or 69, 6) => CellType.Triangle6,
        (34 or 69, 7) => CellType.Triangle7,
        (30, 6) => Quadrilateral6,
        (23, 8) => CellType.Quadrilateral8,
        (28 or 70, 9) => CellType.Quadrilateral9,
        (24 or 71, 10) => CellType.Tetrahedron10,
        (27, 13) => CellType.Pyramid13,
        (31, 12) => Wedge12,
        (26, 15) => CellType.Wedge15,
        (32 or 73, 18) => CellType.Wedge18,
        (25, 20) => CellType.Hexahedron20,
        (33, 24) => CellType.Hexahedron24,
        (29 or 72, 27) => CellType.Hexahedron27,
        (Polygon or 15 or 16 or 36 or 41 or 42, _) => throw scanner.Error(Unsupported.Polytopes, null),
        (35 or (>= 68 and <= 74), _) => throw scanner.Error(Unsupported.HighOrder, null),
        ( >= 3 and <= 34, _) => throw scanner.Error($"a cell of type {number} has {nodes} nodes. Save the damaged file again.", null),
        _ => throw scanner.Error($"VTK cell type {number} is not supported. In ParaView, apply Tetrahedralize and save again.", null),
    };
}
