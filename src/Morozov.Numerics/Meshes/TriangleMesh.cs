using System.Collections.Immutable;

namespace Morozov.Numerics.Meshes;

/// <summary>A plane triangulation: every node is used, and every triangle is counter-clockwise.</summary>
public sealed class TriangleMesh
{
    internal TriangleMesh(
        ImmutableArray<double> x, ImmutableArray<double> y, ImmutableArray<int> corners,
        ImmutableArray<MeshRegion> regions, ImmutableArray<MeshBoundary> boundaries)
    {
        (X, Y, Corners, Regions, Boundaries) = (x, y, corners, regions, boundaries);
        Outline = FindOutline(corners);
    }

    /// <summary>The same mesh, in the type that serves every dimension.</summary>
    public SimplexMesh Simplices => field ??= new SimplexMesh(
        [.. X.Zip(Y, (x, y) => new Position(x, y))],
        [.. Enumerable.Range(0, TriangleCount).Select(triangle => new Simplex(Corners.AsSpan(3 * triangle, 3)))],
        [.. Regions.Select(region => new CellGroup(region.Number, region.Name, region.Triangles))],
        [.. Boundaries.Select(group => new FacetGroup(group.Number, group.Name, [.. group.Edges.Select(e => new Simplex(e.A, e.B))]))]);

    /// <summary>The nodes' abscissas.</summary>
    public ImmutableArray<double> X { get; }

    /// <summary>The nodes' ordinates.</summary>
    public ImmutableArray<double> Y { get; }

    /// <summary>Three node indices for each triangle.</summary>
    public ImmutableArray<int> Corners { get; }

    /// <summary>The tagged sets of triangles.</summary>
    public ImmutableArray<MeshRegion> Regions { get; }

    /// <summary>The tagged sets of edges.</summary>
    public ImmutableArray<MeshBoundary> Boundaries { get; }

    /// <summary>The edges that belong to one triangle only, tagged or not, ascending.</summary>
    public ImmutableArray<Edge> Outline { get; }

    /// <summary>The number of nodes.</summary>
    public int NodeCount => X.Length;

    /// <summary>The number of triangles.</summary>
    public int TriangleCount => Corners.Length / 3;

    /// <summary>Makes a mesh of copies of the arrays. Nodes and triangles keep their order; clockwise triangles are turned round.</summary>
    /// <param name="x">The nodes' abscissas.</param>
    /// <param name="y">The nodes' ordinates.</param>
    /// <param name="corners">Three node indices for each triangle, counted from 0.</param>
    /// <param name="regions">Tagged sets of triangles, with their members in any order.</param>
    /// <param name="boundaries">Tagged sets of edges, with their members in any order.</param>
    /// <exception cref="ArgumentException">
    /// An index is out of range, a node is unused or not finite, a triangle has no area or overlaps its neighbour,
    /// or a boundary's edge is no side of a triangle.
    /// </exception>
    public static TriangleMesh Create(
        ReadOnlySpan<double> x,
        ReadOnlySpan<double> y,
        ReadOnlySpan<int> corners,
        IEnumerable<MeshRegion>? regions = null,
        IEnumerable<MeshBoundary>? boundaries = null)
    {
        CheckNodes(x, y, corners);
        var oriented = corners.ToArray();
        var topology = new MeshTopology(x.ToArray(), y.ToArray(), oriented, (triangle, problem) =>
            new ArgumentException($"Triangle {triangle}: {problem}", nameof(corners)));

        ImmutableArray<MeshRegion> sortedRegions =
            [.. (regions ?? []).Select(region => region with { Triangles = [.. region.Triangles.Distinct().Order()] })];
        if (sortedRegions.FirstOrDefault(region => region.Triangles.Any(t => t < 0 || t >= oriented.Length / 3)) is { } badRegion)
            throw new ArgumentException($"Region {badRegion.Number} lists a triangle that the mesh does not have.", nameof(regions));

        ImmutableArray<MeshBoundary> sortedBoundaries = [.. (boundaries ?? []).Select(boundary => boundary with
        {
            Edges = [.. boundary.Edges.Select(edge => Edge.Between(edge.A, edge.B)).Distinct().OrderBy(HalfEdges.Key)],
        })];
        if (sortedBoundaries.FirstOrDefault(boundary => !boundary.Edges.All(topology.Contains)) is { } badBoundary)
            throw new ArgumentException($"Boundary {badBoundary.Number} lists an edge that is no side of a triangle.", nameof(boundaries));

        return new TriangleMesh([.. x], [.. y], [.. oriented], sortedRegions, sortedBoundaries);
    }

    /// <summary>The plane view of a mesh of triangles.</summary>
    /// <exception cref="ArgumentException">The mesh is not of dimension 2.</exception>
    public static TriangleMesh Of(SimplexMesh mesh)
    {
        ArgumentNullException.ThrowIfNull(mesh);
        ArgumentOutOfRangeException.ThrowIfNotEqual(mesh.Dimension, 2);
        return new TriangleMesh(
            [.. mesh.Nodes.Select(node => node.X)],
            [.. mesh.Nodes.Select(node => node.Y)],
            [.. mesh.Cells.SelectMany(cell => cell.ToArray())],
            [.. mesh.Regions.Select(region => new MeshRegion(region.Number, region.Name, region.Cells))],
            [.. mesh.Boundaries.Select(group => new MeshBoundary(group.Number, group.Name, [.. group.Facets.Select(f => new Edge(f[0], f[1]))]))]);
    }

    private static void CheckNodes(ReadOnlySpan<double> x, ReadOnlySpan<double> y, ReadOnlySpan<int> corners)
    {
        if (x.Length != y.Length)
            throw new ArgumentException($"There are {x.Length} abscissas but {y.Length} ordinates.", nameof(y));
        if (corners.IsEmpty || corners.Length % 3 != 0)
            throw new ArgumentException($"{corners.Length} corners are not three for each of one or more triangles.", nameof(corners));

        var isUsed = new bool[x.Length];
        foreach (var node in corners)
        {
            if (node < 0 || node >= x.Length)
                throw new ArgumentException($"Node {node} is not among the {x.Length} nodes, which count from 0.", nameof(corners));
            if (!double.IsFinite(x[node] + y[node]))
                throw new ArgumentException($"Node {node} has a coordinate that is not finite.", nameof(x));
            isUsed[node] = true;
        }

        if (Array.IndexOf(isUsed, false) is >= 0 and var unused)
            throw new ArgumentException($"Node {unused} is in no triangle.", nameof(corners));
    }

    private static ImmutableArray<Edge> FindOutline(ImmutableArray<int> corners)
    {
        var (keys, _) = HalfEdges.Sort(corners.AsSpan());
        var outline = ImmutableArray.CreateBuilder<Edge>();
        for (var i = 0; i < keys.Length; i++)
        {
            if ((i == 0 || keys[i - 1] != keys[i]) && (i == keys.Length - 1 || keys[i + 1] != keys[i]))
                outline.Add(new Edge((int)(keys[i] >> 32), (int)keys[i]));
        }

        return outline.ToImmutable();
    }
}
