using System.Collections.Immutable;

namespace Morozov.Numerics.Meshes;

/// <summary>Segments on a line, triangles in the plane or tetrahedra in space. Every node is used, and no cell is flat.</summary>
public sealed class SimplexMesh
{
    internal SimplexMesh(
        ImmutableArray<Position> nodes, ImmutableArray<Simplex> cells, ImmutableArray<CellGroup> regions,
        ImmutableArray<FacetGroup> boundaries)
    {
        (Nodes, Cells, Regions, Boundaries) = (nodes, cells, regions, boundaries);
        Outline = [.. Adjacency.Of(cells, nodes.Length).Where(shared => shared.Second < 0).Select(shared => shared.Facet)];
        Low = new Position(nodes.Min(node => node.X), nodes.Min(node => node.Y), nodes.Min(node => node.Z));
        High = new Position(nodes.Max(node => node.X), nodes.Max(node => node.Y), nodes.Max(node => node.Z));
    }

    /// <summary>1, 2 or 3.</summary>
    public int Dimension => Cells[0].Count - 1;

    /// <summary>The places of the nodes.</summary>
    public ImmutableArray<Position> Nodes { get; }

    /// <summary>The nodes of each cell. Triangles are counter-clockwise.</summary>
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
}
