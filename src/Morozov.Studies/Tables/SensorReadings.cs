using System.Runtime.CompilerServices;
using MathNet.Numerics.Statistics;
using Morozov.Numerics.Meshes;
using Morozov.Studies.Domains;
using Morozov.Studies.Tables.Layouts;

namespace Morozov.Studies.Tables;

/// <summary>What a sensor read, and when. The time of a steady problem is 0, and a deviation that the file does not give is NaN.</summary>
/// <param name="Sensor">An index into <see cref="SensorReadings.Sensors"/>.</param>
public readonly record struct SensorReading(int Sensor, double Time, double Value, double Deviation, int Line);

/// <summary>A data file's readings at point sensors, at their own places and times.</summary>
public sealed class SensorReadings
{
    private readonly ReadingTable _table;
    private readonly SensorReading[][] _frames;
    private StrongBox<double?>? _spacing;

    private SensorReadings(ReadingTable table, IReadOnlyList<Sensor>? sensors)
    {
        _table = table;
        var notices = table.Notices.ToList();
        Sensors = sensors ?? AtPlaces(table, notices);
        Notices = notices;
        var indexOf = sensors is null ? Sensors.Index().ToDictionary(sensor => sensor.Item.Place, sensor => sensor.Index) : null;
        _frames = [.. Enumerable.Range(0, table.FrameCount).Select(frame => table.Of(frame)
            .Select(row => new SensorReading(indexOf?[row.Place] ?? row.Sensor, row.Time, row.Value, row.Deviation, row.Line))
            .OrderBy(reading => reading.Time)
            .ToArray())];

        var lines = new int[Sensors.Count];
        var firstLine = table.Readings.Min(reading => reading.Line);
        foreach (var reading in _frames.SelectMany(frame => frame))
            lines[reading.Sensor] = lines[reading.Sensor] == 0 ? reading.Line : Math.Min(lines[reading.Sensor], reading.Line);
        Lines = Array.ConvertAll(lines, line => line == 0 ? firstLine : line);
    }

    /// <summary>The sensors that were given, or else the file's distinct places, ascending in x, then y, then z.</summary>
    public IReadOnlyList<Sensor> Sensors { get; }

    /// <summary>The first line that has a reading of each sensor.</summary>
    public IReadOnlyList<int> Lines { get; }

    /// <summary>The labels of the frames in the file's order; null if it has no such column.</summary>
    public IReadOnlyList<string>? Frames => _table.Frames;

    public int FrameCount => _table.FrameCount;

    /// <summary>Over all frames.</summary>
    public int ReadingCount => _table.Readings.Count;

    /// <summary>The usual time between two readings; null if all are at one time.</summary>
    public double? Spacing => (_spacing ??= new(SpacingOf(_frames[0]))).Value;

    /// <summary>The clock time of the first reading, if times are counted from it: the start of any file that goes with this one.</summary>
    public string? Origin => _table.Origin;

    /// <summary>The unit that the readings now have, if the file states that they are temperatures.</summary>
    public TemperatureScale? Scale => _table.Scale;

    /// <summary>The unit that the file states, if the study states none to convert it to. It may explain a stray sensor.</summary>
    public string? AssumedUnit => _table.AssumedUnit;

    /// <summary>What the user should know about how the file was read. Each starts with the file's name.</summary>
    public IReadOnlyList<string> Notices { get; }

    /// <param name="sensors">The sensors whose names the file uses; null if it gives the place of each reading itself.</param>
    public static SensorReadings Read(InputFile file, IReadOnlyList<Sensor>? sensors, int dimension, bool isTimed, ReadingOptions options)
    {
        ReadingTable Table() => sensors is null
            ? LongLayout.AtPlaces(file, dimension, isTimed, keepsNames: true, options)
            : Named(file, sensors, isTimed, options);
        return file.Remember(
            new Request(file.Name, new SameSensors(sensors), dimension, isTimed, options),
            () => new SensorReadings(isTimed && options.Start is not null ? Table().FromStart() : Table(), sensors));
    }

    /// <summary>
    /// The median gap between a sensor's readings, since a logger may read its sensors one after another. For sensors that move, and
    /// so have one reading each, it is that between the times.
    /// </summary>
    /// <param name="readings">Ordered by time.</param>
    public static double? SpacingOf(IReadOnlyList<SensorReading> readings)
    {
        static IEnumerable<double> Gaps(IEnumerable<double> times) => times.Skip(1).Zip(times, (later, earlier) => later - earlier);
        double[] gaps = [.. readings.GroupBy(reading => reading.Sensor, reading => reading.Time).SelectMany(Gaps)];
        gaps = gaps.Length > 0 ? gaps : [.. Gaps(readings.Select(reading => reading.Time).Distinct())];
        return gaps.Length > 0 ? ArrayStatistics.MedianInplace(gaps) : null;
    }

    /// <summary>Ordered by time, and then by sensor.</summary>
    public IReadOnlyList<SensorReading> ReadingsOf(int frame) => _frames[frame];

    /// <summary>The absolute δ in the root mean square of a frame's readings; null if nothing states it.</summary>
    public double? Delta(NoiseSize size, int frame) => size switch
    {
        { Delta: { } delta } => delta,
        { Level: { } level } => level * Math.Sqrt(_table.Of(frame).Average(reading => reading.Value * reading.Value)),
        { Sigma: { } sigma } => sigma,
        _ => _table.Deviations is not null ? Math.Sqrt(_table.Of(frame).Average(_table.Variance)) : null,
    };

    private static ReadingTable Named(InputFile file, IReadOnlyList<Sensor> sensors, bool isTimed, ReadingOptions options)
    {
        List<string> names = [.. sensors.Select(sensor => sensor.Name)];
        var wide = WideLayout.Kind(options.Column is { } stated ? [.. names, stated] : names, isTimed);
        bool IsLong(IReadOnlyList<string> cells) => cells.Count > 1 && Vocabulary.Names(cells, Vocabulary.SensorName)
            && !cells.Any(Formats.CellNumber.IsNumber) && (!isTimed || Vocabulary.NamesTime(cells));
        var sheet = new Sheet(file, options, wide with { IsHeader = cells => wide.IsHeader(cells) || IsLong(cells) });
        if (SensorNames.FindColumn(sheet, sensors) is { } column)
            return LongLayout.ByName(sheet, column, sensors, isTimed);

        if (options.Column is { } chosen)
        {
            names = names.Count == 1 ? [chosen] : throw sheet.HeaderFault(
                $"{sheet.Key("column")} names one column, but each of the {names.Count} sensors has its own. Remove the key.");
        }

        var remedy = Vocabulary.NamesPlace(sheet.Table.Header, dimension: 1)
            ? "to take the sensors from the file's own places, write sensors: data"
            : "rename the sensor or its column";
        return WideLayout.Read(
            sheet, names, isTimed, ColumnRole.Sensor, name => $"the sensor {Sheet.Quote(name)} has no column. {sheet.Listing}; {remedy}.");
    }

    private static List<Sensor> AtPlaces(ReadingTable table, List<string> notices)
    {
        var byPlace = table.Readings.ToLookup(reading => reading.Place, reading => table.NameOnLine?[reading.Line] ?? "");
        if (byPlace.Count > InputLimits.Sensors)
        {
            throw table.Fault(
                $"the readings are at {byPlace.Count} places, more than the limit of {InputLimits.Sensors} sensors. "
                + "Keep fewer, or observe a region or a boundary with domain.observed.",
                null);
        }

        List<Position> places = [.. byPlace.Select(group => group.Key).OrderBy(place => (place.X, place.Y, place.Z))];
        var names = places.ConvertAll(place => byPlace[place].Distinct().ToList() is [var only] ? only : "");
        var areNamed = !names.Contains("") && names.Distinct().Count() == names.Count;
        if (!areNamed && table.NameOnLine is not null)
            notices.Add($"{table.FileName}: the sensors are numbered s1, s2, …, as the file does not give each place one name of its own.");
        return [.. places.Select((place, index) => new Sensor(areNamed ? names[index] : SensorNames.Numbered(index), place))];
    }

    private readonly record struct Request(string Name, SameSensors Sensors, int Dimension, bool IsTimed, ReadingOptions Options);

    private readonly record struct SameSensors(IReadOnlyList<Sensor>? List)
    {
        public bool Equals(SameSensors other) =>
            ReferenceEquals(List, other.List) || (List is not null && other.List?.SequenceEqual(List) == true);

        public override int GetHashCode() => (List ?? []).Aggregate(0, HashCode.Combine);
    }
}
