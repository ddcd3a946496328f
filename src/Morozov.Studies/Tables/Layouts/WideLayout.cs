using Morozov.Numerics.Text;
using Morozov.Studies.Tables.Formats;

namespace Morozov.Studies.Tables.Layouts;

/// <summary>A logger's table: a row for each time or frame, and a column for each of some named things.</summary>
internal static class WideLayout
{
    /// <summary>A row of a long table holds a name too, but beside numbers.</summary>
    public static TableKind Kind(IReadOnlyList<string> names, bool isTimed)
    {
        var keys = names.Select(name => LostLetters.Blur(new ColumnName(name).Key)).ToHashSet();
        bool IsNamed(string cell) => new ColumnName(cell) is var name
            && name.Labels.Select(ColumnName.Letters).Append(name.Key).Append(name.Stem).Any(key => keys.Contains(LostLetters.Blur(key)));
        bool IsHeader(IReadOnlyList<string> cells) => cells.Any(IsNamed) && cells.All(cell => !CellNumber.IsNumber(cell) || IsNamed(cell))
            && (!isTimed || Vocabulary.NamesTime(cells));
        return new(IsHeader) { IsWanted = IsNamed };
    }

    /// <param name="describeAbsent">Says that the file has no column of a name.</param>
    public static ReadingTable Read(
        Sheet sheet, IReadOnlyList<string> names, bool isTimed, ColumnRole role, Func<string, string> describeAbsent)
    {
        var found = sheet.ClaimNamed(names);
        if (Array.IndexOf(found, null) is >= 0 and var absent)
            throw sheet.HeaderFault(describeAbsent(names[absent]));
        var columns = Array.ConvertAll(found, column => column!.Value);
        var valid = new ValidRows(sheet);
        var clock = TimeColumns.Find(sheet, isTimed);
        var time = isTimed ? clock : null;
        var frame = isTimed ? null : sheet.Claim(Vocabulary.Frame);
        int[] keys = time is null ? [] : [time.Key];
        RowFilter.DropOtherTables(sheet, keys);
        ShiftedCells.CheckHeader(sheet);
        RowFilter.Apply(sheet, keys, columns, isTimed);
        if ((long)sheet.Rows.Count * columns.Length > InputLimits.Readings)
        {
            throw sheet.HeaderFault(
                $"{sheet.Rows.Count} rows of {columns.Length} columns are more than the limit of {InputLimits.Readings} readings. "
                + "Thin the rows out.");
        }

        var numbers = new NumberColumns(sheet, time?.Numeric ?? [], columns, valid.Read(columns));
        var times = time?.Read(numbers);
        var frames = frame is null ? null : Labels.Read(sheet, frame.Value, InputLimits.Frames, "frames");
        var readings = new List<Reading>();
        foreach (var (sensor, column) in columns.Index())
        {
            var (values, before) = (numbers[column], readings.Count);
            foreach (var (rank, row) in sheet.Rows.Index().Where(row => !double.IsNaN(values[row.Index])))
            {
                readings.Add(new Reading(
                    sheet.Table.Line(row), frames?.OfRow[rank] ?? 0, sensor, default, times?[rank] ?? 0, values[rank], double.NaN));
            }

            if (readings.Count == before && columns.Length > 1)
                sheet.Notice($"the column {sheet.Names[column]} has no reading.");
        }

        if (readings.Count == 0)
            throw sheet.HeaderFault($"there is no reading in the column {sheet.Names[columns[0]]}. Add a line for each.");
        if (numbers.BlankCount > 0)
            sheet.Notice($"skipped {numbers.BlankCount} of {sheet.Rows.Count * columns.Length} readings, which are blank or missing.");
        if (time is not null)
            Series.Check(sheet, time, readings, isImposed: role != ColumnRole.Sensor);
        readings = new ReadingUnits(sheet, numbers, columns, role).Convert(readings, reading => reading.Sensor);
        var remedy = time is not null ? $"Keep one of the two rows, or give each its own time.{time.Hint}"
            : frame is not null ? "Keep one of the two rows, or give each its own frame."
            : clock is null ? "Keep one row, or add a column named frame to solve for each."
            : "The file has times, which only the heat problem reads; set problem: heat, or name that column frame to solve for each row.";
        return new ReadingTable(
            sheet, readings, frames?.Distinct,
            first => $"the column {sheet.Names[columns[first.Sensor]]} already has a different reading on line {first.Line}. {remedy}");
    }
}
