namespace Morozov.Numerics.Search;

/// <summary>
/// Rescales values so that a Gaussian process suits them. An error that varies by orders of magnitude needs its high end pressed
/// together, or the model would see nothing but the worst scenarios.
/// </summary>
internal static class Warp
{
    /// <summary>With no value, a point counts as the worst that has one, give or take so many deviations of all.</summary>
    private const double DoubtOfBad = 0.5;

    /// <summary>The quantile that becomes 0, which is expected far from all points. A search's values are better than most.</summary>
    private const double Unexplored = 0.75;

    /// <summary>Each c of log(c + (y − least)/(median − least)). The largest is as good as no warp.</summary>
    public static IReadOnlyList<double> Offsets { get; } = [1e4, 3, 0.5];

    /// <summary>Values of deviation 1, and the logarithm of the Jacobian that makes their evidences comparable.</summary>
    /// <param name="known">With at least two different values.</param>
    /// <param name="offset">One of <see cref="Offsets"/>.</param>
    public static (Evaluation[] Warped, double LogJacobian) Apply(IReadOnlyList<Evaluation> known, double offset)
    {
        double[] values = [.. known.Select(evaluation => evaluation.Value).Where(double.IsFinite).Order()];
        var unit = values.Skip(values.Length / 2).First(value => value > values[0]) - values[0];
        double Shifted(double value) => offset + ((value - values[0]) / unit);
        var logs = Array.ConvertAll(values, value => Math.Log(Shifted(value)));
        var mean = logs.Average();
        var deviation = Math.Sqrt(logs.Average(log => (log - mean) * (log - mean)));
        double Slope(double value) => 1 / (Shifted(value) * unit * deviation);
        var level = logs[(int)(Unexplored * (logs.Length - 1))];

        Evaluation Warped(Evaluation one) => double.IsFinite(one.Value)
            ? new(one.Point, (Math.Log(Shifted(one.Value)) - level) / deviation, Math.Pow(Math.Sqrt(one.Variance) * Slope(one.Value), 2))
            : new(one.Point, (logs[^1] - level) / deviation, DoubtOfBad * DoubtOfBad);
        return ([.. known.Select(Warped)], values.Sum(value => Math.Log(Slope(value))));
    }
}
