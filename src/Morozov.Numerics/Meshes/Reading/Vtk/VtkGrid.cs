namespace Morozov.Numerics.Meshes.Reading.Vtk;

/// <summary>The arrays of a VTK data set, as either of its formats holds them, and the mesh that they describe.</summary>
internal sealed class VtkGrid(MeshScanner scanner)
{
    private readonly List<(int Type, ArraySegment<double> Nodes)> _cells = [];

    /// <summary>Three coordinates for each point.</summary>
    public double[] Points { get; set; } = [];

    /// <summary>Those with one value for each cell.</summary>
    public List<VtkCellArray> CellArrays { get; } = [];

    public static InputException Structured(MeshScanner scanner, string kind) => scanner.Error(
        $"this VTK file holds a {kind}, not one unstructured grid. "
        + "In ParaView, apply Merge Blocks, or Clean to Grid if it is one block, and save the result as .vtu.",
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

    public MeshReading Build()
    {
        // Cells lie in arrays, so a line of the file would not help to find a bad one.
        scanner.IsBinary = true;
        var draft = new MeshDraft(scanner, MeshFileFormat.Vtk);
        for (var point = 0; point < Points.Length / 3; point++)
            draft.AddNode(point, Points[3 * point], Points[(3 * point) + 1], Points[(3 * point) + 2]);
        if (CellArrays.Find(array => array.Values.Length != _cells.Count) is { } misfit)
            throw Damaged($"the cell array {MeshScanner.Quote(misfit.Name)} has {misfit.Values.Length} values for {_cells.Count} cells");

        var (tags, cells) = (VtkTags.Choose(CellArrays), new VtkCells(scanner, draft));
        foreach (var (cell, (type, nodes)) in _cells.Index())
            cells.Add(type, nodes, (groups, element) => tags.Apply(cell, groups, element));
        return draft.Build("Save the cells that fill the part, and not only its outline.", allowsLines: true);
    }
}
