using static System.FormattableString;

namespace Morozov.Numerics.Meshes.Reading.Cells;

/// <summary>Simplices, of which those from Starts[i] up to Starts[i + 1] come from element i.</summary>
internal sealed record SplitElements(List<Simplex> Simplices, int[] Starts)
{
    public IEnumerable<int> Of(int element) => Enumerable.Range(Starts[element], Starts[element + 1] - Starts[element]);
}

/// <summary>
/// A file's cells and facets as simplices that conform. If any cell is of second order, every element is first cut at its middle
/// nodes, and is given those that it lacks.
/// </summary>
internal sealed class SplitMesh
{
    private readonly MeshScanner _scanner;
    private readonly ElementList _cells;
    private readonly int _dimension;
    private readonly bool _isSecondOrder;
    private readonly SplitNodes _nodes;
    private readonly ElementSites _sites;
    private readonly LinearSplitter _splitter;
    private int _failed;

    private SplitMesh(MeshScanner scanner, List<Position> nodes, ElementList cells, bool centresFaces)
    {
        (_scanner, _cells, _dimension) = (scanner, cells, cells.TypeOf(0).Dimension);
        _isSecondOrder = cells.Types.Any(type => type.IsSecondOrder);
        _nodes = new SplitNodes(nodes, AdmitNodes);
        _sites = new ElementSites(_nodes);
        for (var cell = 0; _isSecondOrder && cell < cells.Count; cell++)
        {
            _sites.Load(cells.TypeOf(cell), cells.NodesOf(cell));
            _sites.Declare();
        }

        _splitter = new LinearSplitter(_nodes, _dimension, EdgesBesideQuadrilaterals(), centresFaces);
    }

    public List<Position> Nodes => _nodes.Places;

    public SplitElements Cells { get; private set; } = new([], []);

    public SplitElements Facets { get; private set; } = new([], []);

    /// <summary>What to add to a fault of the simplices, which the user has never seen.</summary>
    public string Remedy => _isSecondOrder
        ? " Its middle nodes may fold a cell over: optimise them (gmsh -optimize_ho), or mesh at order 1."
        : "";

    public static SplitMesh Of(MeshScanner scanner, List<Position> nodes, ElementList cells, ElementList facets)
    {
        var mesh = new SplitMesh(scanner, nodes, cells, centresFaces: false);
        var split = mesh.Split(cells);
        if (split is null && mesh._dimension == 3)
            split = (mesh = new SplitMesh(scanner, nodes, cells, centresFaces: true)).Split(cells);
        mesh.Cells = split ?? throw mesh.TooDistorted();
        mesh.Facets = mesh.Split(facets)!;
        return mesh;
    }

    /// <summary>What was split into how many simplices; null if nothing was.</summary>
    /// <param name="firsts">The elements that are no repeats of others.</param>
    /// <param name="simplices">How many they became.</param>
    public string? Describe(IEnumerable<int> firsts, int simplices)
    {
        var kinds = firsts.Select(_cells.TypeOf).CountBy(type => (type.Shape, type.IsSecondOrder)).ToList();
        if (kinds.TrueForAll(kind => kind.Key is { Shape.IsSimplex: true, IsSecondOrder: false }))
            return null;
        var counts = kinds.ConvertAll(kind => Invariant($"{kind.Value:N0} {(kind.Key.IsSecondOrder ? "second-order " : "")}")
            + (kind.Value == 1 ? kind.Key.Shape.Name : kind.Key.Shape.Plural));
        var listed = counts.Count == 1 ? counts[0] : $"{string.Join(", ", counts[..^1])} and {counts[^1]}";
        return Invariant($"{listed} {(kinds is [{ Value: 1 }] ? "is" : "are")} split{(_isSecondOrder ? " at the middle nodes" : "")} ")
            + Invariant($"into {simplices:N0} {MeshWords.For(_dimension).Cells}");
    }

    /// <summary>Null if an element cannot be split.</summary>
    private SplitElements? Split(ElementList elements)
    {
        var (simplices, starts) = (new List<Simplex>(elements.Count), new int[elements.Count + 1]);
        for (var element = 0; element < elements.Count; starts[++element] = simplices.Count)
        {
            var type = elements.TypeOf(element);
            if (!TrySplit(type, elements.NodesOf(element), simplices) || (elements == _cells && simplices.Count == starts[element]))
            {
                _failed = element;
                return null;
            }

            if (simplices.Count > MeshReader.MaxElements)
                throw TooLarge($"{MeshReader.MaxElements} elements");
        }

        return new SplitElements(simplices, starts);
    }

    private bool TrySplit(CellType type, ReadOnlySpan<int> nodes, List<Simplex> simplices)
    {
        var shape = type.Shape;
        if (!_isSecondOrder && shape.IsSimplex && !type.IsSecondOrder)
        {
            simplices.Add(new Simplex(nodes));
            return true;
        }

        _sites.Load(type, nodes);
        if (!_isSecondOrder)
            return _splitter.TrySplit(shape, _sites.CornersOf((1 << shape.Corners) - 1), simplices);
        _sites.Complete();
        foreach (var (part, sites) in shape.Parts)
        {
            if (!_splitter.TrySplit(part, _sites.At(sites), simplices))
                return false;
        }

        return true;
    }

    /// <summary>Some meshers set two tetrahedra on a hexahedron's face, with no pyramid between.</summary>
    private HashSet<Edge> EdgesBesideQuadrilaterals()
    {
        var (edges, isOnOther) = (new HashSet<Edge>(), new bool[Nodes.Count]);
        if (_dimension < 3 || _isSecondOrder)
            return edges;
        for (var cell = 0; cell < _cells.Count; cell++)
        {
            foreach (var node in _cells.TypeOf(cell).Shape.IsSimplex ? [] : _cells.NodesOf(cell))
                isOnOther[node] = true;
        }

        for (var cell = 0; cell < _cells.Count; cell++)
        {
            var nodes = _cells.TypeOf(cell).Shape.IsSimplex ? _cells.NodesOf(cell) : [];
            for (var i = 1; i < nodes.Length; i++)
            {
                foreach (var other in isOnOther[nodes[i]] ? nodes[..i] : [])
                    edges.Add(Edge.Between(nodes[i], other));
            }
        }

        return edges;
    }

    private void AdmitNodes(int count)
    {
        if (MeshReader.NodeLimit(_dimension) is var limit && count > limit)
            throw TooLarge($"{limit} nodes in {_dimension}D");
    }

    private InputException TooLarge(string limit) =>
        _scanner.Error($"once its cells are split, the mesh has more than the limit of {limit}. Use a coarser one.", null);

    private InputException TooDistorted() => _scanner.Error(
        $"the {_cells.TypeOf(_failed).Shape.Name} at {_nodes.Mean(_cells.NodesOf(_failed)).ToString(_dimension)} is flat, twisted or "
        + $"folded over. Check the order of its nodes, or mesh it again.{Remedy}",
        _cells.MarkOf(_failed));
}
