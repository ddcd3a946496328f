using System.Collections.Immutable;

namespace Morozov.Numerics.Meshes;

/// <summary>Segments on a line, triangles in the plane or tetrahedra in space. Every node is used, and no cell is flat.</summary>
public sealed class SimplexMesh
{
    internal SimplexMesh(
        ImmutableArray<Position> nodes, ImmutableArray<Simplex> cells, ImmutableArray<CellGroup> regions,
        ImmutableArray<FacetGroup> boundaries, ImmutableArray<Simplex>? outline = null)
    {
        (Nodes, Cells, Regions, Boundaries) = (nodes, cells, regions, boundaries);
        Outline = outline ?? [.. Adjacency.Of(cells, nodes.Length).Where(shared => shared.Second < 0).Select(shared => shared.Facet)];
        Low = new Position(nodes.Min(node => node.X), nodes.Min(node => node.Y), nodes.Min(node => node.Z));
        High = new Position(nodes.Max(node => node.X), nodes.Max(node => node.Y), nodes.Max(node => node.Z));
    }

    /// <summary>1, 2 or 3.</summary>
    public int Dimension => Cells[0].Count - 1;

    /// <summary>The places of the nodes.</summary>
    public ImmutableArray<Position> Nodes { get; }

    /// <summary>The nodes of each cell. Segments run to the right, and triangles counter-clockwise.</summary>
    public ImmutableArray<Simplex> Cells { get; }

    /// <summary>The tagged sets of cells.</summary>
    public ImmutableArray<CellGroup> Regions { get; }

    /// <summary>The tagged sets of facets.</summary>
    public ImmutableArray<FacetGroup> Boundaries { get; }

    /// <summary>The facets that belong to one cell only, tagged or not, ascending.</summary>
    public ImmutableArray<Simplex> Outline { get; }

    /// <summary>The corner of the bounding box with the least coordinates.</summary>
    public Position Low { get; }

    /// <summary>The corner of the bounding box with the greatest coordinates.</summary>
    public Position High { get; }

    /// <summary>The longest side of the bounding box.</summary>
    public double LongestSide => Math.Max(High.X - Low.X, Math.Max(High.Y - Low.Y, High.Z - Low.Z));

    /// <summary>The number of nodes.</summary>
    public int NodeCount => Nodes.Length;

    /// <summary>The number of cells.</summary>
    public int CellCount => Cells.Length;

    /// <summary>Makes a mesh of copies of the lists. Nodes and cells keep their order; a cell of negative orientation is turned.</summary>
    /// <param name="nodes">The places of the nodes. Coordinates beyond the cells' dimension must be 0.</param>
    /// <param name="cells">Segments, triangles or tetrahedra, with nodes counted from 0.</param>
    /// <param name="regions">Tagged sets of cells, with their members in any order.</param>
    /// <param name="boundaries">Tagged sets of facets, with their members and nodes in any order.</param>
    /// <exception cref="ArgumentException">
    /// An index is out of range, a node is unused or not finite, a cell is flat or overlaps its neighbour,
    /// or a boundary's facet is no side of a cell.
    /// </exception>
    public static SimplexMesh Create(
        IEnumerable<Position> nodes, IEnumerable<Simplex> cells, IEnumerable<CellGroup>? regions = null,
        IEnumerable<FacetGroup>? boundaries = null) =>
        new MeshArguments(nameof(nodes), nameof(cells)).Build([.. nodes], [.. cells], regions ?? [], boundaries ?? []);

    /// <summary>The length, area or volume of a cell or a facet. A point counts as 1.</summary>
    public double Measure(Simplex simplex)
    {
        Position Edge(int corner) => Nodes[simplex[corner]] - Nodes[simplex[0]];
        return simplex.Count switch
        {
            1 => 1,
            2 => Edge(1).Length,
            3 => Edge(1).Cross(Edge(2)).Length / 2,
            _ => Math.Abs(Edge(1).Cross(Edge(2)).Dot(Edge(3))) / 6,
        };
    }

    /// <summary>The mean of the corners of a cell or a facet.</summary>
    public Position Centre(Simplex simplex)
    {
        var sum = default(Position);
        for (var corner = 0; corner < simplex.Count; corner++)
            sum += Nodes[simplex[corner]];
        return 1.0 / simplex.Count * sum;
    }

    internal SimplexMesh With(ImmutableArray<FacetGroup> boundaries) => new(Nodes, Cells, Regions, boundaries, Outline);
}
