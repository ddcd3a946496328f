using System.Collections.Immutable;

namespace Morozov.Numerics.Meshes.Reading;

/// <summary>Collects what a file says, in the file's own numbering, and makes a checked mesh of it.</summary>
internal sealed class MeshDraft(MeshScanner scanner)
{
    /// <summary>Heights that differ by less than this share of the mesh's width are one plane.</summary>
    private const double PlaneTolerance = 1e-7;

    private readonly Dictionary<long, int> _nodeOfTag = [];
    private readonly List<(double X, double Y, double Z)> _nodes = [];
    private readonly List<(long A, long B, long C, int Mark)> _triangles = [];
    private readonly List<(long A, long B, int Mark)> _edges = [];

    /// <summary>Sets of the indices that <see cref="AddTriangle"/> returned.</summary>
    public DraftGroups Regions { get; } = new(scanner);

    /// <summary>Sets of the indices that <see cref="AddEdge"/> returned.</summary>
    public DraftGroups Boundaries { get; } = new(scanner);

    public void AddNode(long tag, double x, double y, double z)
    {
        if (!double.IsFinite(x + y + z))
            throw scanner.Error($"node {tag} has a coordinate that is not a finite number. Save the mesh again.");
        if (_nodeOfTag.TryAdd(tag, _nodes.Count))
            _nodes.Add((x, y, z));
        else if (_nodes[_nodeOfTag[tag]] != (x, y, z))
            throw scanner.Error($"node {tag} is given twice, at different places. Give each node its own number.");
    }

    /// <summary>Returns an announced number of further nodes, if the limit allows them.</summary>
    public int Admit(int nodes) => _nodes.Count + nodes <= MeshReader.MaxNodes
        ? nodes
        : throw scanner.Error($"the mesh has more than the limit of {MeshReader.MaxNodes} nodes. Use a coarser one.");

    public int AddTriangle(long a, long b, long c)
    {
        CheckRoom();
        _triangles.Add((a, b, c, scanner.Mark));
        return _triangles.Count - 1;
    }

    public int AddEdge(long a, long b)
    {
        CheckRoom();
        _edges.Add((a, b, scanner.Mark));
        return _edges.Count - 1;
    }

    /// <param name="adviceIfEmpty">What to tell a user of this format whose file has no triangles.</param>
    public TriangleMesh Build(string adviceIfEmpty)
    {
        if (_triangles.Count == 0)
            throw scanner.Error($"the file has no triangles. {adviceIfEmpty}", null);

        var (corners, marks, triangleOfRecord) = DistinctTriangles();
        CheckPlane(corners);
        double[] x = [.. _nodes.Select(node => node.X)], y = [.. _nodes.Select(node => node.Y)];
        var topology = new MeshTopology(x, y, corners, (triangle, problem) => scanner.Error(problem, marks[triangle]));
        var order = new CanonicalOrder(x, y, corners, topology.Twins);
        var edges = _edges.ConvertAll(edge => Edge.Between(Node(edge.A, edge.Mark), Node(edge.B, edge.Mark)));

        var regions = Regions.Select(group => new MeshRegion(
            group.Number, group.Name, [.. group.Members.Select(record => order.Triangle(triangleOfRecord[record])).Distinct().Order()]));

        // A line that is no side of a triangle is construction geometry, which Mesh.SaveAll writes too.
        IEnumerable<Edge> Sides(List<int> records) => records.Select(record => edges[record]).Where(topology.Contains).Select(order.Edge);
        var boundaries = Boundaries.Select(group => new MeshBoundary(
            group.Number, group.Name, [.. Sides(group.Members).Distinct().OrderBy(HalfEdges.Key)]));

        return new TriangleMesh(order.Nodal(x), order.Nodal(y), order.Corners, regions.ToImmutableArray(), boundaries.ToImmutableArray());
    }

    private void CheckRoom()
    {
        if (_triangles.Count + _edges.Count == MeshReader.MaxElements)
            throw scanner.Error($"the mesh has more than the limit of {MeshReader.MaxElements} elements. Use a coarser one.");
    }

    private int Node(long tag, int mark)
    {
        if (_nodeOfTag.TryGetValue(tag, out var node))
            return node;
        var remedy = tag == 0 ? "Nodes are numbered from 1." : "Save the mesh again.";
        throw scanner.Error($"an element uses node {tag}, which the file does not define. {remedy}", mark);
    }

    /// <summary>Gmsh 2.2 writes a triangle once for each group that it is in.</summary>
    private (int[] Corners, List<int> Marks, int[] TriangleOfRecord) DistinctTriangles()
    {
        var known = new Dictionary<(int, int, int), int>(_triangles.Count);
        var corners = new List<int>(3 * _triangles.Count);
        var marks = new List<int>(_triangles.Count);
        var triangleOfRecord = new int[_triangles.Count];
        Span<int> nodes = stackalloc int[3];
        for (var record = 0; record < _triangles.Count; record++)
        {
            var (a, b, c, mark) = _triangles[record];
            (nodes[0], nodes[1], nodes[2]) = (Node(a, mark), Node(b, mark), Node(c, mark));
            nodes.Sort();
            if (known.TryAdd((nodes[0], nodes[1], nodes[2]), marks.Count))
            {
                corners.AddRange(nodes);
                marks.Add(mark);
            }

            triangleOfRecord[record] = known[(nodes[0], nodes[1], nodes[2])];
        }

        return ([.. corners], marks, triangleOfRecord);
    }

    private void CheckPlane(int[] corners)
    {
        var origin = _nodes[corners[0]];
        double width = 0, lowest = origin.Z, highest = origin.Z;
        foreach (var corner in corners)
        {
            var (x, y, z) = _nodes[corner];
            width = Math.Max(width, Math.Abs(x - origin.X) + Math.Abs(y - origin.Y));
            (lowest, highest) = (Math.Min(lowest, z), Math.Max(highest, z));
        }

        if (highest - lowest > PlaneTolerance * width)
        {
            var range = FormattableString.Invariant($"z runs from {lowest:G6} to {highest:G6}");
            throw scanner.Error($"the triangles form a 3D surface: {range}. Only 2D meshes in the x-y plane are supported.", null);
        }
    }
}
