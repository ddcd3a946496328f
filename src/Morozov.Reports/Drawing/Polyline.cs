using OxyPlot;

namespace Morozov.Reports.Drawing;

internal static class Polyline
{
    /// <summary>Douglas and Peucker's thinning: keeps both ends, and stays within the tolerance of every point that it drops.</summary>
    public static ScreenPoint[] Simplify(ScreenPoint[] line, double tolerance)
    {
        var kept = new List<ScreenPoint> { line[0] };
        var ends = new Stack<int>([line.Length - 1]);
        for (var start = 0; ends.TryPeek(out var end);)
        {
            var (farthest, distance) = (start, tolerance);
            for (var i = start + 1; i < end; i++)
            {
                if (Distance(line[i], line[start], line[end]) is var away && away > distance)
                    (farthest, distance) = (i, away);
            }

            if (farthest > start)
                ends.Push(farthest);
            else
                kept.Add(line[start = ends.Pop()]);
        }

        return [.. kept];
    }

    private static double Distance(ScreenPoint point, ScreenPoint from, ScreenPoint to)
    {
        var (along, offset) = (to - from, point - from);
        var share = along.LengthSquared == 0 ? 0 : ((offset.X * along.X) + (offset.Y * along.Y)) / along.LengthSquared;
        return point.DistanceTo(from + (along * Math.Clamp(share, 0, 1)));
    }
}
