using Morozov.Numerics.Meshes;
using Morozov.Studies.Domains;

namespace Morozov.Studies.Inputs.Tables;

/// <summary>A table with a row for each reading, which says where it was taken by a place or by a sensor's name.</summary>
internal static class LongLayout
{
    public static ReadingTable AtPlaces(InputFile file, int dimension, bool isTimed, bool keepsNames, ReadingOptions options)
    {
        var sheet = new Sheet(file, options, cells => Vocabulary.NamesPlace(cells, dimension));
        var place = new PlaceColumns(sheet, dimension);
        return Read(sheet, isTimed, place, keepsNames ? SensorNames.ClaimColumn(sheet) : null, sensors: null);
    }

    public static ReadingTable ByName(Sheet sheet, int nameColumn, IReadOnlyList<Sensor> sensors, bool isTimed) =>
        Read(sheet, isTimed, place: null, sheet.Claim(nameColumn), sensors);

    private static ReadingTable Read(Sheet sheet, bool isTimed, PlaceColumns? place, int? name, IReadOnlyList<Sensor>? sensors)
    {
        var deviation = sheet.Claim(Vocabulary.Deviation);
        var clock = TimeColumns.Find(sheet, isTimed);
        var time = isTimed ? clock : null;
        var frame = sheet.Claim(Vocabulary.Frame);
        var value = ValueColumn.Choose(sheet);
        RowFilter.Apply(sheet, place?.Columns ?? (time is null ? [] : [time.Key]), [value]);
        var sensorOf = sensors is null ? null : SensorNames.KeepRowsOf(sheet, name!.Value, sensors);

        int[] optional = deviation is null ? [value] : [value, deviation.Value];
        var numbers = new NumberColumns(sheet, [.. place?.Columns ?? [], .. time?.Numeric ?? []], optional);
        var (places, times) = (place?.Read(numbers), time?.Read(numbers));
        var (values, deviations) = (numbers[value], deviation is null ? null : numbers[deviation.Value]);
        var frames = frame is null || isTimed ? null : Labels.Read(sheet, frame.Value, InputLimits.Frames, "frames");
        var readings = new List<Reading>(sheet.Rows.Count);
        foreach (var (rank, row) in sheet.Rows.Index().Where(row => !double.IsNaN(values[row.Index])))
        {
            readings.Add(new Reading(
                sheet.Table.Line(row), frames?.OfRow[rank] ?? 0, sensorOf?[rank] ?? 0, places?[rank] ?? default, times?[rank] ?? 0,
                values[rank], deviations?[rank] ?? double.NaN));
        }

        if (readings.Count == 0)
            throw sheet.HeaderFault($"there is no reading in the column {sheet.Names[value]}. Add a line for each.");
        if (values.Count(double.IsNaN) is > 0 and var blanks)
            sheet.Notice($"skipped {blanks} of {values.Length} rows, which have no reading.");

        var remedy = clock is not null && !isTimed
            ? "The file has times, which only the heat problem reads; keep one time, or set problem: heat."
            : "Keep one, average them, or write the coordinates with more digits.";
        string Where(Reading reading) => sensors is null
            ? $"point {Exact(reading.Place, place!.Columns.Length)}"
            : $"sensor {Sheet.Quote(sensors[reading.Sensor].Name)}";
        string Repeat(Reading first) => $"a duplicate of the {Where(first)} on line {first.Line} has a different reading. {remedy}";
        return new ReadingTable(sheet, readings, frames?.Distinct, Repeat)
        {
            HasDeviations = deviation is not null,
            NameOnLine = sensors is null && name is { } names
                ? sheet.Rows.DistinctBy(sheet.Table.Line).ToDictionary(sheet.Table.Line, row => sheet.Table[row, names])
                : null,
        };
    }

    private static string Exact(Position place, int dimension) =>
        $"({string.Join(", ", Enumerable.Range(0, dimension).Select(axis => FormattableString.Invariant($"{place[axis]}")))})";
}
