namespace Morozov.Numerics.Meshes.Reading.Vtk;

/// <summary>The arrays of a VTK data set, as either of its formats holds them, and the mesh that they describe.</summary>
internal sealed class VtkGrid(MeshScanner scanner)
{
    public const int Vertex = 1, PolyLine = 4, Polygon = 7;

    private readonly List<(int Type, ArraySegment<double> Nodes)> _cells = [];

    /// <summary>Three coordinates for each point.</summary>
    public double[] Points { get; set; } = [];

    /// <summary>Those with one value for each cell.</summary>
    public List<VtkCellArray> CellArrays { get; } = [];

    public static InputException Structured(MeshScanner scanner, string kind) => scanner.Error(
        $"this VTK file holds a {kind}, not one grid of triangles or tetrahedra. "
        + "In ParaView, apply Merge Blocks and Tetrahedralize, and save the result as .vtu.",
        null);

    /// <summary>Adds cells whose nodes run up to each of the <paramref name="ends"/> in the connectivity.</summary>
    public void AddCells(double[] connectivity, ReadOnlySpan<double> ends, Func<int, double> typeOf)
    {
        for (int cell = 0, start = 0; cell < ends.Length; start = (int)ends[cell++])
        {
            if (!(ends[cell] >= start && ends[cell] <= connectivity.Length))
                throw Damaged($"the offset of cell {cell} lies outside the connectivity");
            _cells.Add(((int)typeOf(cell), new ArraySegment<double>(connectivity, start, (int)ends[cell] - start)));
        }
    }

    public InputException Damaged(string problem) => scanner.Error($"{problem}. The file is damaged; save it again.", null);

    public SimplexMesh Build()
    {
        // Cells lie in arrays, so a line of the file would not help to find a bad one.
        scanner.IsBinary = true;
        var draft = new MeshDraft(scanner);
        for (var point = 0; point < Points.Length / 3; point++)
            draft.AddNode(point, Points[3 * point], Points[(3 * point) + 1], Points[(3 * point) + 2]);
        if (CellArrays.Find(array => array.Values.Length != _cells.Count) is { } misfit)
            throw Damaged($"the cell array {MeshScanner.Quote(misfit.Name)} has {misfit.Values.Length} values for {_cells.Count} cells");

        var tags = VtkTags.Choose(CellArrays);
        Span<long> corners = stackalloc long[4];
        foreach (var (cell, (type, nodes)) in _cells.Index())
        {
            var count = CornersOf(type, nodes.Count);
            for (var first = 0; count > 0 && first + count <= nodes.Count; first++)
            {
                for (var corner = 0; corner < count; corner++)
                    corners[corner] = double.IsInteger(nodes[first + corner]) ? (long)nodes[first + corner] : -1;
                tags.Apply(cell, draft.Groups[count - 1], draft.AddElement(corners[..count]));
            }
        }

        return draft.Build("Save the cells that fill the part, and not only its outline.", allowsLines: true);
    }

    /// <summary>Those of each simplex of a cell: a polyline has several. An empty cell has none.</summary>
    private int CornersOf(int type, int nodes) => (type, nodes) switch
    {
        (0, _) => 0,
        (Vertex or 2, _) => 1,
        (3 or 68, 2) or (PolyLine, _) => 2,
        (5 or 6 or Polygon or 69, 3) => 3,
        (10 or 71, 4) => 4,
        (3 or 5 or 10, _) => throw Damaged($"a cell of type {type} has {nodes} nodes"),
        (8 or 9 or 23 or 28 or 70, _) or (Polygon, 4) => throw scanner.Error(Unsupported.Quadrilaterals, null),
        (21 or 22 or 24 or 34 or 35 or 68 or 69 or 71, _) => throw scanner.Error(Unsupported.Curved, null),
        ( >= 11 and <= 16 or 25 or 26 or 27 or 29 or 72 or 73, _) => throw scanner.Error(Unsupported.Bricks, null),
        _ => throw scanner.Error($"VTK cell type {type} is not supported. In ParaView, apply Tetrahedralize and save again.", null),
    };
}
