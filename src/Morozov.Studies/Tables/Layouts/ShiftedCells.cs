using Morozov.Studies.Tables.Formats;

namespace Morozov.Studies.Tables.Layouts;

/// <summary>Refuses rows whose cells may not stand under their own names.</summary>
internal static class ShiftedCells
{
    /// <summary>Short rows are a habit of the file if more than one in so many is.</summary>
    private const int Habit = 10;

    /// <param name="values">The columns of readings.</param>
    public static void Check(Sheet sheet, IReadOnlyList<int> values)
    {
        var table = sheet.Table;
        foreach (var row in sheet.Rows.Where(row => table.Width(row) > sheet.Names.Length))
        {
            throw sheet.Fault(
                $"the row has {table.Width(row)} cells but the header has {sheet.Names.Length}. "
                + "Name every column; with decimal commas, separate the columns by semicolons or tabs.",
                row);
        }

        var usual = Table.Usual(sheet.Rows, table.Written);
        var isShort = sheet.Rows.ToLookup(row => table.Written(row) < Math.Min(usual, sheet.Names.Length));
        List<int> full = [.. isShort[false]];
        var profiles = new Dictionary<int, ColumnProfile>();
        ColumnProfile Profile(int column) =>
            profiles.TryGetValue(column, out var known) ? known : profiles[column] = new ColumnProfile(sheet, column, full);

        // Between marks, rows may end early by habit. One that does so alone must show that its last number is in the right column.
        var isHabit = Habit * (sheet.Rows.Count - full.Count) > sheet.Rows.Count;
        bool FitsBetter(double number, int column, int other) =>
            Profile(other).DistanceTo(number) > Profile(other).Range + Profile(column).DistanceTo(number);
        bool MayHaveMoved(string cell, int column) => full.Count >= ColumnProfile.Convincing && CellNumber.Parse(cell) is { } number
            && (isHabit ? FitsBetter(number.Value, column + 1, column) : !FitsBetter(number.Value, column, column + 1));

        foreach (var row in isShort[true].Where(row => values.Any(value => value < table.Width(row))))
        {
            var last = table.Written(row) - 1;
            if (Profile(last + 1).Count > 0 && (table.HasBlanksInRows || MayHaveMoved(table[row, last], last)))
            {
                throw sheet.Fault(
                    $"the row has {last + 1} cells where the others have {usual}, so its numbers may be in the wrong columns. "
                    + "Write NaN for the missing one, or delete the row.",
                    row);
            }
        }
    }

    /// <summary>Among blanks, a name of two words takes two columns. That is harmless only behind all columns that are read.</summary>
    public static void CheckHeader(Sheet sheet)
    {
        var table = sheet.Table;
        if (!table.HasBlanksInHeader || sheet.Options.Columns is not null || sheet.Rows.Count == 0)
            return;
        var usual = Table.Usual(sheet.Rows, table.Written);
        bool IsLikelyRead(int column) => Vocabulary.Value.Concat(Vocabulary.LikelyValue).Contains(sheet.Names[column].Key);
        var last = Enumerable.Range(0, sheet.Names.Length).Except(sheet.Free.Where(column => !IsLikelyRead(column))).LastOrDefault();
        if (usual < sheet.Names.Length
            && sheet.Free.Any(column => column < last && (column > 0 || !Vocabulary.Label.Contains(sheet.Names[0].Key))))
        {
            throw sheet.HeaderFault(
                $"the header has {sheet.Names.Length} words but the rows have {usual} cells, so some names have several words. "
                + $"Join those with _{Heading.OrListThem(sheet)}.");
        }
    }
}
