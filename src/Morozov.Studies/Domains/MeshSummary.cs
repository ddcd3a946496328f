using Morozov.Numerics.Meshes;

namespace Morozov.Studies.Domains;

public sealed record RegionSummary(int Number, string? Name, int Cells, double Measure);

/// <param name="InnerFacets">Those of its facets that are not on the outline.</param>
public sealed record BoundarySummary(int Number, string? Name, int Facets, double Measure, int InnerFacets);

/// <summary>The sizes and quality of a mesh. Angles are those between a cell's facets, in degrees; a segment has none.</summary>
public sealed class MeshSummary
{
    public MeshSummary(SimplexMesh mesh)
    {
        Mesh = mesh;
        foreach (var cell in mesh.Cells)
        {
            double smallest = 180;
            for (var first = 1; first < cell.Count; first++)
            {
                for (var second = 0; second < first; second++)
                {
                    var length = (mesh.Nodes[cell[first]] - mesh.Nodes[cell[second]]).Length;
                    (ShortestEdge, LongestEdge) = (Math.Min(ShortestEdge, length), Math.Max(LongestEdge, length));
                    if (mesh.Dimension > 1 && Angle(cell, first, second) is var angle)
                        (smallest, LargestAngle) = (Math.Min(smallest, angle), Math.Max(LargestAngle, angle));
                }
            }

            SmallestAngle = Math.Min(SmallestAngle, smallest);
            ThinCells += smallest < ThinAngle ? 1 : 0;
            Measure += mesh.Measure(cell);
        }

        var outline = mesh.Outline.ToHashSet();
        Regions = [.. mesh.Regions.Select(group => new RegionSummary(
            group.Number, group.Name, group.Cells.Length, group.Cells.Sum(cell => mesh.Measure(mesh.Cells[cell]))))];
        Boundaries = [.. mesh.Boundaries.Select(group => new BoundarySummary(
            group.Number, group.Name, group.Facets.Length, group.Facets.Sum(mesh.Measure), group.Facets.Count(f => !outline.Contains(f))))];

        var pieces = new MeshPieces(mesh);
        (Pieces, DuplicateNodes) = (pieces.Count, pieces.DuplicateNodes);
    }

    public SimplexMesh Mesh { get; }

    /// <summary>The length, area or volume.</summary>
    public double Measure { get; }

    public double SmallestAngle { get; } = 180;

    public double LargestAngle { get; }

    /// <summary>Good meshers keep triangles above 20°, and tetrahedra above 10°.</summary>
    public double ThinAngle => Mesh.Dimension == 3 ? 10 : 20;

    /// <summary>The cells with an angle below <see cref="ThinAngle"/>.</summary>
    public int ThinCells { get; }

    public double ShortestEdge { get; } = double.PositiveInfinity;

    public double LongestEdge { get; }

    /// <summary>The number of connected pieces.</summary>
    public int Pieces { get; }

    /// <summary>The nodes that lie on top of another.</summary>
    public int DuplicateNodes { get; }

    public IReadOnlyList<RegionSummary> Regions { get; }

    public IReadOnlyList<BoundarySummary> Boundaries { get; }

    /// <summary>The angle under which an edge is seen from the rest of its cell: a triangle's third corner, or the opposite edge.</summary>
    private double Angle(Simplex cell, int first, int second)
    {
        Span<Position> hinge = stackalloc Position[2];
        for (int corner = 0, found = 0; corner < cell.Count; corner++)
        {
            if (corner != first && corner != second)
                hinge[found++] = Mesh.Nodes[cell[corner]];
        }

        var axis = cell.Count == 4 ? hinge[1] - hinge[0] : new Position(0, 0, 1);
        var (u, v) = (axis.Cross(Mesh.Nodes[cell[first]] - hinge[0]), axis.Cross(Mesh.Nodes[cell[second]] - hinge[0]));
        return double.RadiansToDegrees(Math.Atan2(u.Cross(v).Length, u.Dot(v)));
    }
}
