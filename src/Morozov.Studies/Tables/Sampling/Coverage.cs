using Morozov.Numerics.Meshes;

namespace Morozov.Studies.Tables.Sampling;

/// <summary>How far from scattered sensors a place may be, and still take its value from them.</summary>
/// <param name="diagonal">The diagonal of the observed set's bounding box.</param>
internal sealed class Coverage(IReadOnlyList<Position> sensors, NearestPlaces tree, double diagonal)
{
    /// <summary>A fit is used once its weights magnify the noise by no more than this.</summary>
    public const double LargestMagnification = 2;

    public const int MostFitNeighbours = 512;

    /// <summary>The share of the observed set's diagonal that is always bridged, and the most that is ever extrapolated.</summary>
    private const double ReachInDiagonals = 0.1;

    /// <summary>How far a place may be from its nearest sensor, in local spacings. Random points seldom leave a wider hole.</summary>
    private const double ReachInSpacings = 2.5;

    /// <summary>The furthest in any case. Sensors in millimetres around a mesh in metres are evenly spaced, yet see none of it.</summary>
    private const double FurthestInDiagonals = 0.75;

    /// <summary>The local spacing is the distance to this neighbour, which on a square grid is its pitch.</summary>
    private const int SpacingNeighbour = 4;

    /// <param name="near">The sensors around a place, nearest first.</param>
    public bool Reaches(List<(int Index, double Distance)> near) =>
        near[0].Distance <= FurthestInDiagonals * diagonal
        && (near[0].Distance <= ReachInDiagonals * diagonal || near[0].Distance <= ReachInSpacings * Spacing(near));

    /// <summary>How far the place may lie outside the sensors' convex hull.</summary>
    public double Overhang(List<(int Index, double Distance)> near) =>
        Math.Min(ReachInDiagonals * diagonal, ReachInSpacings * Spacing(near));

    private double Spacing(List<(int Index, double Distance)> near) =>
        near.Average(neighbour => tree.Nearest(sensors[neighbour.Index], SpacingNeighbour + 1)[^1].Distance);
}
