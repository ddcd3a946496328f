using Morozov.Studies.Tables.Formats;

namespace Morozov.Studies.Tables.Layouts;

/// <summary>Takes the rows of text out of a sheet, and checks that the others are whole.</summary>
internal static class RowFilter
{
    /// <param name="keys">The columns that every reading fills: its place, or its time.</param>
    /// <param name="values">The columns of readings.</param>
    public static void Apply(Sheet sheet, IReadOnlyList<int> keys, IReadOnlyList<int> values)
    {
        var table = sheet.Table;
        var isText = sheet.Rows.ToLookup(row => IsText(table, row, keys, values));
        sheet.Rows = [.. isText[false]];
        if (isText[true].ToList() is [_, ..] skipped)
        {
            var starts = skipped.Select(row => table.Cells(row).First(cell => cell.Length > 0)).Distinct().Take(3).Select(Sheet.Quote);
            sheet.Notice($"skipped text on {Sheet.Lines([.. skipped.Select(table.Line).Distinct()])}: {string.Join(", ", starts)}.");
        }

        ShiftedCells.Check(sheet, values);
    }

    /// <summary>Units under the header, a repeated header, or a footer: a row with words, and no number for its place or time.</summary>
    private static bool IsText(Table table, int row, IReadOnlyList<int> keys, IReadOnlyList<int> values)
    {
        if (keys.Any(key => CellNumber.IsNumber(table[row, key])) || (keys is [var only] && RowShape.IsDatum(table[row, only])))
            return false;
        var filled = values.Where(value => value < table.Width(row));
        var hasValue = filled.Any(value => CellNumber.IsNumber(table[row, value]));
        return keys switch
        {
            [] => !hasValue && (filled.Any(value => !CellNumber.IsMissing(table[row, value]))
                || (!table.Cells(row).Any(CellNumber.IsNumber) && (table.Written(row) == 1 || CellNumber.IsMissing(table[row, 0])))),
            [var key] => !hasValue || OtherTables.IsSummary(table, row)
                || (CellNumber.IsWord(table[row, key]) && !table[row, key].Any(char.IsDigit)),
            _ => !keys.All(key => table[row, key].Any(char.IsDigit)) && (!hasValue || table.Cells(row).Any(CellNumber.IsWord)),
        };
    }
}
