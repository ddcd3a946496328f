using System.Globalization;
using Morozov.Numerics.Regularisation;
using Morozov.Reports.Text;
using Morozov.Studies;
using Morozov.Studies.Catalog;
using Morozov.Studies.Scenarios;

namespace Morozov.Reports.Tables;

/// <summary>An aggregation at full precision. Counts that most studies lack come last, so that the rest keep their places.</summary>
internal static class CsvTable
{
    private static readonly string[] Suffixes = ["mean", "sd", "ci_low", "ci_high"];

    public static IEnumerable<string> Lines(Aggregation aggregation)
    {
        var unsettled = SolveStatus.NotConverged.ToName();
        string[] statuses = [.. SummaryGrid.Statuses.Where(status => status != unsettled)];
        List<(string Heading, Func<AggregationRow, long> Count)> rare =
            [(Heading(unsettled), row => row.Counts.GetValueOrDefault(unsettled)), ("warnings", row => row.Warnings)];
        rare.RemoveAll(column => aggregation.Rows.All(row => column.Count(row) == 0));
        string[] headings =
        [
            .. aggregation.By.Select(axis => axis.Name),
            "count",
            .. statuses.Select(Heading),
            .. aggregation.Columns.SelectMany(column => Suffixes.Select(suffix => $"{column}_{suffix}")),
            .. rare.Select(column => column.Heading),
        ];
        yield return string.Join(',', headings.Select(Escape.Csv));

        foreach (var row in aggregation.Rows)
        {
            var counts = statuses.Select(status => row.Counts.GetValueOrDefault(status)).Prepend(row.Counts.Values.Sum());
            string[] cells =
            [
                .. row.Key.Select(Coordinate),
                .. counts.Select(count => count.ToString(CultureInfo.InvariantCulture)),
                .. row.Statistics.SelectMany(Values).Select(value => value is { } number ? NumberText.Exact(number) : ""),
                .. rare.Select(column => column.Count(row).ToString(CultureInfo.InvariantCulture)),
            ];
            yield return string.Join(',', cells);
        }
    }

    private static string Heading(string status) => status.Replace('-', '_');

    private static double?[] Values(Statistic statistic) => [statistic.Mean, statistic.StandardDeviation, statistic.Low, statistic.High];

    /// <summary>The number rather than the label, since a spreadsheet reads 1/5 as a date.</summary>
    private static string Coordinate(AxisValue? value) => value switch
    {
        null => "",
        { Number: { } number } => NumberText.Exact(number),
        _ => Escape.Csv(value.Label),
    };
}
