using Morozov.Numerics.Meshes;

namespace Morozov.Reports.Maps.Sections;

internal enum Visibility { Whole, Partial, Hidden }

/// <summary>How near the eye a surface comes at each point of a grid. Places are (across, up, towards the eye).</summary>
internal sealed class DepthBuffer
{
    private const int Samples = 900;

    /// <summary>In steps of the grid: how far behind a surface a line still shows, which covers its curvature between samples.</summary>
    private const double LineSlack = 2;

    /// <summary>Neighbours agree on their common edge but for rounding.</summary>
    private const double Rounding = 1e-2;

    private readonly float[] _nearest = new float[(Samples + 2) * (Samples + 2)];
    private readonly Position _origin;

    public DepthBuffer(IReadOnlyList<(Position A, Position B, Position C)> triangles)
    {
        List<Position> corners = [.. triangles.SelectMany(triangle => new[] { triangle.A, triangle.B, triangle.C })];
        _origin = new Position(corners.Min(corner => corner.X), corners.Min(corner => corner.Y), corners.Min(corner => corner.Z));
        Step = corners.Max(corner => Math.Max(corner.X - _origin.X, corner.Y - _origin.Y)) / Samples;
        Array.Fill(_nearest, float.NegativeInfinity);
        foreach (var (sample, depth) in triangles.SelectMany(Cover))
            _nearest[sample] = Math.Max(_nearest[sample], (float)depth);
    }

    public double Step { get; }

    public Visibility Of((Position A, Position B, Position C) triangle)
    {
        var (seen, hidden) = (false, false);
        foreach (var (sample, depth) in Cover(triangle))
        {
            var isBehind = depth < _nearest[sample] - Rounding;
            (seen, hidden) = (seen || !isBehind, hidden || isBehind);
        }

        if (!seen && !hidden)
            return Shows(1.0 / 3 * (triangle.A + triangle.B + triangle.C)) ? Visibility.Whole : Visibility.Hidden;
        return !hidden ? Visibility.Whole : seen ? Visibility.Partial : Visibility.Hidden;
    }

    public bool Shows(Position place)
    {
        var at = OnGrid(place);
        var sample = Index(Math.Clamp((int)at.X, 0, Samples), Math.Clamp((int)at.Y, 0, Samples));
        var (below, above) = (Math.Min(_nearest[sample], _nearest[sample + 1]), sample + Index(0, 1));
        return at.Z >= Math.Min(below, Math.Min(_nearest[above], _nearest[above + 1])) - LineSlack;
    }

    private static int Index(int column, int row) => (row * (Samples + 2)) + column;

    private Position OnGrid(Position place) => 1 / Step * (place - _origin);

    private IEnumerable<(int Sample, double Depth)> Cover((Position A, Position B, Position C) triangle)
    {
        var (a, b, c) = (OnGrid(triangle.A), OnGrid(triangle.B), OnGrid(triangle.C));
        var area = (b - a).Cross(c - a).Z;
        var (lastColumn, lastRow) = (Math.Max(a.X, Math.Max(b.X, c.X)), Math.Max(a.Y, Math.Max(b.Y, c.Y)));
        for (var row = (int)Math.Ceiling(Math.Min(a.Y, Math.Min(b.Y, c.Y))); row <= lastRow; row++)
        {
            for (var column = (int)Math.Ceiling(Math.Min(a.X, Math.Min(b.X, c.X))); column <= lastColumn; column++)
            {
                var offset = new Position(column, row) - a;
                var (towardsB, towardsC) = (offset.Cross(c - a).Z / area, (b - a).Cross(offset).Z / area);
                if (Math.Min(Math.Min(towardsB, towardsC), 1 - towardsB - towardsC) >= -1e-9)
                    yield return (Index(column, row), a.Z + (towardsB * (b.Z - a.Z)) + (towardsC * (c.Z - a.Z)));
            }
        }
    }
}
