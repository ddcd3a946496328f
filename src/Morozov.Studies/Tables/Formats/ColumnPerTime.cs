using System.Text.RegularExpressions;

namespace Morozov.Studies.Tables.Formats;

/// <summary>COMSOL's layout, with columns such as "T (K) @ t=0.1", unfolded into a row for each place and time.</summary>
internal static partial class ColumnPerTime
{
    public static Table Unfold(Table table, TableRequest request)
    {
        var matches = table.Header.Select((name, column) => (Match: Timed().Match(name), Column: column))
            .ToLookup(cell => cell.Match.Success);
        var timed = matches[true].ToList();
        if (timed.Count < 2 || request.Options.Columns is not null)
            return table;
        var byTime = timed.ToLookup(cell => cell.Match.Groups["time"].Value);
        var names = byTime.First().Select(cell => cell.Match.Groups["name"].Value).ToList();
        if (byTime.Any(time => !time.Select(cell => cell.Match.Groups["name"].Value).SequenceEqual(names))
            || timed.DistinctBy(cell => cell.Match.Groups["unit"].Value).Count() > 1)
        {
            throw table.Fault("the columns for each time differ in their quantities or units. Export the same at each.", table.HeaderLine);
        }

        // The other columns are repeated for each time, so a few long cells could otherwise fill the memory.
        var others = matches[false].Select(cell => cell.Column).ToList();
        var repeated = Enumerable.Range(0, table.RowCount).Sum(row => others.TakeWhile(column => column < table.Width(row))
            .Sum(column => (long)table[row, column].Length) + others.Count + names.Count);
        if ((long)table.RowCount * byTime.Count > InputLimits.Readings || repeated * byTime.Count > InputLimits.Bytes)
        {
            throw table.Fault(
                $"{table.RowCount} rows at {byTime.Count} times pass the limit of {InputLimits.Readings} readings, or of "
                + $"{InputLimits.Bytes >> 20} MiB with a row for each. {TableFile.ThinOut}",
                table.HeaderLine);
        }

        var unit = timed[0].Match.Groups["unit"].Value;
        string[] header =
        [
            .. others.Select(column => table.Header[column]), unit.Length > 0 ? $"time ({unit})" : "time",
            .. names.Select(name => name.Length > 0 ? name : "value"),
        ];
        var unfolded = new Table(table.FileName, header, table.HeaderLine)
        {
            LengthUnit = table.LengthUnit,
            StatedUnits = table.StatedUnits,
        };
        unfolded.Notices.AddRange(table.Notices);
        for (var row = 0; row < table.RowCount; row++)
        {
            if (table.Width(row) > table.Header.Count || (table.HasBlanksInRows && table.Width(row) < table.Header.Count))
            {
                throw table.Fault(
                    $"the row has {table.Width(row)} cells but the header has {table.Header.Count}. Write NaN for a missing one.",
                    table.Line(row));
            }

            string[] place = [.. others.Select(column => table[row, column])];
            foreach (var time in byTime)
                unfolded.Add(table.Line(row), [.. place, time.Key, .. time.Select(cell => table[row, cell.Column])]);
        }

        return unfolded;
    }

    [GeneratedRegex(
        @"^((?<name>[^@]{0,200}?)\s?@\s?)?(t|[Tt]ime) ?= ?"
        + @"(?<time>[-+]?[0-9][0-9.,]{0,30}([eE][-+]?[0-9]+)?) ?[(\[]?(?<unit>[a-zµ\uFFFD]*)[)\]]?$")]
    private static partial Regex Timed();
}
