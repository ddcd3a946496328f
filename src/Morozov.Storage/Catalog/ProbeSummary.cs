namespace Morozov.Storage.Catalog;

/// <summary>What is kept of a probe's series over the time levels. The members' order is that of the stored array.</summary>
internal enum ProbeSummary
{
    Mean,

    /// <summary>The mean of the deviations, which is not the deviation of the mean.</summary>
    Sd,

    Min,

    Max,

    End,

    /// <summary>The root mean square of value − exact.</summary>
    Error,

    /// <summary>The first level at which the minimum is reached.</summary>
    MinLevel,

    MaxLevel,

    /// <summary>The mean of the exact values.</summary>
    Exact,
}

internal static class ProbeSummaries
{
    public const int Count = (int)ProbeSummary.Exact + 1;

    /// <summary>Levels with no value are passed over, and a summary that does not exist is NaN.</summary>
    /// <param name="deviations">Empty if there are none, as may be <paramref name="exact"/>.</param>
    public static void Write(ReadOnlySpan<double> values, ReadOnlySpan<double> deviations, ReadOnlySpan<double> exact, Span<double> into)
    {
        var (least, greatest) = (-1, -1);
        var (mean, sd, square, truth) = (default(Mean), default(Mean), default(Mean), default(Mean));
        for (var level = 0; level < values.Length; level++)
        {
            var value = values[level];
            if (!double.IsFinite(value))
                continue;
            least = least < 0 || value < values[least] ? level : least;
            greatest = greatest < 0 || value > values[greatest] ? level : greatest;
            mean.Add(value);
            sd.Add(deviations.IsEmpty ? double.NaN : deviations[level]);
            truth.Add(exact.IsEmpty ? double.NaN : exact[level]);
            square.Add(exact.IsEmpty ? double.NaN : (value - exact[level]) * (value - exact[level]));
        }

        into.Fill(double.NaN);
        if (least < 0)
            return;
        into[(int)ProbeSummary.Mean] = mean.Value;
        into[(int)ProbeSummary.Sd] = sd.Value;
        into[(int)ProbeSummary.Min] = values[least];
        into[(int)ProbeSummary.Max] = values[greatest];
        into[(int)ProbeSummary.End] = double.IsFinite(values[^1]) ? values[^1] : double.NaN;
        into[(int)ProbeSummary.Error] = Math.Sqrt(square.Value);
        into[(int)ProbeSummary.MinLevel] = least;
        into[(int)ProbeSummary.MaxLevel] = greatest;
        into[(int)ProbeSummary.Exact] = truth.Value;
    }

    private struct Mean
    {
        private double _sum;
        private int _count;

        public readonly double Value => _sum / _count;

        public void Add(double value)
        {
            if (double.IsFinite(value))
                (_sum, _count) = (_sum + value, _count + 1);
        }
    }
}
