using Morozov.Numerics.Meshes.Reading.Cells;
using static System.FormattableString;

namespace Morozov.Numerics.Meshes.Reading;

/// <summary>
/// Collects what a file says, in the file's own numbering, and makes a checked mesh of it. The elements of the highest
/// dimension are the cells, those one below are tagged facets, and the rest are left out.
/// </summary>
internal sealed class MeshDraft(MeshScanner scanner, MeshFileFormat format)
{
    /// <summary>Heights that differ by less than this share of the mesh's width are one plane.</summary>
    private const double PlaneTolerance = 1e-7;

    private readonly Dictionary<long, int> _nodeOfTag = [];
    private readonly List<Position> _nodes = [];
    private readonly ElementList[] _elements = [new(), new(), new(), new()];
    private int _elementCount;

    /// <summary>For each dimension, sets of the indices that <see cref="AddElement"/> returned.</summary>
    public IReadOnlyList<DraftGroups> Groups { get; } = [new(scanner), new(scanner), new(scanner), new(scanner)];

    /// <summary>The highest dimension of an element so far, or −1.</summary>
    public int Dimension => Array.FindLastIndex(_elements, elements => elements.Count > 0);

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

    /// <summary>Returns its index among the elements of its dimension.</summary>
    public int AddElement(CellType type, ReadOnlySpan<long> nodeTags) => ++_elementCount <= MeshReader.MaxElements
        ? _elements[type.Dimension].Add(type, nodeTags, scanner.Mark)
        : throw scanner.Error($"the mesh has more than the limit of {MeshReader.MaxElements} elements. Use a coarser one.");

    /// <summary>Adds an element whose node numbers come next in the file.</summary>
    public int ReadElement(CellType type, Func<long> readNode)
    {
        Span<long> tags = stackalloc long[type.Nodes];
        foreach (ref var tag in tags)
            tag = readNode();
        return AddElement(type, tags);
    }

    /// <param name="adviceIfEmpty">What to tell a user of this format whose file has no cells.</param>
    /// <param name="allowsLines">Whether lines alone may be a 1D mesh, and not the outline of a part whose cells were not saved.</param>
    public MeshReading Build(string adviceIfEmpty, bool allowsLines = false)
    {
        var dimension = Dimension;
        if (dimension < (allowsLines ? 1 : 2))
            throw scanner.Error($"the file has no triangles or tetrahedra. {adviceIfEmpty}", null);
        if (dimension == 3 && _nodes.Count > MeshReader.MaxSolidNodes)
        {
            throw scanner.Error(
                $"the mesh has {_nodes.Count} nodes, more than the limit of {MeshReader.MaxSolidNodes} in 3D. Use a coarser one.", null);
        }

        var (elements, sides) = (_elements[dimension], _elements[dimension - 1]);
        elements.Resolve(_nodeOfTag, scanner);
        sides.Resolve(_nodeOfTag, scanner);
        var split = SplitMesh.Of(scanner, _nodes, elements, sides);
        var (cells, origins, cellOfSimplex) = Distinct(split.Cells);
        CheckFlat(split.Nodes, cells, adviceIfEmpty);
        Position[] nodes = [.. split.Nodes.Select(node => node.Within(dimension))];
        var topology = new MeshTopology(
            nodes, cells, (cell, problem) => scanner.Error(problem + split.Remedy, elements.MarkOf(origins[cell])));
        var order = new CanonicalOrder(nodes, cells, topology.Neighbours);

        var regions = Groups[dimension].Select(group => new CellGroup(
            group.Number, group.Name, order.CellsOf(group.Members.SelectMany(split.Cells.Of).Select(simplex => cellOfSimplex[simplex]))));

        // An element that is no side of a cell is construction geometry, which Mesh.SaveAll writes too.
        IEnumerable<Simplex> Facets(List<int> members) => members.SelectMany(split.Facets.Of)
            .Select(simplex => Sorted(split.Facets.Simplices[simplex])).Where(topology.Contains);
        var boundaries = Groups[dimension - 1].Select(group =>
            new FacetGroup(group.Number, group.Name, order.FacetsOf(Facets(group.Members))));
        var mesh = new SimplexMesh(order.Nodes, order.Cells, [.. regions], [.. boundaries]);
        var firsts = origins.Where((element, cell) => cell == 0 || origins[cell - 1] != element);
        return new MeshReading(format, mesh, split.Describe(firsts, cells.Length))
        {
            HasStrayFacets = !split.Facets.Simplices.TrueForAll(facet => topology.Contains(Sorted(facet))),
        };
    }

    private static Simplex Sorted(Simplex simplex)
    {
        Span<int> nodes = stackalloc int[simplex.Count];
        for (var corner = 0; corner < nodes.Length; corner++)
            nodes[corner] = simplex[corner];
        return Simplex.Sorted(nodes);
    }

    /// <summary>Gmsh 2.2 writes a cell once for each group that it is in. A cell's origin is the first element that has it.</summary>
    private static (Simplex[] Cells, List<int> Origins, int[] CellOfSimplex) Distinct(SplitElements split)
    {
        var count = split.Simplices.Count;
        var (known, cells, origins) = (new Dictionary<Simplex, int>(count), new List<Simplex>(count), new List<int>(count));
        var cellOfSimplex = new int[count];
        for (int simplex = 0, element = 0; simplex < count; simplex++)
        {
            element += simplex == split.Starts[element + 1] ? 1 : 0;
            var cell = Sorted(split.Simplices[simplex]);
            if (known.TryAdd(cell, cells.Count))
            {
                cells.Add(cell);
                origins.Add(element);
            }

            cellOfSimplex[simplex] = known[cell];
        }

        return ([.. cells], origins, cellOfSimplex);
    }

    /// <summary>Triangles must share one z, and lines one y as well.</summary>
    private void CheckFlat(List<Position> nodes, Simplex[] cells, string advice)
    {
        var dimension = cells[0].Count - 1;
        var origin = nodes[cells[0][0]];
        for (var axis = dimension; axis < 3; axis++)
        {
            double width = 0, lowest = origin[axis], highest = origin[axis];
            foreach (var cell in cells)
            {
                for (var corner = 0; corner <= dimension; corner++)
                {
                    var node = nodes[cell[corner]];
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
