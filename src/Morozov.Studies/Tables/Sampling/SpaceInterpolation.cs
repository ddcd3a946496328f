using MathNet.Numerics.LinearAlgebra;
using Morozov.Numerics.Meshes;

namespace Morozov.Studies.Tables.Sampling;

/// <summary>
/// Moving least squares in three dimensions: the value at p of the linear function that minimises Σ (misfit at sensor s)² / |s − p|²
/// over the nearest sensors. Where those lie in one plane with p, the function is linear in that plane.
/// </summary>
internal sealed class SpaceInterpolation
{
    private const int FitNeighbours = 12;

    /// <summary>Weights level off within this share of the neighbourhood's radius, which keeps the fit well conditioned.</summary>
    private const double Core = 0.05;

    /// <summary>A direction in which the sensors' second moment is below this share of the largest is one that they do not span.</summary>
    private const double Flat = 1e-10;

    /// <summary>Sensors that are this much thinner than wide lie on a surface, whose thickness is only curvature or jitter.</summary>
    private const double Thin = 0.01;

    private const int HullSteps = 32;

    private readonly IReadOnlyList<Position> _sensors;
    private readonly NearestPlaces _tree;
    private readonly Coverage _coverage;
    private readonly bool _isLevel;

    /// <param name="sensors">Distinct places.</param>
    /// <param name="diagonal">The diagonal of the observed set's bounding box.</param>
    public SpaceInterpolation(IReadOnlyList<Position> sensors, double diagonal)
    {
        (_sensors, _tree) = (sensors, new NearestPlaces(sensors));
        _coverage = new Coverage(sensors, _tree, diagonal);
        var (low, high) = Geometry.Bounds(sensors);
        _isLevel = low.X == high.X || low.Y == high.Y || low.Z == high.Z;
    }

    /// <summary>Null where the sensors do not cover the place.</summary>
    /// <param name="offPlane">How far the place may be from sensors that lie in one plane.</param>
    /// <param name="isUsable">Which sensors may be used; null for all.</param>
    public Stencil? At(Position place, double offPlane, Func<int, bool>? isUsable = null)
    {
        double? overhang = null;
        Stencil? projected = null;
        for (var count = FitNeighbours; count <= Coverage.MostFitNeighbours; count *= 2)
        {
            var near = _tree.Nearest(place, count).FindAll(neighbour => isUsable?.Invoke(neighbour.Index) != false);
            if (near.Count >= 3)
            {
                if (overhang is null && !_coverage.Reaches(near))
                    return null;
                overhang ??= _coverage.Overhang(near);
                var steps = near.ConvertAll(neighbour => _sensors[neighbour.Index] - place);
                if (!IsOutsideHull(steps, overhang.Value) && Fit(steps, offPlane) is var (weights, isProjected))
                {
                    // More sensors may yet span the direction in which the place is off these.
                    var stencil = new Stencil([.. near.Select(neighbour => neighbour.Index).Zip(weights)]);
                    if (!isProjected || _isLevel)
                        return stencil;
                    projected ??= stencil;
                }
            }

            if (count >= _sensors.Count)
                break;
        }

        return projected;
    }

    /// <summary>Whether a plane parts the origin from all the points by more than a margin (Gilbert's algorithm).</summary>
    private static bool IsOutsideHull(List<Position> points, double margin)
    {
        var nearest = points[0];
        for (var step = 0; step < HullSteps && nearest.Length > margin; step++)
        {
            var support = points.MinBy(nearest.Dot);
            if (support.Dot(nearest) > margin * nearest.Length)
                return true;
            nearest += default(Position).Onto(nearest, support).Share * (support - nearest);
        }

        return false;
    }

    /// <summary>The weights of the fit at the origin, summed over the principal axes of the points.</summary>
    private static (double[] Weights, bool IsProjected)? Fit(List<Position> points, double offPlane)
    {
        var radius = points[^1].Length;
        points = points.ConvertAll(point => 1 / radius * point);
        var shares = points.ConvertAll(point => 1 / (point.Dot(point) + (Core * Core)));
        var total = shares.Sum();
        var centre = 1 / total * points.Zip(shares, (point, share) => share * point).Aggregate((sum, term) => sum + term);
        var offsets = points.ConvertAll(point => point - centre);
        var moments = Matrix<double>.Build.Dense(3, 3, (i, j) => offsets.Select((d, k) => shares[k] * (d[i] * d[j])).Sum() / total);
        var axes = moments.Evd(Symmetricity.Symmetric);
        double Moment(int axis) => axes.EigenValues[axis].Real;
        Position Axis(int axis) => new(axes.EigenVectors[0, axis], axes.EigenVectors[1, axis], axes.EigenVectors[2, axis]);

        double[]? Along(params int[] spanned)
        {
            if (Array.Exists(spanned, axis => !(Moment(axis) > Flat * Moment(2))))
                return null;
            var slope = spanned.Aggregate(default(Position), (sum, axis) => sum - (Axis(axis).Dot(centre) / Moment(axis) * Axis(axis)));
            double[] weights = [.. offsets.Select((offset, k) => shares[k] / total * (1 + slope.Dot(offset)))];
            return Math.Sqrt(weights.Sum(weight => weight * weight)) <= Coverage.LargestMagnification ? weights : null;
        }

        if (Along(0, 1, 2) is { } inSpace)
            return (inSpace, false);
        var height = Math.Abs(Axis(0).Dot(centre));
        return Moment(0) <= Thin * Moment(1) && radius * height <= offPlane && Along(1, 2) is { } inPlane ? (inPlane, height > Flat) : null;
    }
}
