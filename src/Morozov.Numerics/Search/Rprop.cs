namespace Morozov.Numerics.Search;

/// <summary>
/// Riedmiller's resilient ascent in a box. It reads only the signs of a gradient, so machines that round differently take the same steps.
/// </summary>
internal static class Rprop
{
    private const double Growth = 1.2, Shrinkage = 0.5, LongestStep = 4;

    /// <summary>Returns the value at a point, and writes its gradient.</summary>
    public delegate double Objective(double[] point, double[] gradient);

    /// <summary>The highest point that was met.</summary>
    public static (double[] Point, double Value) Maximise(
        Objective objective, double[] start, Func<int, (double Low, double High)> bounds, double step, int iterations)
    {
        var (point, gradient, signs) = (start.ToArray(), new double[start.Length], new int[start.Length]);
        var steps = Array.ConvertAll(start, _ => step);
        var best = (Point: start, Value: double.NegativeInfinity);
        for (var iteration = 0; iteration < iterations; iteration++)
        {
            var value = objective(point, gradient);
            if (!double.IsFinite(value))
                break;
            if (value > best.Value)
                best = (point.ToArray(), value);
            for (var i = 0; i < point.Length; i++)
            {
                var sign = gradient[i] > 0 ? 1 : gradient[i] < 0 ? -1 : 0;
                var turn = sign * signs[i];
                steps[i] = Math.Min(steps[i] * (turn > 0 ? Growth : turn < 0 ? Shrinkage : 1), LongestStep * step);
                signs[i] = turn < 0 ? 0 : sign;
                point[i] = Math.Clamp(point[i] + (signs[i] * steps[i]), bounds(i).Low, bounds(i).High);
            }
        }

        return best;
    }
}
