using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace Morozov.Studies.Steering;

/// <summary>The values that a quantity has in a scenario's replicates.</summary>
/// <param name="Mean">NaN with no value.</param>
/// <param name="Deviation">NaN below two.</param>
public readonly record struct Tally(long Count, double Mean, double Deviation)
{
    /// <summary>With fewer replicates, a deviation that is small by chance would too often end them.</summary>
    public const int FirstReplicates = 16;

    /// <summary>Of the mean.</summary>
    public double Variance => Count > 1 ? Deviation * Deviation / Count : 0;

    /// <summary>Of Student's 95% interval of the mean.</summary>
    public double? HalfWidth => Count > 1 ? StudentT.InvCDF(0, 1, Count - 1, 0.975) * Math.Sqrt(Variance) : null;

    /// <summary>Of the finite ones among some values.</summary>
    public static Tally Of(IEnumerable<double> values)
    {
        var statistics = new RunningStatistics(values.Where(double.IsFinite));
        return new Tally(statistics.Count, statistics.Mean, statistics.StandardDeviation);
    }

    public bool Meets(Precision until) => HalfWidth <= until.Share * Math.Abs(Mean);

    /// <summary>
    /// The replicates to have next: as many as are likely to be needed, but at most twice as many, since that is judged from few.
    /// It is those that it has if they are enough, or if none has a value.
    /// </summary>
    public int Wanted(Precision until, int replicates, int atMost)
    {
        if (Count == 0 || Meets(until))
            return replicates;
        var growth = Math.Pow((HalfWidth ?? double.PositiveInfinity) / (until.Share * Math.Abs(Mean)), 2);
        return (int)Math.Min(atMost, Math.Ceiling(replicates * Math.Clamp(1.05 * growth, 1.125, 2)));
    }
}
