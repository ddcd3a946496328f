using Morozov.Numerics.Text;
using Morozov.Studies.Tables.Formats;

namespace Morozov.Studies.Tables.Layouts;

/// <summary>A logger's table: a row for each time or frame, and a column for each of some named things.</summary>
internal static class WideLayout
{
    /// <summary>A row of a long table holds a name too, but beside numbers.</summary>
    public static HeaderTest HeaderOf(IReadOnlyList<string> names, bool isTimed)
    {
        var keys = names.Select(name => LostLetters.Blur(new ColumnName(name).Key)).ToHashSet();
        bool IsNamed(string cell) => keys.Contains(LostLetters.Blur(new ColumnName(cell).Key));
        return cells => cells.Any(IsNamed) && cells.All(cell => IsNamed(cell) || !CellNumber.IsNumber(cell))
            && (!isTimed || Vocabulary.NamesTime(cells));
    }

    /// <param name="describeAbsent">Says that the file has no column of a name.</param>
    public static ReadingTable Read(Sheet sheet, IReadOnlyList<string> names, bool isTimed, Func<string, string> describeAbsent)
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
        OtherTables.Drop(sheet, keys);
        ShiftedCells.CheckHeader(sheet);
        RowFilter.Apply(sheet, keys, columns);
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
        CheckUnits(sheet, columns);
        var remedy = isTimed || frame is not null ? $"Keep one of the two rows, or give each its own {(isTimed ? "time" : "frame")}."
            : clock is null ? "Keep one row, or add a column named frame to solve for each."
            : "The file has times, which only the heat problem reads; set problem: heat, or name that column frame to solve for each row.";
        return new ReadingTable(
            sheet, readings, frames?.Distinct,
            first => $"the column {sheet.Names[columns[first.Sensor]]} already has a different reading on line {first.Line}. {remedy}");
    }

    /// <summary>Sensors in °C beside sensors in K or mV cannot be one field.</summary>
    private static void CheckUnits(Sheet sheet, int[] columns)
    {
        static bool IsKelvin(ColumnName name) => name.Unit!.ToUpperInvariant() is "K" or "KELVIN";
        var stated = columns.Select(column => sheet.Names[column]).Where(name => Units.IsOfReading(name.Unit ?? "")).ToList();
        if (stated.Find(name => Units.Ratio(name.Unit!, stated[0].Unit!) != 1 || IsKelvin(name) != IsKelvin(stated[0])) is { } other)
        {
            throw sheet.HeaderFault(
                $"the column {stated[0]} is in {Sheet.Quote(stated[0].Unit!)}, but {other} is in {Sheet.Quote(other.Unit!)}. "
                + "Give all sensors one unit.");
        }
    }
}
