using System.Globalization;
using Morozov.Reports.Text;
using Morozov.Studies;
using Morozov.Studies.Catalog;

namespace Morozov.Reports.Tables;

/// <summary>An aggregation at full precision, with a column for every status whether it occurs or not.</summary>
internal static class CsvTable
{
    private static readonly string[] Suffixes = ["mean", "sd", "ci_low", "ci_high"];

    public static IEnumerable<string> Lines(Aggregation aggregation)
    {
        string[] statuses = [.. SummaryGrid.Statuses];
        var hasWarnings = aggregation.Rows.Any(row => row.Warnings > 0);
        string[] headings =
        [
            .. aggregation.By.Select(axis => axis.Name),
            "count",
            .. statuses.Select(status => status.Replace('-', '_')),
            .. aggregation.Columns.SelectMany(column => Suffixes.Select(suffix => $"{column}_{suffix}")),
            .. hasWarnings ? ["warnings"] : Array.Empty<string>(),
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
                .. hasWarnings ? [row.Warnings.ToString(CultureInfo.InvariantCulture)] : Array.Empty<string>(),
            ];
            yield return string.Join(',', cells);
        }
    }

    private static double?[] Values(Statistic statistic) => [statistic.Mean, statistic.StandardDeviation, statistic.Low, statistic.High];

    /// <summary>The number rather than the label, since a spreadsheet reads 1/5 as a date.</summary>
    private static string Coordinate(AxisValue? value) => value switch
    {
        null => "",
        { Number: { } number } => NumberText.Exact(number),
        _ => Escape.Csv(value.Label),
    };
}
