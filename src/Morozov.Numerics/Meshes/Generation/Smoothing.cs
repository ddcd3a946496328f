using static Morozov.Numerics.Meshes.HalfEdges;

namespace Morozov.Numerics.Meshes.Generation;

/// <summary>Moves each free node to the mean of its neighbours, if that widens the smallest angle around it.</summary>
internal static class Smoothing
{
    private const int Sweeps = 3;

    /// <summary>A move below this share of an edge gains nothing; skipping it leaves the lattice as it is.</summary>
    private const double NegligibleMove = 0.02;

    public static void Run(Triangulation mesh, Func<int, bool> isFixed, double longestEdge, CancellationToken cancellation)
    {
        var ring = new List<Point>();
        for (var sweep = 0; sweep < Sweeps; sweep++)
        {
            for (var node = 0; node < mesh.Points.Count; node++)
            {
                cancellation.ThrowIfCancellationRequested();
                if (isFixed(node))
                    continue;

                ring.Clear();
                var sum = new Point(0, 0);
                foreach (var halfEdge in mesh.Leaving(node))
                {
                    ring.Add(mesh.PointAt(Next(halfEdge)));
                    sum += ring[^1];
                }

                var (now, mean) = (mesh.Points[node], 1.0 / ring.Count * sum);
                if ((mean - now).Length > NegligibleMove * (ring[0] - now).Length && IsBetter(mean, now, ring, longestEdge))
                    mesh.Points[node] = mean;
            }
        }
    }

    private static bool IsBetter(Point moved, Point now, List<Point> ring, double longestEdge) =>
        SmallestSine(moved, ring) > SmallestSine(now, ring) && ring.TrueForAll(neighbour => (neighbour - moved).Length <= longestEdge);

    /// <summary>Negative if a triangle of the fan is turned over.</summary>
    private static double SmallestSine(Point centre, List<Point> ring)
    {
        double smallest = 1;
        for (var i = 0; i < ring.Count; i++)
        {
            var (u, v) = (ring[i] - centre, ring[(i + 1) % ring.Count] - centre);
            var (a, b, c) = (u.Length, v.Length, (v - u).Length);
            smallest = Math.Min(smallest, u.Cross(v) / Math.Max(a * b, Math.Max(b * c, c * a)));
        }

        return smallest;
    }
}
