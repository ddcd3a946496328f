using System.Collections.Immutable;
using Morozov.Numerics.Meshes.Generation;
using static System.FormattableString;

namespace Morozov.Numerics.Meshes;

/// <summary>Meshes a box, or the unit square so that edges follow the outline of an observed region.</summary>
public static class MeshGenerator
{
    private const double SmallestH = 1.0 / 2000;

    /// <summary>The number of the region that holds the observed triangles. Region 0 holds the rest.</summary>
    public static int ObservedRegionNumber => 1;

    /// <summary>The names of boundaries 1 to 4.</summary>
    internal static ImmutableArray<string> SideNames { get; } = ["bottom", "right", "top", "left"];

    /// <summary>
    /// Builds the mesh, the same on every machine. No angle is below 20°, except between two outlines of a union that meet
    /// at less than 30°.
    /// </summary>
    /// <param name="h">The length of an edge, from 1/2000 to 1. Edges are shorter near small shapes and narrow gaps.</param>
    /// <param name="region">The observed region, or null for the plain square.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="InputException"><paramref name="h"/> is out of range, or a union has a sliver too thin to mesh.</exception>
    public static TriangleMesh UnitSquare(double h, ObservedRegion? region = null, CancellationToken cancellation = default)
    {
        CheckSize(h);
        var sketch = new Sketch(region?.Curves ?? Sketch.Square);
        var refinement = new Refinement(sketch, h, cancellation);
        refinement.Run();
        var mesh = refinement.Mesh;
        Smoothing.Run(mesh, refinement.IsOnCurve, refinement.LongestEdge, cancellation);

        var order = Order(mesh);
        var observed = FindObserved(sketch, refinement);
        CellGroup Region(int number, string name, bool isObserved) =>
            new(number, name, order.CellsOf(Enumerable.Range(0, observed.Length).Where(triangle => observed[triangle] == isObserved)));
        CellGroup[] regions = [Region(0, "unobserved", false), Region(ObservedRegionNumber, "observed", true)];

        var sides = refinement.Segments.ToLookup(
            segment => sketch.Curves[segment.Curve].Side, segment => new Simplex(segment.From, segment.To));
        return TriangleMesh.Of(new SimplexMesh(
            order.Nodes,
            order.Cells,
            [.. regions.Where(group => !group.Cells.IsEmpty)],
            [.. SideNames.Select((name, i) => new FacetGroup(i + 1, name, order.FacetsOf(sides[i + 1])))]));
    }

    /// <summary>
    /// Meshes a segment, a rectangle or a block that starts at the origin, with ⌈side/h⌉ equal cells along each side. Its region
    /// is 0 "part". Its boundaries are 4 "left" and 2 "right" in x, 1 "bottom" and 3 "top" in y, and 5 "front" and 6 "back" in z.
    /// </summary>
    /// <param name="sides">The lengths of the sides; 0 beyond the dimension.</param>
    /// <param name="h">The longest step along an axis.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="InputException">A side or <paramref name="h"/> is not positive, or the nodes pass a mesh file's limit.</exception>
    public static SimplexMesh Box(Position sides, double h, CancellationToken cancellation = default) =>
        new BoxGrid(sides, h).Build(cancellation);

    /// <summary>How many nodes <see cref="Box"/> makes, without making them.</summary>
    /// <param name="sides">The lengths of the sides; 0 beyond the dimension.</param>
    /// <param name="h">The longest step along an axis.</param>
    /// <param name="halvings">Of its cells, afterwards.</param>
    /// <exception cref="InputException">A side or <paramref name="h"/> is not positive.</exception>
    internal static double BoxNodes(Position sides, double h, int halvings = 0) => new BoxGrid(sides, h).NodesAfter(halvings);

    /// <summary>About how many nodes <see cref="UnitSquare"/> makes, without making them.</summary>
    /// <param name="h">The length of an edge.</param>
    /// <param name="region">The observed region, or null for the plain square.</param>
    /// <exception cref="InputException"><paramref name="h"/> is out of range.</exception>
    internal static int EstimateNodes(double h, ObservedRegion? region = null)
    {
        CheckSize(h);
        return NodeEstimate.For(h, region?.Curves ?? Sketch.Square);
    }

    private static void CheckSize(double h)
    {
        if (h is not (>= SmallestH and <= 1))
            throw new InputException(Invariant($"the mesh size h is {h:G6}. It must lie between 1/{1 / SmallestH} and 1."));
    }

    private static CanonicalOrder Order(Triangulation mesh)
    {
        int Beyond(int corner) =>
            mesh.Twins[HalfEdges.Next(corner)] is var twin and not HalfEdges.None ? twin / 3 : MeshTopology.NoNeighbour;
        Simplex Triangle(int index) => new(mesh.Corners[3 * index], mesh.Corners[(3 * index) + 1], mesh.Corners[(3 * index) + 2]);
        return new CanonicalOrder(
            [.. mesh.Points.Select(point => new Position(point.X, point.Y))],
            [.. Enumerable.Range(0, mesh.TriangleCount).Select(Triangle)],
            [.. Enumerable.Range(0, 3 * mesh.TriangleCount).Select(Beyond)]);
    }

    /// <summary>Floods from the observed side of each curve. Centroids would misplace triangles between a chord and its arc.</summary>
    private static bool[] FindObserved(Sketch sketch, Refinement refinement)
    {
        var mesh = refinement.Mesh;
        var entries = new Stack<int>();
        foreach (var segment in refinement.Segments)
        {
            if (sketch.Curves[segment.Curve].ObservedOnLeft)
                entries.Push(mesh.Find(segment.From, segment.To));
            if (sketch.Curves[segment.Curve].ObservedOnRight)
                entries.Push(mesh.Find(segment.To, segment.From));
        }

        var observed = new bool[mesh.TriangleCount];
        while (entries.TryPop(out var entry))
        {
            if (observed[entry / 3])
                continue;
            observed[entry / 3] = true;
            foreach (var halfEdge in (ReadOnlySpan<int>)[entry, HalfEdges.Next(entry), HalfEdges.Previous(entry)])
            {
                if (refinement.SegmentAt(halfEdge) is null)
                    entries.Push(mesh.Twins[halfEdge]);
            }
        }

        return observed;
    }
}
