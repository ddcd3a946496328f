using Morozov.Studies.Tables.Formats;

namespace Morozov.Studies.Tables.Layouts;

/// <summary>Numbers that stand among the readings but are none: a second table below the first, and labelled summaries.</summary>
internal static class OtherTables
{
    private const int FewestRows = 3;

    /// <param name="keys">The columns that every reading fills: its place, or its time.</param>
    /// <param name="names">The column of the study's sensor names, which are never the labels of summaries.</param>
    public static void Drop(Sheet sheet, IReadOnlyList<int> keys, int? names = null)
    {
        CutAtSecondHeader(sheet, keys);
        DropSummaries(sheet, keys, names);
    }

    /// <summary>Refuses rows below a line of text whose numbers are far from all above it, as those of another quantity are.</summary>
    public static void CheckBreaks(Sheet sheet, int value)
    {
        var rows = sheet.Rows;
        var breaks = Enumerable.Range(FewestRows, Math.Max(0, rows.Count - (2 * FewestRows) + 1)).Where(at => rows[at] > rows[at - 1] + 1);
        foreach (var at in breaks.Take(FewestRows))
        {
            var (above, below) = (new ColumnProfile(sheet, value, rows[..at]), new ColumnProfile(sheet, value, rows[at..]));
            var gap = Math.Max(below.Low - above.High, above.Low - below.High);
            if (Math.Min(above.Count, below.Count) >= FewestRows && gap > Math.Max(above.Range, below.Range))
            {
                throw sheet.Fault(
                    "a second table seems to start here: its numbers are far from those above. Delete it, or the text between the two.",
                    rows[at - 1] + 1);
            }
        }
    }

    public static bool IsSummary(Table table, int row) => Label(table, row, names: null) is not null;

    private static bool HasKeys(Table table, int row, IReadOnlyList<int> keys) =>
        keys.Count == 0 ? table.Cells(row).Any(CellNumber.IsNumber) : keys.All(key => RowShape.IsDatum(table[row, key]));

    private static void CutAtSecondHeader(Sheet sheet, IReadOnlyList<int> keys)
    {
        var table = sheet.Table;
        string[] own = [.. sheet.Table.Header.Select(ColumnName.Letters).Where(name => name.Length > 0)];
        var (lastWidth, heading) = (0, (int?)null);
        foreach (var row in sheet.Rows)
        {
            if (!HasKeys(table, row, keys))
            {
                heading ??= lastWidth > 0 && IsOtherHeader(table, row, own) ? row : null;
                continue;
            }

            var width = table.Width(row);
            if (heading is { } start && (NamesKeys(table, start) || (width != lastWidth && width == table.Width(start))))
            {
                if (table.Cells(start).Select(cell => new ColumnName(cell).Key).ToHashSet().SetEquals(sheet.Names.Select(name => name.Key)))
                    throw sheet.Fault("a second table starts here, in another order or unit. Join the two, or delete one.", start);
                var names = Sheet.Quote(string.Join(", ", table.Cells(start)));
                sheet.Notice($"skipped a second table, from line {table.Line(start)}: {names}.");
                sheet.Rows.RemoveAll(other => other >= start);
                return;
            }

            (lastWidth, heading) = (width, null);
        }
    }

    private static bool IsOtherHeader(Table table, int row, string[] own) =>
        table.Width(row) > 1 && !table.Cells(row).Any(RowShape.IsDatum)
        && !table.Cells(row).Select(ColumnName.Letters).Where(name => name.Length > 0).SequenceEqual(own)
        && (NamesKeys(table, row) || (!table.HasBlanksInRows && table.Cells(row).All(CellNumber.IsWord)));

    /// <summary>Whether a row names a place or a time as the header does, which a remark would hardly do.</summary>
    private static bool NamesKeys(Table table, int row)
    {
        string[] cells = [.. table.Cells(row)];
        return Vocabulary.NamesPlace(table.Header, 1)
            ? Vocabulary.NamesPlace(cells, Vocabulary.NamesPlace(table.Header, 2) ? 2 : 1)
            : cells.Length > 1 && (Vocabulary.NamesTime(cells[..2]) || Vocabulary.Names(cells[..1], Vocabulary.Frame));
    }

    /// <summary>A summary's label stands in a column of numbers, or else the row is below all readings.</summary>
    private static void DropSummaries(Sheet sheet, IReadOnlyList<int> keys, int? names)
    {
        var table = sheet.Table;
        var rows = sheet.Rows.FindAll(row => HasKeys(table, row, keys));
        var labelled = rows.Select(row => (Row: row, Label: Label(table, row, names))).Where(found => found.Label is not null)
            .ToDictionary(found => found.Row, found => found.Label!.Value);
        var plain = rows.FindAll(row => !labelled.ContainsKey(row));
        if (labelled.Count == 0 || plain.Count == 0)
            return;

        var isSummedUp = labelled.Any(found => found.Key > plain[^1] && !found.Value.IsExtreme);
        var summaries = labelled
            .Where(found => CellNumber.IsNumber(table[plain[^1], found.Value.Column]) || (found.Key > plain[^1] && isSummedUp))
            .ToDictionary(found => found.Key, found => table[found.Key, found.Value.Column]);
        if (summaries.Count == 0)
            return;
        var labels = string.Join(", ", summaries.Values.Distinct().Take(FewestRows).Select(Sheet.Quote));
        sheet.Notice($"skipped the summary {labels} on {Sheet.Lines([.. summaries.Keys.Select(table.Line)])}.");
        sheet.Rows.RemoveAll(summaries.ContainsKey);
    }

    private static (int Column, bool IsExtreme)? Label(Table table, int row, int? names)
    {
        for (var column = 0; column < table.Width(row); column++)
        {
            if (column == names || table[row, column] is not { Length: > 1 and < 40 } cell || !char.IsLetter(cell[0]))
                continue;
            var key = ColumnName.Letters(cell.Split('(', '[')[0]);
            if (Vocabulary.Summary.Contains(key) || Vocabulary.Extreme.Contains(key))
                return (column, Vocabulary.Extreme.Contains(key));
        }

        return null;
    }
}
