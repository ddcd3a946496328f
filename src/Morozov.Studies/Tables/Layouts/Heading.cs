using Morozov.Studies.Tables.Formats;

namespace Morozov.Studies.Tables.Layouts;

/// <summary>Names the columns of a table: by the study, by its header with any row of units below, or by their positions.</summary>
internal static class Heading
{
    public static ColumnName[] Names(Sheet sheet, Func<Table, int, string[]?>? byPosition)
    {
        var table = sheet.Table;
        var units = UnitRow(sheet);
        ColumnName[] own = [.. table.Header.Select((cell, column) => new ColumnName(cell, units.ElementAtOrDefault(column)))];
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

            return [.. names.Select((name, column) => new ColumnName(name, own.Length == names.Length ? own[column].Unit : null))];
        }

        if (!sheet.Rows.Exists(row => table.Cells(row).Any(RowShape.IsDatum)))
        {
            var start = sheet.Rows.Count > 0 ? $"; it starts with {Sheet.Quote(string.Join(' ', table.Cells(0)))}" : "";
            throw sheet.HeaderFault(
                $"the file has no header and no numbers{start}. It needs a line such as x,y,value, and one for each reading.");
        }

        var picture = sheet.Options.Section is not null && width > 5 ? $" If it is a picture, place it with {sheet.Key("image")}." : "";
        var inferred = byPosition?.Invoke(table, width) ?? throw sheet.Fault(
            $"the file has no header, so what its {width} columns hold is not known. Add a header{OrListThem(sheet)}.{picture}",
            0);
        var taken = string.Join(", ", inferred.Length > 8 ? [.. inferred[..3], "…", inferred[^1]] : inferred);
        sheet.Notice($"there is no header, so the columns are taken as {taken}. If not, add one{OrListThem(sheet)}.");
        return [.. inferred.Select(name => new ColumnName(name))];
    }

    public static string OrListThem(Sheet sheet) =>
        sheet.Options.Section is null ? "" : $", or list their names in {sheet.Key("columns")}";

    /// <summary>The units that a row of text directly below the header states.</summary>
    private static string?[] UnitRow(Sheet sheet)
    {
        var table = sheet.Table;
        foreach (var row in sheet.Rows.Take(table.Header.Count > 0 ? 3 : 0).TakeWhile(row => !table.Cells(row).Any(RowShape.IsDatum)))
        {
            var cells = table.Cells(row).Select(cell => Units.WithLostSigns(cell.Trim('(', ')', '[', ']', ' '))).ToList();
            if (cells.Count <= table.Header.Count && cells.Exists(Units.IsKnown) && (!table.HasBlanksInRows || cells.Count > 1))
                return [.. cells.Select(cell => CellNumber.IsMissing(cell) ? null : cell)];
        }

        return [];
    }
}
