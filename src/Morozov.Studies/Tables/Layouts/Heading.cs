using Morozov.Studies.Tables.Formats;

namespace Morozov.Studies.Tables.Layouts;

/// <summary>
/// Names the columns of a table: by the study, by their positions, or by the heading. That is the rows of text above the numbers, of
/// which any may hold a column's name, and any its unit.
/// </summary>
internal static class Heading
{
    /// <summary>On either side of the line that was taken for the header.</summary>
    private const int MostRows = 4;

    public static ColumnName[] Names(Sheet sheet, TableKind kind)
    {
        var table = sheet.Table;
        var own = FromHeading(sheet, kind);
        foreach (var row in RowsBelow(table).Where(row => IsAboveUnits(table, row)))
            sheet.Rows.Remove(row);
        if (sheet.Options.Columns is null && own.Length > 0)
            return own;

        var width = Table.Usual(sheet.Rows, table.Width);
        if (sheet.Options.Columns is { } listed)
        {
            var names = listed.Contains(',', StringComparison.Ordinal) ? listed.Split(',') : Separator.Blanks.Split(listed);
            if (names.Length != width && names.Length != own.Length && names.Length != Table.Usual(sheet.Rows, table.Written))
            {
                throw sheet.HeaderFault(
                    $"{sheet.Key("columns")} names {names.Length} columns, but the rows have {width}. Name each, with _ to skip one.");
            }

            var isAligned = own.Length == names.Length || (own.Length > names.Length && !table.HasBlanksInHeader);
            return [.. names.Select((name, column) => new ColumnName(name, isAligned ? own[column].Unit : null))];
        }

        if (!sheet.Rows.Exists(row => table.Cells(row).Any(RowShape.IsDatum)))
        {
            var start = sheet.Rows.Count > 0 ? $"; it starts with {Sheet.Quote(string.Join(' ', table.Cells(0)))}" : "";
            throw sheet.HeaderFault(
                $"the file has no header and no numbers{start}. It needs a line such as x,y,value, and one for each reading.");
        }

        var picture = sheet.Options.Section is not null && width > 5 ? $" If it is a picture, place it with {sheet.Key("image")}." : "";
        var inferred = kind.ByPosition?.Invoke(table, width) ?? throw sheet.Fault(
            $"the file has no header, so what its {width} columns hold is not known. Add a header{OrListThem(sheet)}.{picture}",
            0);
        var taken = string.Join(", ", inferred.Length > 8 ? [.. inferred[..3], "…", inferred[^1]] : inferred);
        sheet.Notice($"there is no header, so the columns are taken as {taken}. If not, add one{OrListThem(sheet)}.");
        return [.. inferred.Select(name => new ColumnName(name))];
    }

    public static string OrListThem(Sheet sheet) =>
        sheet.Options.Section is null ? "" : $", or list their names in {sheet.Key("columns")}";

    /// <summary>The rows between the header and the first reading. One of them may be a label with numbers, such as serial ones.</summary>
    public static IEnumerable<int> RowsBelow(Table table)
    {
        var opening = Enumerable.Range(0, table.Header.Count > 0 ? Math.Min(table.RowCount, MostRows) : 0);
        var startsWithDatum = Enumerable.Range(0, Math.Min(table.RowCount, 2 * MostRows)).Any(row => RowShape.IsDatum(table[row, 0]));
        return opening.TakeWhile(row => !table.Cells(row).Any(RowShape.IsDatum) || IsAboveUnits(table, row)
            || (startsWithDatum && CellNumber.IsWord(table[row, 0]) && !table.Cells(row).Any(cell => ClockTime.Parse(cell) is not null)));
    }

    /// <summary>Numbers with no label, which only the units below them show to be no readings.</summary>
    private static bool IsAboveUnits(Table table, int row) => row + 1 < Math.Min(table.RowCount, MostRows) && table[row, 0].Length == 0
        && table.Cells(row).Any(RowShape.IsDatum) && table.Cells(row + 1).All(cell => cell.Length == 0 || IsUnit(cell));

    private static ColumnName[] FromHeading(Sheet sheet, TableKind kind)
    {
        var table = sheet.Table;
        string[] header = [.. table.Header];
        var widest = header.Length + (table.HasBlanksInHeader ? 0 : 1);
        List<string[]> above = [.. table.Titles.Reverse().SkipWhile(row => row is [] or [""]).Take(MostRows)
            .TakeWhile(row => row.Length > 1 && row.Length >= header.Length && row.Length <= widest).Reverse()];
        List<string[]> below = [.. RowsBelow(table).Select(row => table.Cells(row).ToArray()).Where(row => row.Length <= header.Length)];

        // The first cell of a row of numbers labels that row, and not its column.
        static string[] Unlabelled(string[] row) => row.Any(RowShape.IsDatum) ? ["", .. row[1..]] : row;
        List<string[]> stack = [.. above.Select(Unlabelled), header, .. below.Select(Unlabelled)];
        IEnumerable<string> Column(int column) => stack.Select(row => row.ElementAtOrDefault(column) ?? "").Where(cell => cell.Length > 0);

        string[] stacked = stack.Count == 1 ? header : [.. header.Select((cell, column) => BestName(cell, [.. Column(column)], kind))];
        var isStacked = stacked.Where(kind.IsWanted).Distinct().Count() > header.Count(kind.IsWanted)
            || (!kind.IsHeader(header) && kind.IsHeader(stacked));
        var names = isStacked ? stacked : header;

        // Above the header, a row must be mostly units, or say that it is.
        bool IsUnits(string[] row) => 2 * row.Count(IsUnit) > row.Count(cell => cell.Length > 0);
        var labelled = table.Titles.Where(row => row.Length > 2 && IsUnitLabel(row[0]) && row.Skip(1).Count(cell => cell.Length > 0) > 1);
        var units = below.Concat(isStacked ? [header] : []).Concat(above.Where(IsUnits)).Concat(labelled)
            .Where(row => row.Any(IsUnit) && (!table.HasBlanksInRows || row.Length > 1))
            .Where(row => !row[0].Contains("type", StringComparison.OrdinalIgnoreCase))
            .MaxBy(row => row.Where((cell, column) => cell != names.ElementAtOrDefault(column)).Count(IsUnit)) ?? [];
        string? UnitOf(string name, int column) =>
            units.ElementAtOrDefault(column) is { } cell && cell != name && !CellNumber.IsMissing(Bare(cell)) && !IsUnitLabel(cell)
                ? Bare(cell)
                : Column(column).Where(_ => isStacked || below.Count > 0).Select(other => new ColumnName(other).Unit)
                    .FirstOrDefault(unit => Units.IsKnown(unit ?? ""));
        return [.. names.Select((name, column) => new ColumnName(name, UnitOf(name, column)))];
    }

    /// <summary>A name that the study gives, also over two rows; else one of our own; else the header's, unless that is a unit.</summary>
    private static string BestName(string own, List<string> cells, TableKind kind) =>
        cells.Zip(cells.Skip(1)).Where(pair => !IsUnit(pair.Second) || !kind.IsWanted(pair.First))
            .Select(pair => $"{pair.First} {pair.Second}").Prepend(own).Concat(cells).FirstOrDefault(kind.IsWanted)
        ?? cells.Prepend(own).OrderBy(IsUnit).FirstOrDefault(cell => Vocabulary.IsKnown(new ColumnName(cell)))
        ?? cells.Prepend(own).FirstOrDefault(cell => cell.Length > 0 && !IsUnit(cell), own);

    private static string Bare(string unit) => Units.WithLostSigns(unit.Trim('(', ')', '[', ']', ' '));

    private static bool IsUnit(string cell) => Units.IsKnown(Bare(cell));

    private static bool IsUnitLabel(string cell) =>
        cell.Contains("unit", StringComparison.OrdinalIgnoreCase) || cell.Contains("einheit", StringComparison.OrdinalIgnoreCase);
}
