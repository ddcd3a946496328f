using Morozov.Numerics.Meshes;

namespace Morozov.Studies.Inputs.Sampling;

/// <summary>Linear interpolation on the Delaunay triangles of the sensors, and a fitted plane a short way outside them.</summary>
internal sealed class PlaneInterpolation
{
    /// <summary>The share of the observed set's diagonal that is always bridged, and the most that is ever extrapolated.</summary>
    private const double ReachInDiagonals = 0.1;

    /// <summary>How far a place may be from its nearest sensor, in local spacings. Random points seldom leave a wider hole.</summary>
    private const double ReachInSpacings = 2.5;

    /// <summary>The furthest in any case. Sensors in millimetres around a mesh in metres are evenly spaced, yet see none of it.</summary>
    private const double FurthestInDiagonals = 0.75;

    /// <summary>The local spacing is the distance to this neighbour, which on a square grid is its pitch.</summary>
    private const int SpacingNeighbour = 4;

    private const int FitNeighbours = 8;
    private const int MostFitNeighbours = 512;

    /// <summary>A fit is used once its weights magnify the noise by no more than this.</summary>
    private const double LargestMagnification = 2;

    /// <summary>A place on the hull is looked up this share of the way inwards.</summary>
    private const double Nudge = 1e-3;

    private readonly IReadOnlyList<Place> _sensors;
    private readonly NearestPlaces _tree;
    private readonly DelaunayTriangulation _triangles;
    private readonly List<Place> _hull;
    private readonly double _diagonal;

    /// <param name="sensors">Distinct places.</param>
    /// <param name="diagonal">The diagonal of the observed set's bounding box.</param>
    public PlaneInterpolation(IReadOnlyList<Place> sensors, double diagonal)
    {
        (_sensors, _tree, _diagonal) = (sensors, new NearestPlaces(sensors), diagonal);
        _triangles = new DelaunayTriangulation([.. _tree.Order.Select(i => sensors[i].X)], [.. _tree.Order.Select(i => sensors[i].Y)]);
        var sorted = sensors.OrderBy(sensor => (sensor.X, sensor.Y)).ToList();
        _hull = [.. HalfHull(sorted), .. HalfHull(Enumerable.Reverse(sorted))];
    }

    /// <summary>Null where the sensors do not cover the place.</summary>
    public Stencil? At(Place place)
    {
        var near = _tree.Nearest(place, FitNeighbours);
        var (distance, reach) = (near[0].Distance, ReachInDiagonals * _diagonal);
        if (_hull.Count < 3 || distance > FurthestInDiagonals * _diagonal)
            return null;
        if (distance > reach && distance > ReachInSpacings * Spacing(near))
            return null;
        if ((InTriangle(place, place) ?? InTriangle(place, place + (Nudge * (Centroid(near) - place)))) is { } inside)
            return inside;
        return DistanceToHull(place) <= Math.Min(reach, ReachInSpacings * Spacing(near)) ? Fit(place) : null;
    }

    /// <summary>One side of the convex hull, without its last point (Andrew's monotone chain).</summary>
    private static List<Place> HalfHull(IEnumerable<Place> sorted)
    {
        var chain = new List<Place>();
        foreach (var place in sorted)
        {
            while (chain.Count >= 2 && (chain[^1] - chain[^2]).Cross(place - chain[^2]) <= 0)
                chain.RemoveAt(chain.Count - 1);
            chain.Add(place);
        }

        return chain[..^1];
    }

    private double Spacing(List<(int Index, double Distance)> near) =>
        near.Average(neighbour => _tree.Nearest(_sensors[neighbour.Index], SpacingNeighbour + 1)[^1].Distance);

    private Place Centroid(List<(int Index, double Distance)> near) => Place.Mean(near.ConvertAll(neighbour => _sensors[neighbour.Index]));

    private double DistanceToHull(Place place)
    {
        var sides = _hull.Zip([.. _hull[1..], _hull[0]]).ToList();
        return sides.TrueForAll(side => (side.Second - side.First).Cross(place - side.First) >= 0)
            ? 0
            : sides.Min(side => place.Onto(side.First, side.Second).Distance);
    }

    private Stencil? InTriangle(Place place, Place lookup)
    {
        if (_triangles.Find(lookup.X, lookup.Y) is not var (first, second, third))
            return null;
        var (i, j, k) = (_tree.Order[first], _tree.Order[second], _tree.Order[third]);
        var (a, b, c) = (_sensors[i] - place, _sensors[j] - place, _sensors[k] - place);
        var area = (b - a).Cross(c - a);
        var stencil = new Stencil([(i, b.Cross(c) / area), (j, c.Cross(a) / area), (k, a.Cross(b) / area)]);
        return area > 0 && Array.TrueForAll(stencil.Terms, term => term.Weight >= -10 * Nudge) ? stencil : null;
    }

    /// <summary>The least-squares plane through the nearest sensors; through more of them if those lie nearly on a line.</summary>
    private Stencil? Fit(Place place)
    {
        for (var count = FitNeighbours; count <= MostFitNeighbours; count *= 2)
        {
            var near = _tree.Nearest(place, count);
            var centroid = Centroid(near);
            var offsets = near.ConvertAll(neighbour => _sensors[neighbour.Index] - centroid);
            var (xx, xy, yy) = (offsets.Sum(d => d.X * d.X), offsets.Sum(d => d.X * d.Y), offsets.Sum(d => d.Y * d.Y));
            var (determinant, step) = ((xx * yy) - (xy * xy), place - centroid);
            var slope = 1 / determinant * new Place((yy * step.X) - (xy * step.Y), (xx * step.Y) - (xy * step.X));
            var weights = offsets.Select(offset => (1.0 / near.Count) + slope.Dot(offset));
            var stencil = new Stencil([.. near.Select(neighbour => neighbour.Index).Zip(weights)]);
            if (determinant > 1e-12 * (xx + yy) * (xx + yy) && Math.Sqrt(stencil.Covariance(stencil, _ => 1)) <= LargestMagnification)
                return stencil;
        }

        return null;
    }
}
