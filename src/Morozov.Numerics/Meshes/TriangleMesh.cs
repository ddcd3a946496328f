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

    private static ImmutableArray<Edge> FindOutline(ImmutableArray<int> corners)
    {
        var keys = new long[corners.Length];
        for (var i = 0; i < keys.Length; i++)
        {
            var edge = Edge.Between(corners[i], corners[i % 3 == 2 ? i - 2 : i + 1]);
            keys[i] = ((long)edge.A << 32) | (uint)edge.B;
        }

        Array.Sort(keys);
        var outline = ImmutableArray.CreateBuilder<Edge>();
        for (var i = 0; i < keys.Length; i++)
        {
            if ((i == 0 || keys[i - 1] != keys[i]) && (i == keys.Length - 1 || keys[i + 1] != keys[i]))
                outline.Add(new Edge((int)(keys[i] >> 32), (int)keys[i]));
        }

        return outline.ToImmutable();
    }
}
