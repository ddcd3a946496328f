using Morozov.Studies.Tables.Formats;

namespace Morozov.Studies.Tables.Layouts;

/// <summary>Takes out of a sheet the rows that are no readings: a second table, summaries, text, and a last row that was cut off.</summary>
internal static class RowFilter
{
    private const int FewestRows = 3;

    /// <param name="keys">The columns that every reading fills: its place, or its time.</param>
    /// <param name="values">The columns of readings.</param>
    /// <param name="isLog">Whether the rows follow each other in time; null if they are no readings, and may well be typed.</param>
    public static void Apply(Sheet sheet, IReadOnlyList<int> keys, IReadOnlyList<int> values, bool? isLog = null)
    {
        var table = sheet.Table;

        // A logger that starts anew may write its settings again.
        var settings = table.Titles.Select(title => title.FirstOrDefault("")).Where(CellNumber.IsWord).ToHashSet();
        var isText = sheet.Rows.ToLookup(row => IsText(table, row, keys, values) || (keys is [0] && settings.Contains(table[row, 0])));
        sheet.Rows = [.. isText[false]];
        if (isText[true].ToList() is [_, ..] skipped)
        {
            var starts = skipped.Select(row => table.Cells(row).First(cell => cell.Length > 0)).Distinct().Take(3).Select(Sheet.Quote);
            sheet.Notice($"skipped text on {Sheet.Lines([.. skipped.Select(table.Line).Distinct()])}: {string.Join(", ", starts)}.");
        }

        if (isLog is { } isTimed)
            DropCutOff(sheet, [.. keys, .. values, .. Deviations(sheet)], isTimed);
        ShiftedCells.Check(sheet, values);
    }

    /// <param name="keys">The columns that every reading fills: its place, or its time.</param>
    /// <param name="names">The column of the study's sensor names, which are never the labels of summaries.</param>
    public static void DropOtherTables(Sheet sheet, IReadOnlyList<int> keys, int? names = null)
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

    private static IEnumerable<int> Deviations(Sheet sheet) =>
        Enumerable.Range(0, sheet.Names.Length).Where(column => Vocabulary.Deviation.Contains(sheet.Names[column].Stem));

    /// <summary>A last line with no end is cut off if it is shorter than the rows above, or its last number is.</summary>
    private static void DropCutOff(Sheet sheet, IReadOnlyList<int> read, bool isLog)
    {
        var table = sheet.Table;
        if (sheet.Rows is not [.., _, var last] || table.Line(last) != table.OpenLine || table.Width(last) == 0)
            return;
        var column = table.Width(last) - 1;
        var isShort = isLog && sheet.Rows.SkipLast(1).All(row => table.Written(row) > table.Written(last));
        if (!isShort && !(read.Contains(column) && LacksDigits(table[last, column], [.. sheet.Rows.SkipLast(1)
            .Select(row => table[row, column]).Where(CellNumber.IsNumber)], isLog)))
        {
            return;
        }

        var problem = $"has no line end and stops at {Sheet.Quote(table[last, column])}, short of the rows above, so it seems cut off";
        if (!isLog)
            throw sheet.Fault($"the row {problem}. Delete it, or end the line if it is whole.", last);
        sheet.Notice($"skipped line {table.OpenLine}, which {problem}. If it is whole, end the line.");
        sheet.Rows.RemoveAt(sheet.Rows.Count - 1);
    }

    private static bool LacksDigits(string cell, List<string> others, bool isLog)
    {
        static int Tail(string number) => number.AsSpan().LastIndexOfAny(".,") is >= 0 and var mark ? number.Length - mark - 1 : 0;
        if (CellNumber.IsMissing(cell) || others.Count < (isLog ? FewestRows : ColumnProfile.Convincing))
            return false;
        if (CellNumber.Parse(cell) is not { } last)
            return char.IsAsciiDigit(cell.TrimStart('"', '+', '-').FirstOrDefault());

        var (shortest, longest) = (others.Min(Tail), others.Max(Tail));
        if (Tail(cell) < shortest && (shortest == longest || (isLog && others.Count >= ColumnProfile.Convincing)))
            return true;

        // Where the decimals vary, a number that lost its end shows only by leaping away from the one before.
        var values = others.ConvertAll(other => CellNumber.Parse(other)!.Value.Value);
        var longestStep = values.Zip(values.Skip(1), (before, after) => Math.Abs(after - before)).Max();
        return isLog && others.Count >= ColumnProfile.Convincing && cell.Length < others[^1].Length && longestStep > 0
            && Math.Abs(last.Value - values[^1]) > Math.Max(FewestRows * longestStep, Math.Abs(values[^1]) / 2);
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
            [var key] => !hasValue || IsSummary(table, row)
                || (CellNumber.IsWord(table[row, key]) && !table[row, key].Any(char.IsDigit)),
            _ => !keys.All(key => table[row, key].Any(char.IsDigit)) && (!hasValue || table.Cells(row).Any(CellNumber.IsWord)),
        };
    }

    private static bool IsSummary(Table table, int row) => Label(table, row, names: null) is not null;

    private static bool HasKeys(Table table, int row, IReadOnlyList<int> keys) =>
        keys.Count == 0 ? table.Cells(row).Any(CellNumber.IsNumber) : keys.All(key => RowShape.IsDatum(table[row, key]));

    private static void CutAtSecondHeader(Sheet sheet, IReadOnlyList<int> keys)
    {
        var table = sheet.Table;
        var own = table.Titles.Concat(Heading.RowsBelow(table).Select(table.Cells)).Append(table.Header).Select(Words).ToHashSet();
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

    private static string Words(IEnumerable<string> cells) =>
        string.Join(' ', cells.Select(ColumnName.Letters).Where(name => name.Length > 0));

    private static bool IsOtherHeader(Table table, int row, HashSet<string> own) =>
        table.Width(row) > 1 && !table.Cells(row).Any(RowShape.IsDatum)
        && !own.Contains(Words(table.Cells(row)))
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
