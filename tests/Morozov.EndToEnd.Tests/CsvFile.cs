using System.Globalization;
using nietras.SeparatedValues;

namespace Morozov.EndToEnd.Tests;

internal static class CsvFile
{
    /// <summary>Rows by column name, as a CSV library reads them.</summary>
    public static List<Dictionary<string, string>> Parse(string text)
    {
        using var reader = Sep.New(',').Reader(options => options with { Unescape = true }).FromText(text);
        var rows = new List<Dictionary<string, string>>();
        foreach (var row in reader)
        {
            rows.Add([]);
            foreach (var name in reader.Header.ColNames)
                rows[^1][name] = row[name].ToString();
        }

        return rows;
    }

    public static double Number(this Dictionary<string, string> row, string column) =>
        double.Parse(row[column], CultureInfo.InvariantCulture);
}
