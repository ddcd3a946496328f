using System.Collections.Immutable;

namespace Morozov.Numerics.Meshes;

/// <summary>A tagged set of triangles. A triangle may be in several regions.</summary>
/// <param name="Number">The tag in the mesh file.</param>
/// <param name="Name">The name in the mesh file, if it has one.</param>
/// <param name="Triangles">Triangle indices, ascending.</param>
public sealed record MeshRegion(int Number, string? Name, ImmutableArray<int> Triangles);

/// <summary>A tagged set of edges, on the outline or inside the mesh.</summary>
/// <param name="Number">The tag in the mesh file.</param>
/// <param name="Name">The name in the mesh file, if it has one.</param>
/// <param name="Edges">The edges, ascending.</param>
public sealed record MeshBoundary(int Number, string? Name, ImmutableArray<Edge> Edges);

/// <summary>Two node indices, with <paramref name="A"/> below <paramref name="B"/>.</summary>
public readonly record struct Edge(int A, int B)
{
    /// <summary>The edge that joins two nodes given in any order.</summary>
    internal static Edge Between(int first, int second) => new(Math.Min(first, second), Math.Max(first, second));
}

/// <summary>A tagged set of a mesh's cells. A cell may be in several.</summary>
/// <param name="Number">The tag in the mesh file.</param>
/// <param name="Name">The name in the mesh file, if it has one.</param>
/// <param name="Cells">Cell indices, ascending.</param>
public sealed record CellGroup(int Number, string? Name, ImmutableArray<int> Cells);

/// <summary>A tagged set of facets, on the outline or inside the mesh: points in 1D, edges in 2D and triangles in 3D.</summary>
/// <param name="Number">The tag in the mesh file.</param>
/// <param name="Name">The name in the mesh file, if it has one.</param>
/// <param name="Facets">The facets, each with its nodes ascending, in the order of <see cref="Simplex.Ascending"/>.</param>
public sealed record FacetGroup(int Number, string? Name, ImmutableArray<Simplex> Facets);
