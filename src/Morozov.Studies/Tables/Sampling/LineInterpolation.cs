namespace Morozov.Studies.Tables.Sampling;

/// <summary>Linear interpolation between sources on a line: along a boundary, or in time.</summary>
internal sealed class LineInterpolation
{
    /// <summary>A gap is bridged if it is no more than this many typical gaps, or this share of the whole length.</summary>
    private const double WidestGapInGaps = 5;

    private const double WidestGapInLengths = 0.3;

    /// <summary>An end is extended by no more than this many typical gaps, and this share of the whole length.</summary>
    private const double LongestReachInGaps = 4;

    private const double LongestReachInLengths = 0.1;

    private readonly double[] _positions;
    private readonly int[] _sources;
    private readonly double _widestGap;
    private readonly double _longestReach;

    public LineInterpolation(IEnumerable<(double Position, int Source)> sources, double length, bool extendsEnds)
    {
        var sorted = sources.Order().DistinctBy(source => source.Position).ToList();
        (_positions, _sources) = ([.. sorted.Select(source => source.Position)], [.. sorted.Select(source => source.Source)]);
        var gaps = _positions.Zip(_positions.Skip(1), (before, after) => after - before).Order().ToList();
        var typicalGap = gaps.Count == 0 ? 0 : gaps[(gaps.Count - 1) / 2];
        _widestGap = Math.Max(WidestGapInGaps * typicalGap, WidestGapInLengths * length);

        // The margin keeps a sensor that is a tenth of the way along from depending on rounding.
        _longestReach = extendsEnds ? (1 + 1e-9) * Math.Min(LongestReachInGaps * typicalGap, LongestReachInLengths * length) : 0;
    }

    /// <summary>Null where the sources do not cover the position.</summary>
    public Stencil? At(double position)
    {
        var found = Array.BinarySearch(_positions, position);
        if (found >= 0)
            return Stencil.Exactly(_sources[found]);
        if (_positions.Length < 2)
            return null;

        var after = ~found;
        if (after > 0 && after < _positions.Length)
            return _positions[after] - _positions[after - 1] <= _widestGap ? Through(after - 1, after, position) : null;

        var (end, inward) = after == 0 ? (0, 1) : (_positions.Length - 1, -1);
        var reach = Math.Abs(position - _positions[end]);

        // A base shorter than the reach would magnify the noise.
        var other = end + inward;
        while (other > 0 && other < _positions.Length - 1 && Math.Abs(_positions[other] - _positions[end]) < reach)
            other += inward;
        return reach <= _longestReach ? Through(end, other, position) : null;
    }

    private Stencil Through(int first, int second, double position) =>
        Stencil.Between(_sources[first], _sources[second], (position - _positions[first]) / (_positions[second] - _positions[first]));
}
