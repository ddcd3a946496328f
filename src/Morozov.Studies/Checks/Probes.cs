using Morozov.Numerics.Meshes;
using Morozov.Studies.Domains;
using Morozov.Studies.Solving;

namespace Morozov.Studies.Checks;

internal readonly record struct Point(double X, double Y);

/// <param name="Normal">The outward unit normal.</param>
internal readonly record struct BoundaryPoint(Point At, Point Normal);

/// <summary>The points of a domain at which formulas are tried.</summary>
/// <param name="Everywhere">Where a formula must be finite.</param>
/// <param name="Inside">A few points off the boundary, for derivatives.</param>
/// <param name="Observed">Points of the observed boundary of a Cauchy problem.</param>
/// <param name="Width">The domain's extent, which sets the step of finite differences.</param>
internal sealed record Probes(Point[] Everywhere, Point[] Inside, BoundaryPoint[] Observed, double Width)
{
    private const int InsidePoints = 64;

    /// <summary>Sixtieths include the halves, thirds, quarters and fifths at which people put singularities.</summary>
    private const int Divisions = 60;

    private static readonly Point[] SquareGrid = Grid(Divisions + 1, index => (double)index / Divisions);

    /// <summary>Off-centre in their cells, so that a periodic formula does not vanish at all of them.</summary>
    private static readonly Point[] SquareInside = Grid(8, index => (index + 0.382) / 8);

    /// <param name="sides">The observed sides joined by "+", if any.</param>
    public static Probes OfSquare(string? sides)
    {
        var shares = Enumerable.Range(0, Divisions).Select(index => (index + 0.5) / Divisions);
        var observed = (sides?.Split('+') ?? []).SelectMany(side => shares.Select(share => side switch
        {
            "bottom" => new BoundaryPoint(new(share, 0), new(0, -1)),
            "right" => new BoundaryPoint(new(1, share), new(1, 0)),
            "top" => new BoundaryPoint(new(share, 1), new(0, 1)),
            _ => new BoundaryPoint(new(0, share), new(-1, 0)),
        }));
        return new Probes(SquareGrid, SquareInside, [.. observed], Width: 1);
    }

    public static Probes OfMesh(ObservedMesh domain)
    {
        var mesh = domain.Mesh;
        Point[] nodes = [.. mesh.X.Zip(mesh.Y, (x, y) => new Point(x, y))];
        var inside = Enumerable.Range(0, InsidePoints)
            .Select(index => mesh.Corners.Slice(3 * (int)((long)index * mesh.TriangleCount / InsidePoints), 3))
            .Select(corners => new Point(corners.Average(node => mesh.X[node]), corners.Average(node => mesh.Y[node])));
        var width = Math.Max(mesh.X.Max() - mesh.X.Min(), mesh.Y.Max() - mesh.Y.Min());
        return new Probes(nodes, [.. inside], [.. Midpoints(domain, nodes)], width);
    }

    private static IEnumerable<BoundaryPoint> Midpoints(ObservedMesh domain, Point[] nodes)
    {
        var corners = domain.Mesh.Corners;
        var observed = domain.Edges.ToHashSet();
        for (var i = 0; observed.Count > 0 && i < corners.Length; i++)
        {
            // Triangles are counter-clockwise, so the outside is to the right of an edge.
            var (start, end) = (corners[i], corners[i % 3 == 2 ? i - 2 : i + 1]);
            if (!observed.Contains(Edge.Between(start, end)))
                continue;

            var (a, b) = (nodes[start], nodes[end]);
            var length = double.Hypot(b.X - a.X, b.Y - a.Y);
            yield return new BoundaryPoint(new((a.X + b.X) / 2, (a.Y + b.Y) / 2), new((b.Y - a.Y) / length, (a.X - b.X) / length));
        }
    }

    private static Point[] Grid(int count, Func<int, double> coordinate) =>
        [.. Enumerable.Range(0, count * count).Select(index => new Point(coordinate(index % count), coordinate(index / count)))];
}
