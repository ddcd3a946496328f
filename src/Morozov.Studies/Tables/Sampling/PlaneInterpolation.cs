using Morozov.Numerics.Meshes;

namespace Morozov.Studies.Tables.Sampling;

/// <summary>Linear interpolation on the Delaunay triangles of the sensors, and a fitted plane a short way outside them.</summary>
internal sealed class PlaneInterpolation
{
    private const int FitNeighbours = 8;

    /// <summary>A place on the hull is looked up this share of the way inwards.</summary>
    private const double Nudge = 1e-3;

    private readonly IReadOnlyList<Position> _sensors;
    private readonly NearestPlaces _tree;
    private readonly DelaunayTriangulation _triangles;
    private readonly List<Position> _hull;
    private readonly Coverage _coverage;

    /// <param name="sensors">Distinct places.</param>
    /// <param name="diagonal">The diagonal of the observed set's bounding box.</param>
    public PlaneInterpolation(IReadOnlyList<Position> sensors, double diagonal)
    {
        (_sensors, _tree) = (sensors, new NearestPlaces(sensors));
        _coverage = new Coverage(sensors, _tree, diagonal);
        _triangles = new DelaunayTriangulation([.. _tree.Order.Select(i => sensors[i].X)], [.. _tree.Order.Select(i => sensors[i].Y)]);
        var sorted = sensors.OrderBy(sensor => (sensor.X, sensor.Y)).ToList();
        _hull = [.. HalfHull(sorted), .. HalfHull(Enumerable.Reverse(sorted))];
    }

    /// <summary>Null where the sensors do not cover the place.</summary>
    public Stencil? At(Position place)
    {
        var near = _tree.Nearest(place, FitNeighbours);
        if (_hull.Count < 3 || !_coverage.Reaches(near))
            return null;
        if ((InTriangle(place, place) ?? InTriangle(place, place + (Nudge * (Centroid(near) - place)))) is { } inside)
            return inside;
        return DistanceToHull(place) <= _coverage.Overhang(near) ? Fit(place) : null;
    }

    /// <summary>One side of the convex hull, without its last point (Andrew's monotone chain).</summary>
    private static List<Position> HalfHull(IEnumerable<Position> sorted)
    {
        var chain = new List<Position>();
        foreach (var place in sorted)
        {
            while (chain.Count >= 2 && (chain[^1] - chain[^2]).Turn(place - chain[^2]) <= 0)
                chain.RemoveAt(chain.Count - 1);
            chain.Add(place);
        }

        return chain[..^1];
    }

    private Position Centroid(List<(int Index, double Distance)> near) =>
        Geometry.Mean(near.ConvertAll(neighbour => _sensors[neighbour.Index]));

    private double DistanceToHull(Position place)
    {
        var sides = _hull.Zip([.. _hull[1..], _hull[0]]).ToList();
        return sides.TrueForAll(side => (side.Second - side.First).Turn(place - side.First) >= 0)
            ? 0
            : sides.Min(side => place.Onto(side.First, side.Second).Distance);
    }

    private Stencil? InTriangle(Position place, Position lookup)
    {
        if (_triangles.Find(lookup.X, lookup.Y) is not var (first, second, third))
            return null;
        var (i, j, k) = (_tree.Order[first], _tree.Order[second], _tree.Order[third]);
        var (a, b, c) = (_sensors[i] - place, _sensors[j] - place, _sensors[k] - place);
        var area = (b - a).Turn(c - a);
        var stencil = new Stencil([(i, b.Turn(c) / area), (j, c.Turn(a) / area), (k, a.Turn(b) / area)]);
        return area > 0 && Array.TrueForAll(stencil.Terms, term => term.Weight >= -10 * Nudge) ? stencil : null;
    }

    /// <summary>The least-squares plane through the nearest sensors; through more of them if those lie nearly on a line.</summary>
    private Stencil? Fit(Position place)
    {
        for (var count = FitNeighbours; count <= Coverage.MostFitNeighbours; count *= 2)
        {
            var near = _tree.Nearest(place, count);
            var centroid = Centroid(near);
            var offsets = near.ConvertAll(neighbour => _sensors[neighbour.Index] - centroid);
            var (xx, xy, yy) = (offsets.Sum(d => d.X * d.X), offsets.Sum(d => d.X * d.Y), offsets.Sum(d => d.Y * d.Y));
            var (determinant, step) = ((xx * yy) - (xy * xy), place - centroid);
            var slope = 1 / determinant * new Position((yy * step.X) - (xy * step.Y), (xx * step.Y) - (xy * step.X));
            var weights = offsets.Select(offset => (1.0 / near.Count) + slope.Dot(offset));
            var stencil = new Stencil([.. near.Select(neighbour => neighbour.Index).Zip(weights)]);
            var isSpread = determinant > 1e-12 * (xx + yy) * (xx + yy);
            if (isSpread && Math.Sqrt(stencil.Covariance(stencil, _ => 1)) <= Coverage.LargestMagnification)
                return stencil;
        }

        return null;
    }
}
