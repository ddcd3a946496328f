namespace Morozov.Numerics.Meshes;

/// <summary>What the parts of a mesh of some dimension are called in messages.</summary>
/// <param name="Cell">Such as "triangle".</param>
/// <param name="Cells">Its plural.</param>
/// <param name="Facet">Such as "edge".</param>
/// <param name="Facets">Its plural.</param>
/// <param name="Measure">The size of a cell, such as "area".</param>
internal sealed record MeshWords(string Cell, string Cells, string Facet, string Facets, string Measure)
{
    private static readonly MeshWords[] ByDimension =
    [
        new("segment", "segments", "point", "points", "length"),
        new("triangle", "triangles", "edge", "edges", "area"),
        new("tetrahedron", "tetrahedra", "face", "faces", "volume"),
    ];

    /// <summary>The words for dimension 1, 2 or 3.</summary>
    public static MeshWords For(int dimension) => ByDimension[dimension - 1];
}
