using Morozov.Numerics.Meshes;
using Morozov.Studies.Inputs.Sampling;

namespace Morozov.Studies.Domains;

public sealed record RegionSummary(int Number, string? Name, int Triangles, double Area);

/// <param name="InnerEdges">Those of its edges that are not on the outline.</param>
public sealed record BoundarySummary(int Number, string? Name, int Edges, double Length, int InnerEdges);

/// <summary>The sizes and quality of a mesh. Angles are in degrees. `morozov mesh` prints the properties as JSON keys.</summary>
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
                var apex = Corner(triangle, corner);
                var (u, v) = (Corner(triangle, corner + 1) - apex, Corner(triangle, corner + 2) - apex);
                var angle = double.RadiansToDegrees(Math.Atan2(u.Cross(v), u.Dot(v)));
                (smallest, LargestAngle) = (Math.Min(smallest, angle), Math.Max(LargestAngle, angle));
                (ShortestEdge, LongestEdge) = (Math.Min(ShortestEdge, u.Length), Math.Max(LongestEdge, u.Length));
            }

            SmallestAngle = Math.Min(SmallestAngle, smallest);
            ThinTriangles += smallest < ThinAngle ? 1 : 0;
            Area += AreaOf(triangle);
        }

        var outline = mesh.Outline.ToHashSet();
        Regions = [.. mesh.Regions.Select(group => new RegionSummary(
            group.Number, group.Name, group.Triangles.Length, group.Triangles.Sum(AreaOf)))];
        Boundaries = [.. mesh.Boundaries.Select(group => new BoundarySummary(
            group.Number, group.Name, group.Edges.Length, group.Edges.Sum(LengthOf), group.Edges.Count(edge => !outline.Contains(edge))))];

        var pieces = new MeshPieces(mesh.Simplices);
        (Pieces, DuplicateNodes) = (pieces.Count, pieces.Coincident.Count);
        (Nodes, Triangles, OutlineEdges) = (mesh.NodeCount, mesh.TriangleCount, mesh.Outline.Length);
        (XMin, XMax, YMin, YMax) = (mesh.X.Min(), mesh.X.Max(), mesh.Y.Min(), mesh.Y.Max());
    }

    public int Nodes { get; }

    public int Triangles { get; }

    public int OutlineEdges { get; }

    public double XMin { get; }

    public double XMax { get; }

    public double YMin { get; }

    public double YMax { get; }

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

    public IReadOnlyList<RegionSummary> Regions { get; }

    public IReadOnlyList<BoundarySummary> Boundaries { get; }
}
