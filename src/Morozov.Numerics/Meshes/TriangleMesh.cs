using System.Collections.Immutable;

namespace Morozov.Numerics.Meshes;

/// <summary>A plane triangulation: every node is used, and every triangle is counter-clockwise.</summary>
public sealed class TriangleMesh
{
    private TriangleMesh(SimplexMesh mesh)
    {
        static ImmutableArray<Edge> Edges(ImmutableArray<Simplex> facets) => [.. facets.Select(facet => new Edge(facet[0], facet[1]))];

        Simplices = mesh;
        (X, Y) = ([.. mesh.Nodes.Select(node => node.X)], [.. mesh.Nodes.Select(node => node.Y)]);
        Corners = [.. Enumerable.Range(0, 3 * mesh.CellCount).Select(corner => mesh.Cells[corner / 3][corner % 3])];
        Regions = [.. mesh.Regions.Select(group => new MeshRegion(group.Number, group.Name, group.Cells))];
        Boundaries = [.. mesh.Boundaries.Select(group => new MeshBoundary(group.Number, group.Name, Edges(group.Facets)))];
        Outline = Edges(mesh.Outline);
    }

    /// <summary>The same mesh, in the type that serves every dimension.</summary>
    public SimplexMesh Simplices { get; }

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
        if (x.Length != y.Length)
            throw new ArgumentException($"There are {x.Length} abscissas but {y.Length} ordinates.", nameof(y));
        if (corners.IsEmpty || corners.Length % 3 != 0)
            throw new ArgumentException($"{corners.Length} corners are not three for each of one or more triangles.", nameof(corners));
        if (corners.IndexOfAnyExceptInRange(0, Math.Max(0, x.Length - 1)) is >= 0 and var outside)
            throw MeshArguments.NoNode(corners[outside], x.Length, nameof(corners));

        static Simplex Side(MeshBoundary boundary, Edge edge) => edge is { A: >= 0 and < int.MaxValue, B: >= 0 and < int.MaxValue }
            ? new Simplex(edge.A, edge.B)
            : throw MeshArguments.NoSide(boundary.Number, MeshWords.For(2), nameof(boundaries));

        return new TriangleMesh(new MeshArguments(nameof(x), nameof(corners)).Build(
            [.. x.ToArray().Zip(y.ToArray(), (abscissa, ordinate) => new Position(abscissa, ordinate))],
            [.. corners.ToArray().Chunk(3).Select(triangle => new Simplex(triangle))],
            (regions ?? []).Select(group => new CellGroup(group.Number, group.Name, group.Triangles)),
            (boundaries ?? []).Select(group => new FacetGroup(group.Number, group.Name, [.. group.Edges.Select(e => Side(group, e))]))));
    }

    /// <summary>The plane view of a mesh of triangles.</summary>
    /// <exception cref="ArgumentException">The mesh is not of dimension 2.</exception>
    public static TriangleMesh Of(SimplexMesh mesh)
    {
        ArgumentNullException.ThrowIfNull(mesh);
        ArgumentOutOfRangeException.ThrowIfNotEqual(mesh.Dimension, 2);
        return new TriangleMesh(mesh);
    }
}
