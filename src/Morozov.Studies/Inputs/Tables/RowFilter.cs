using Morozov.Studies.Inputs.Formats;

namespace Morozov.Studies.Inputs.Tables;

/// <summary>Takes the rows that are no readings out of a sheet.</summary>
internal static class RowFilter
{
    /// <param name="keys">The columns that every reading fills with a number: its place, or its time.</param>
    /// <param name="values">The columns of readings.</param>
    public static void Apply(Sheet sheet, IReadOnlyList<int> keys, IReadOnlyList<int> values)
    {
        var table = sheet.Table;
        var isText = sheet.Rows.ToLookup(row => IsText(table, row, keys, values));
        sheet.Rows = [.. isText[false]];
        if (isText[true].Select(table.Line).ToList() is [_, ..] skipped)
            sheet.Notice($"skipped text on {Sheet.Lines(skipped)}.");

        foreach (var row in sheet.Rows.Where(row => table.Width(row) > sheet.Names.Length))
        {
            throw sheet.Fault(
                $"the row has {table.Width(row)} cells but the header has {sheet.Names.Length}. "
                + "Name every column; with decimal commas, separate the columns by semicolons or tabs.",
                row);
        }
    }

    /// <summary>Units under the header, a repeated header, or a footer: a row with words, and no number for its place or time.</summary>
    private static bool IsText(Table table, int row, IReadOnlyList<int> keys, IReadOnlyList<int> values)
    {
        if (keys.Any(key => CellNumber.IsNumber(table[row, key])))
            return false;
        var hasValue = values.Any(value => CellNumber.IsNumber(table[row, value]));
        return keys switch
        {
            [] => !hasValue && values.Any(value => !CellNumber.IsMissing(table[row, value])),
            [var key] when table[row, key] is [>= '0' and <= '9', ..] or "" && hasValue => false,
            [_, _, ..] when keys.All(key => table[row, key].Any(char.IsDigit)) => false,
            _ => !hasValue || table.Cells(row).Any(CellNumber.IsWord),
        };
    }
}
