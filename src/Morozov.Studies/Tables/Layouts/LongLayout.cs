using Morozov.Numerics.Meshes;
using Morozov.Studies.Domains;

namespace Morozov.Studies.Tables.Layouts;

/// <summary>A table with a row for each reading, which says where it was taken by a place or by a sensor's name.</summary>
internal static class LongLayout
{
    public static ReadingTable AtPlaces(InputFile file, int dimension, bool isTimed, bool keepsNames, ReadingOptions options)
    {
        string[] plain = [.. Vocabulary.AxisNames[..dimension], .. isTimed ? ["t"] : Array.Empty<string>(), "value"];
        var sheet = new Sheet(
            file, options, new(cells => Vocabulary.NamesPlace(cells, dimension), (_, width) => width == plain.Length ? plain : null));
        var stated = ValueColumn.Stated(sheet);
        var place = new PlaceColumns(sheet, dimension);
        return Read(sheet, isTimed, stated, place, keepsNames ? SensorNames.ClaimColumn(sheet) : null, sensors: null);
    }

    public static ReadingTable ByName(Sheet sheet, int nameColumn, IReadOnlyList<Sensor> sensors, bool isTimed) =>
        Read(sheet, isTimed, ValueColumn.Stated(sheet), place: null, sheet.Claim(nameColumn), sensors);

    private static ReadingTable Read(Sheet sheet, bool isTimed, int? stated, PlaceColumns? place, int? name, IReadOnlyList<Sensor>? sensors)
    {
        var valid = new ValidRows(sheet);
        var deviation = sheet.Claim(Vocabulary.Deviation);
        var clock = TimeColumns.Find(sheet, isTimed);
        var time = isTimed ? clock : null;
        var frame = sheet.Claim(Vocabulary.Frame);
        var keys = place?.Columns ?? (time is null ? [] : [time.Key]);
        RowFilter.DropOtherTables(sheet, keys, sensors is null ? null : name);

        // Beside the study's sensors, a table's own places are not its readings.
        for (var axis = 0; place is null && axis < Vocabulary.Axes.Length; axis++)
            sheet.Claim(Vocabulary.Axes[axis]);
        ShiftedCells.CheckHeader(sheet);
        var value = stated ?? ValueColumn.Choose(sheet, place?.Columns ?? []);
        RowFilter.Apply(sheet, keys, [value], isTimed);
        var frames = isTimed ? null : Frames(sheet, frame);
        if (!isTimed && frames is null && sensors is null)
            RowFilter.CheckBreaks(sheet, value);

        var isUsed = valid.Read([value]);
        var sensorOf = sensors is null ? null : SensorNames.OfRows(sheet, name!.Value, sensors, isUsed);
        var numbers = new NumberColumns(sheet, [.. place?.Columns ?? [], .. time?.Numeric ?? []], [value], isUsed, deviation);
        var (places, values) = (place?.Read(numbers), numbers[value]);
        var times = time?.Read(numbers, rank => (sensorOf?[rank] ?? 0, places?[rank] ?? default));
        var units = new ReadingUnits(sheet, numbers, [value], ColumnRole.Sensor);
        var deviations = deviation is { } column ? DeviationColumn.Read(sheet, numbers, column, value) : null;
        var readings = new List<Reading>(sheet.Rows.Count);
        foreach (var (rank, row) in sheet.Rows.Index().Where(row => !double.IsNaN(values[row.Index])))
        {
            readings.Add(new Reading(
                sheet.Table.Line(row), frames?.OfRow[rank] ?? 0, sensorOf?[rank] ?? 0, places?[rank] ?? default, times?[rank] ?? 0,
                values[rank], deviations?.Values[rank] ?? double.NaN));
        }

        if (readings.Count == 0)
            throw sheet.HeaderFault($"there is no reading in the column {sheet.Names[value]}. Add a line for each.");
        if (numbers.BlankCount > 0)
            sheet.Notice($"skipped {numbers.BlankCount} of {values.Length} readings, which are blank or missing.");

        if (time is not null)
            Series.Check(sheet, time, readings);
        var remedy = clock is not null && !isTimed
            ? "The file has times, which only the heat problem reads; keep one time, or set problem: heat."
            : $"Keep one, average them, or write the coordinates with more digits.{time?.Hint}";
        string Where(Reading reading) => sensors is null
            ? $"point {Exact(reading.Place, place!.Columns.Length)}"
            : $"sensor {Sheet.Quote(sheet.Table[sheet.Rows.Find(row => sheet.Table.Line(row) == reading.Line), name!.Value])}";
        string Repeat(Reading first) => $"a duplicate of the {Where(first)} on line {first.Line} has a different reading. {remedy}";
        return new ReadingTable(sheet, units.Convert(readings, _ => 0), frames?.Distinct, Repeat)
        {
            Deviations = deviations is null ? null : deviations with { Values = [] },
            AssumedUnit = place?.AssumedUnit,
            NameOnLine = sensors is null && name is { } names
                ? sheet.Rows.DistinctBy(sheet.Table.Line).ToDictionary(sheet.Table.Line, row => sheet.Table[row, names])
                : null,
        };
    }

    /// <summary>A column that gives every row a frame of its own only counts them.</summary>
    private static Labels? Frames(Sheet sheet, int? frame)
    {
        if (frame is not { } column)
            return null;
        var count = sheet.Rows.Select(row => sheet.Table[row, column]).Distinct().Count();
        var isCounter = count == sheet.Rows.Count && count > 1 && sheet.Names.Where(Vocabulary.IsAxis).Any()
            && sheet.Rows.DistinctBy(row => string.Join('\t', sheet.Table.Cells(row).Where((_, at) => Vocabulary.IsAxis(sheet.Names[at]))))
                .Count() == count;
        if (isCounter)
            sheet.Notice($"the column {sheet.Names[column]} is ignored, as every row has a frame and a place of its own.");
        var isBlank = count == 1 && sheet.Table[sheet.Rows[0], column].Length == 0;
        return isCounter || isBlank ? null : Labels.Read(sheet, column, InputLimits.Frames, "frames");
    }

    private static string Exact(Position place, int dimension) =>
        $"({string.Join(", ", Enumerable.Range(0, dimension).Select(axis => FormattableString.Invariant($"{place[axis]}")))})";
}
