using Morozov.Numerics.Regularisation;
using Morozov.Reports.Text;
using Morozov.Studies.Catalog;
using Morozov.Studies.Scenarios;

namespace Morozov.Reports.Tables;

/// <param name="Index">The place among the aggregation's columns.</param>
internal sealed record ShownColumn(int Index, string Title, bool WithInterval);

/// <summary>Rounds an aggregation for readers, and leaves out the columns that would hold nothing.</summary>
internal static class SummaryGrid
{
    public const string Missing = "–";

    public static readonly string Solved = SolveStatus.Solved.ToName();

    /// <summary>More probes than this would not fit beside the errors.</summary>
    private const int MostProbes = 6;

    private static readonly string[] WithErrors = ["error_obs_rel", "epsilon"];
    private static readonly string[] WithoutErrors = ["epsilon", "discrepancy", "solution_norm"];

    /// <summary>Where a reading's deviation is known, the misfit beside it says more than a norm does.</summary>
    private static readonly string[] WithSigma = ["sigma", "discrepancy", "epsilon"];

    private static readonly string[] Trailing = [.. WithErrors.Union(WithoutErrors).Union(WithSigma)];

    /// <summary>What must be aggregated for <see cref="DefaultColumns"/> to choose from, in the order in which it is shown.</summary>
    public static string[] Candidates(StudyContents contents)
    {
        var values = contents.Probes.Take(MostProbes).Select(probe => probe.Columns["value"]);
        var leading = Quantities.Verdicts.Concat(values).Append(contents.Verdict?.Name).ToHashSet();
        return [.. contents.Quantities.Select(quantity => quantity.Name).Where(leading.Contains).Union(Trailing)];
    }

    public static IEnumerable<string> Statuses => Enum.GetValues<SolveStatus>().Select(status => status.ToName());

    public static long Unsolved(IReadOnlyDictionary<string, long> counts) =>
        counts.Where(count => count.Key != Solved).Sum(count => count.Value);

    public static long Unsolved(Aggregation aggregation) => aggregation.Rows.Sum(row => Unsolved(row.Counts));

    /// <summary>The errors and probes that have values, and then what else can be told with or without an exact solution.</summary>
    /// <param name="sorted">The place of the column that orders the rows, which then comes first.</param>
    public static List<ShownColumn> DefaultColumns(Aggregation aggregation, int? sorted = null)
    {
        var names = aggregation.Columns;
        bool HasValues(int index) => aggregation.Rows.Any(row => row.Statistics[index].Count > 0);
        var leading = Enumerable.Range(0, names.Count)
            .Where(index => !Trailing.Contains(names[index]) && HasValues(index))
            .ToList();
        var hasSigma = names.Index().Any(name => name.Item == "sigma" && HasValues(name.Index));
        var rest = (leading.Exists(index => Quantities.Verdicts.Contains(names[index])) ? WithErrors : hasSigma ? WithSigma : WithoutErrors)
            .Select(name => names.ToList().IndexOf(name))
            .Where(index => leading.Count == 0 || HasValues(index));
        int[] first = sorted is { } place ? [place] : [];
        return
        [
            .. first.Union(leading).Union(rest)
                .Select((index, order) => new ShownColumn(
                    index, aggregation.Quantities[index].Heading.In(aggregation.Quantities[index].Unit), WithInterval: order == 0)),
        ];
    }

    public static Grid Build(Aggregation aggregation, IReadOnlyList<ShownColumn> shown)
    {
        var rows = aggregation.Rows;
        var columns = new List<(GridColumn Column, Func<AggregationRow, string> Cell)>();
        foreach (var (index, axis) in aggregation.By.Index())
            columns.Add((new GridColumn(axis.Name.In(axis.Unit), axis.IsNumeric), row => row.Key[index]?.Label ?? Missing));

        foreach (var status in Statuses.Where(status => status == Solved || rows.Any(row => row.Counts.ContainsKey(status))))
            columns.Add((new GridColumn(status, IsNumeric: true), row => NumberText.Whole(row.Counts.GetValueOrDefault(status))));

        if (rows.Any(row => row.Warnings > 0))
            columns.Add((new GridColumn("warnings", IsNumeric: true), row => NumberText.Whole(row.Warnings)));

        var hasSpread = rows.Any(row => row.Statistics.Any(statistic => statistic.Count > 1));
        var roundings = shown.Select(column => RoundingOf([.. rows.Select(row => row.Statistics[column.Index])])).ToList();
        var banded = new BandedNumbers(roundings.OfType<Rounding>());
        foreach (var (column, rounding) in shown.Zip(roundings))
        {
            columns.AddRange(Statistics(aggregation, column, hasSpread, rounding is { } own
                ? value => banded.Value(value, own)
                : FormatOf(aggregation.Quantities[column.Index], [.. rows.Select(row => row.Statistics[column.Index])])));
        }

        return new Grid(
            [.. columns.Select(column => column.Column)],
            [.. rows.Select(row => columns.Select(column => column.Cell(row)).ToArray())]);
    }

    private static IEnumerable<(GridColumn, Func<AggregationRow, string>)> Statistics(
        Aggregation aggregation, ShownColumn column, bool hasSpread, Func<double, string> format)
    {
        string Text(double? value) => value is { } number ? format(number) : Missing;
        Func<AggregationRow, string> Cell(Func<Statistic, string> text, string untold = Missing) =>
            row => row.Statistics[column.Index] is { IsUntold: false } statistic ? text(statistic) : untold;
        var mean = Cell(statistic => Text(statistic.Mean), BandedNumbers.Untold);

        if (!hasSpread)
        {
            var plain = new GridColumn(column.Title, IsNumeric: true) { IsQuantity = true };
            yield return (plain, mean);
            yield break;
        }

        yield return (new GridColumn("mean", IsNumeric: true, column.Title), mean);
        yield return (new GridColumn("sd", IsNumeric: true, column.Title), Cell(statistic => Text(statistic.StandardDeviation)));
        if (column.WithInterval && !aggregation.OverFrames)
        {
            yield return (
                new GridColumn("95% interval", IsNumeric: true, column.Title),
                Cell(statistic => statistic.Low is null ? Missing : $"[{Text(statistic.Low)}, {Text(statistic.High)}]"));
        }
    }

    /// <summary>A probe's column ends at the narrowest of its bands. Null if it has none, or if replicates tell its mean better.</summary>
    private static Rounding? RoundingOf(List<Statistic> statistics) =>
        statistics.FindAll(one => one is { Band: not null, IsUntold: false }) is [_, ..] told && told.TrueForAll(one => one.Low is null)
            ? Rounding.Of(told.Select(one => one.Mean), told.Min(one => one.Band))
            : null;

    private static Func<double, string> FormatOf(Quantity quantity, List<Statistic> statistics)
    {
        var means = statistics.Where(statistic => !statistic.IsUntold).Select(statistic => statistic.Mean).OfType<double>().ToList();
        if (quantity.Format != QuantityFormat.Reading || means.Count == 0)
            return NumberText.ForColumn(means);

        var differences = statistics.Select(statistic => statistic.StandardDeviation).Append((means.Max() - means.Min()) / 10);
        return NumberText.ForReadings(means, differences.Where(difference => difference > 0).Min());
    }
}
