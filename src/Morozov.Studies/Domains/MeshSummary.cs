using Morozov.Numerics.Meshes;
using Morozov.Studies.Inputs.Sampling;

namespace Morozov.Studies.Domains;

/// <param name="Count">Its triangles or edges.</param>
/// <param name="Size">Its area or length.</param>
/// <param name="InnerEdges">The edges of a boundary that are not on the outline.</param>
public sealed record GroupSummary(int Number, string? Name, int Count, double Size, int InnerEdges);

/// <summary>The sizes and quality of a mesh. Angles are in degrees.</summary>
public sealed class MeshSummary
{
    public const double ThinAngle = 20;

    public MeshSummary(TriangleMesh mesh)
    {
        Place Corner(int triangle, int corner) => Place.Of(mesh, mesh.Corners[(3 * triangle) + (corner % 3)]);
        double AreaOf(int triangle) => (Corner(triangle, 1) - Corner(triangle, 0)).Cross(Corner(triangle, 2) - Corner(triangle, 0)) / 2;
        double LengthOf(Edge edge) => (Place.Of(mesh, edge.B) - Place.Of(mesh, edge.A)).Length;

        for (var triangle = 0; triangle < mesh.TriangleCount; triangle++)
        {
            double smallest = 180;
            for (var corner = 0; corner < 3; corner++)
            {
                var (u, v) = (Corner(triangle, corner + 1) - Corner(triangle, corner), Corner(triangle, corner + 2) - Corner(triangle, corner));
                var angle = double.RadiansToDegrees(Math.Atan2(u.Cross(v), u.Dot(v)));
                (smallest, LargestAngle) = (Math.Min(smallest, angle), Math.Max(LargestAngle, angle));
                (ShortestEdge, LongestEdge) = (Math.Min(ShortestEdge, u.Length), Math.Max(LongestEdge, u.Length));
            }

            SmallestAngle = Math.Min(SmallestAngle, smallest);
            ThinTriangles += smallest < ThinAngle ? 1 : 0;
            Area += AreaOf(triangle);
        }

        var outline = mesh.Outline.ToHashSet();
        Regions = [.. mesh.Regions.Select(group => new GroupSummary(group.Number, group.Name, group.Triangles.Length, group.Triangles.Sum(AreaOf), 0))];
        Boundaries = [.. mesh.Boundaries.Select(group => new GroupSummary(
            group.Number, group.Name, group.Edges.Length, group.Edges.Sum(LengthOf), group.Edges.Count(edge => !outline.Contains(edge))))];

        var pieces = new MeshPieces(mesh);
        (Pieces, DuplicateNodes) = (pieces.Count, pieces.Coincident.Count);
    }

    public double Area { get; }

    public double SmallestAngle { get; } = 180;

    public double LargestAngle { get; }

    /// <summary>The triangles with an angle below <see cref="ThinAngle"/>.</summary>
    public int ThinTriangles { get; }

    public double ShortestEdge { get; } = double.PositiveInfinity;

    public double LongestEdge { get; }

    /// <summary>The number of connected pieces.</summary>
    public int Pieces { get; }

    /// <summary>The nodes that lie on top of another.</summary>
    public int DuplicateNodes { get; }

    public IReadOnlyList<GroupSummary> Regions { get; }

    public IReadOnlyList<GroupSummary> Boundaries { get; }
}
