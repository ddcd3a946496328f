using Morozov.Numerics.Regularisation;
using Morozov.Reports.Text;
using Morozov.Storage.Catalog;
using Morozov.Studies.Scenarios;

namespace Morozov.Reports.Tables;

/// <param name="Index">The place among the aggregation's columns.</param>
internal sealed record ShownColumn(int Index, string Title, bool WithInterval);

/// <summary>Rounds an aggregation for readers, and leaves out the columns that would hold nothing.</summary>
internal static class SummaryGrid
{
    public const string Missing = "–";

    public static readonly string Solved = SolveStatus.Solved.ToName();

    private static readonly string[] ErrorColumns = ["error_h1_rel", "error_obs_rel", "epsilon"];
    private static readonly string[] MeasuredColumns = ["epsilon", "discrepancy", "solution_norm"];

    /// <summary>What must be aggregated for <see cref="DefaultColumns"/> to choose from.</summary>
    public static string[] Candidates => [.. ErrorColumns.Union(MeasuredColumns)];

    public static IEnumerable<string> Statuses => Enum.GetValues<SolveStatus>().Select(status => status.ToName());

    public static long Unsolved(IReadOnlyDictionary<string, long> counts) =>
        counts.Where(count => count.Key != Solved).Sum(count => count.Value);

    public static long Unsolved(Aggregation aggregation) => aggregation.Rows.Sum(row => Unsolved(row.Counts));

    /// <summary>The errors, or what can be told without an exact solution.</summary>
    public static List<ShownColumn> DefaultColumns(Aggregation aggregation)
    {
        var names = aggregation.Columns.ToList();
        var error = names.IndexOf(ErrorColumns[0]);
        var chosen = aggregation.Rows.Any(row => row.Statistics[error].Count > 0) ? ErrorColumns : MeasuredColumns;
        return
        [
            .. chosen.Select(name => names.IndexOf(name))
                .Select((index, place) => new ShownColumn(index, aggregation.Quantities[index].Heading, WithInterval: place == 0)),
        ];
    }

    public static Grid Build(Aggregation aggregation, IReadOnlyList<ShownColumn> shown)
    {
        var rows = aggregation.Rows;
        var columns = new List<(GridColumn Column, Func<AggregationRow, string> Cell)>();
        foreach (var (index, axis) in aggregation.By.Index())
            columns.Add((new GridColumn(axis.Name, axis.IsNumeric), row => row.Key[index]?.Label ?? Missing));

        foreach (var status in Statuses.Where(status => status == Solved || rows.Any(row => row.Counts.ContainsKey(status))))
            columns.Add((new GridColumn(status, IsNumeric: true), row => NumberText.Whole(row.Counts.GetValueOrDefault(status))));

        var hasSpread = rows.Any(row => row.Statistics.Any(statistic => statistic.Count > 1));
        foreach (var column in shown)
            columns.AddRange(Statistics(rows, column, hasSpread));

        return new Grid(
            [.. columns.Select(column => column.Column)],
            [.. rows.Select(row => columns.Select(column => column.Cell(row)).ToArray())]);
    }

    private static IEnumerable<(GridColumn, Func<AggregationRow, string>)> Statistics(
        IReadOnlyList<AggregationRow> rows, ShownColumn column, bool hasSpread)
    {
        var format = NumberText.ForColumn(rows.Select(row => row.Statistics[column.Index].Mean).OfType<double>());
        string Text(double? value) => value is { } number ? format(number) : Missing;
        string Interval(Statistic statistic) => statistic.Low is null ? Missing : $"[{Text(statistic.Low)}, {Text(statistic.High)}]";

        if (!hasSpread)
        {
            var plain = new GridColumn(column.Title, IsNumeric: true) { IsQuantity = true };
            yield return (plain, row => Text(row.Statistics[column.Index].Mean));
            yield break;
        }

        yield return (new GridColumn("mean", IsNumeric: true, column.Title), row => Text(row.Statistics[column.Index].Mean));
        yield return (new GridColumn("sd", IsNumeric: true, column.Title), row => Text(row.Statistics[column.Index].StandardDeviation));
        if (column.WithInterval)
            yield return (new GridColumn("95% interval", IsNumeric: true, column.Title), row => Interval(row.Statistics[column.Index]));
    }
}
