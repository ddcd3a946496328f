using static System.FormattableString;

namespace Morozov.Numerics.Meshes.Reading;

/// <summary>
/// Collects what a file says, in the file's own numbering, and makes a checked mesh of it. The elements of the highest
/// dimension are the cells, those one below are tagged facets, and the rest are left out.
/// </summary>
internal sealed class MeshDraft(MeshScanner scanner)
{
    /// <summary>Heights that differ by less than this share of the mesh's width are one plane.</summary>
    private const double PlaneTolerance = 1e-7;

    private readonly Dictionary<long, int> _nodeOfTag = [];
    private readonly List<Position> _nodes = [];
    private readonly (List<long> Tags, List<int> Marks)[] _elements = [([], []), ([], []), ([], []), ([], [])];
    private int _elementCount;

    /// <summary>For each dimension, sets of the indices that <see cref="AddElement"/> returned.</summary>
    public IReadOnlyList<DraftGroups> Groups { get; } = [new(scanner), new(scanner), new(scanner), new(scanner)];

    /// <summary>The highest dimension of an element so far, or −1.</summary>
    public int Dimension => Array.FindLastIndex(_elements, elements => elements.Marks.Count > 0);

    public void AddNode(long tag, double x, double y, double z)
    {
        if (!double.IsFinite(x + y + z))
            throw scanner.Error($"node {tag} has a coordinate that is not a finite number. Save the mesh again.");
        if (_nodeOfTag.TryAdd(tag, _nodes.Count))
            _nodes.Add(new Position(x, y, z));
        else if (_nodes[_nodeOfTag[tag]] != new Position(x, y, z))
            throw scanner.Error($"node {tag} is given twice, at different places. Give each node its own number.");
    }

    /// <summary>Returns an announced number of nodes, if the limit allows them.</summary>
    public static int Admit(MeshScanner scanner, int nodes) => nodes <= MeshReader.MaxNodes
        ? nodes
        : throw scanner.Error($"the mesh has more than the limit of {MeshReader.MaxNodes} nodes. Use a coarser one.");

    /// <summary>Returns an announced number of further nodes, if the limit allows them.</summary>
    public int Admit(int nodes) => Admit(scanner, _nodes.Count + nodes) - _nodes.Count;

    /// <summary>Adds a point, a line, a triangle or a tetrahedron. Returns its index among those of its dimension.</summary>
    public int AddElement(params ReadOnlySpan<long> nodeTags)
    {
        if (++_elementCount > MeshReader.MaxElements)
            throw scanner.Error($"the mesh has more than the limit of {MeshReader.MaxElements} elements. Use a coarser one.");
        var (tags, marks) = _elements[nodeTags.Length - 1];
        tags.AddRange(nodeTags);
        marks.Add(scanner.Mark);
        return marks.Count - 1;
    }

    /// <summary>Adds an element whose node numbers come next in the file.</summary>
    public int ReadElement(int dimension, Func<long> readNode)
    {
        Span<long> tags = stackalloc long[dimension + 1];
        foreach (ref var tag in tags)
            tag = readNode();
        return AddElement(tags);
    }

    /// <param name="adviceIfEmpty">What to tell a user of this format whose file has no cells.</param>
    /// <param name="allowsLines">Whether lines alone may be a 1D mesh, and not the outline of a part whose cells were not saved.</param>
    public SimplexMesh Build(string adviceIfEmpty, bool allowsLines = false)
    {
        var dimension = Dimension;
        if (dimension < (allowsLines ? 1 : 2))
            throw scanner.Error($"the file has no triangles or tetrahedra. {adviceIfEmpty}", null);
        if (dimension == 3 && _nodes.Count > MeshReader.MaxSolidNodes)
        {
            throw scanner.Error(
                $"the mesh has {_nodes.Count} nodes, more than the limit of {MeshReader.MaxSolidNodes} in 3D. Use a coarser one.", null);
        }

        var (cells, marks, cellOfElement) = DistinctCells(dimension);
        CheckFlat(cells, adviceIfEmpty);
        Position[] nodes = [.. _nodes.Select(node => node.Within(dimension))];
        var topology = new MeshTopology(nodes, cells, (cell, problem) => scanner.Error(problem, marks[cell]));
        var order = new CanonicalOrder(nodes, cells, topology.Neighbours);
        Simplex[] facets = [.. Enumerable.Range(0, _elements[dimension - 1].Marks.Count).Select(index => Element(dimension - 1, index))];

        var regions = Groups[dimension].Select(group =>
            new CellGroup(group.Number, group.Name, order.CellsOf(group.Members.Select(element => cellOfElement[element]))));

        // An element that is no side of a cell is construction geometry, which Mesh.SaveAll writes too.
        var boundaries = Groups[dimension - 1].Select(group => new FacetGroup(
            group.Number, group.Name, order.FacetsOf(group.Members.Select(element => facets[element]).Where(topology.Contains))));
        return new SimplexMesh(order.Nodes, order.Cells, [.. regions], [.. boundaries]);
    }

    private Simplex Element(int dimension, int index)
    {
        var (tags, marks) = _elements[dimension];
        Span<int> nodes = stackalloc int[dimension + 1];
        for (var corner = 0; corner < nodes.Length; corner++)
        {
            var tag = tags[(index * nodes.Length) + corner];
            if (_nodeOfTag.TryGetValue(tag, out nodes[corner]))
                continue;
            var remedy = tag == 0 ? "Nodes are numbered from 1." : "Save the mesh again.";
            throw scanner.Error($"an element uses node {tag}, which the file does not define. {remedy}", marks[index]);
        }

        return Simplex.Sorted(nodes);
    }

    /// <summary>Gmsh 2.2 writes a cell once for each group that it is in.</summary>
    private (Simplex[] Cells, List<int> Marks, int[] CellOfElement) DistinctCells(int dimension)
    {
        var elementMarks = _elements[dimension].Marks;
        var known = new Dictionary<Simplex, int>(elementMarks.Count);
        var (cells, marks, cellOfElement) = (new List<Simplex>(elementMarks.Count), new List<int>(), new int[elementMarks.Count]);
        for (var element = 0; element < elementMarks.Count; element++)
        {
            var cell = Element(dimension, element);
            if (known.TryAdd(cell, cells.Count))
            {
                cells.Add(cell);
                marks.Add(elementMarks[element]);
            }

            cellOfElement[element] = known[cell];
        }

        return ([.. cells], marks, cellOfElement);
    }

    /// <summary>Triangles must share one z, and lines one y as well.</summary>
    private void CheckFlat(Simplex[] cells, string advice)
    {
        var dimension = cells[0].Count - 1;
        var origin = _nodes[cells[0][0]];
        for (var axis = dimension; axis < 3; axis++)
        {
            double width = 0, lowest = origin[axis], highest = origin[axis];
            foreach (var cell in cells)
            {
                for (var corner = 0; corner <= dimension; corner++)
                {
                    var node = _nodes[cell[corner]];
                    width = Math.Max(width, Math.Abs(node.X - origin.X) + Math.Abs(node.Y - origin.Y));
                    (lowest, highest) = (Math.Min(lowest, node[axis]), Math.Max(highest, node[axis]));
                }
            }

            if (highest - lowest <= PlaneTolerance * width)
                continue;
            var range = Invariant($"{"xyz"[axis]} runs from {lowest:G6} to {highest:G6}");
            var problem = dimension == 1
                ? $"the file has no triangles or tetrahedra, and its lines are no 1D mesh along x: {range}."
                : $"the triangles form a 3D surface: {range}. A 2D mesh lies in the x-y plane, and a 3D mesh is filled with tetrahedra.";
            throw scanner.Error($"{problem} {advice}", null);
        }
    }
}
