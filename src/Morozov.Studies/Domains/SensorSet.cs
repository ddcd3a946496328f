using Morozov.Numerics;
using Morozov.Numerics.Observations;
using Morozov.Studies.Scenarios;
using Morozov.Studies.Settings;
using Morozov.Studies.Tables;

namespace Morozov.Studies.Domains;

/// <summary>A scenario's sensors, or those of its measured truth, with their readings if there is a table of them.</summary>
internal sealed class SensorSet
{
    private readonly SensorKeys _keys;
    private readonly string? _listName;
    private readonly IReadOnlyList<int> _lines = [];
    private readonly IReadOnlyList<SensorReading>? _cutRecord;

    private SensorSet(
        Scenario scenario, IReadOnlyList<InputFile> files, int dimension, SensorKeys keys, Setting<string> tableKey, ReadingOptions options)
    {
        _keys = keys;
        var table = scenario.Find(tableKey) is { } hash ? files.WithHash(hash, tableKey) : null;
        IReadOnlyList<Sensor>? sensors = null;
        if (scenario.Has(keys.Place))
        {
            sensors = Listed(scenario, keys, dimension);
        }
        else if (scenario.Find(keys.File) is not (null or SensorKeys.InTable) and var listHash)
        {
            var file = files.WithHash(listHash, keys.File);
            var list = SettingException.Blame(() => SensorList.Read(file, dimension, options), keys.File);
            (sensors, _listName, _lines, Notices, AssumedUnit) = (list.Sensors, file.Name, list.Lines, list.Notices, list.AssumedUnit);
        }

        if (table is null)
        {
            Sensors = sensors ?? throw new SettingException(
                $"{keys.File.Key} is '{SensorKeys.InTable}', but there is no {tableKey.Key} to take the places from. List the sensors, or "
                + "name a file of them.",
                keys.File);
            return;
        }

        Readings = SettingException.Blame(
            () => SensorReadings.Read(table, sensors, dimension, scenario.Time is not null, options), tableKey);
        (Sensors, TableName, Notices) = (Readings.Sensors, table.Name, [.. Notices, .. Readings.Notices]);
        if (StudySpan.Cuts(scenario))
        {
            (_cutRecord, var notices) = StudySpan.Cut(Readings.ReadingsOf(0), scenario.Time!.End, table.Name);
            Notices = [.. Notices, .. notices];
        }

        if (sensors is null)
            (_listName, _lines, AssumedUnit) = (table.Name, Readings.Lines, Readings.AssumedUnit);
    }

    public IReadOnlyList<Sensor> Sensors { get; }

    /// <summary>Null for synthetic data.</summary>
    public SensorReadings? Readings { get; }

    public string? TableName { get; }

    /// <summary>The unit that a file states for the places, if the study states none to convert it to.</summary>
    public string? AssumedUnit { get; }

    public IReadOnlyList<string> Notices { get; } = [];

    public static SensorSet OfData(Scenario scenario, IReadOnlyList<InputFile> files, int dimension) =>
        new(scenario, files, dimension, DomainKeys.Sensors, DataKeys.File, ScenarioReading.OfData(scenario));

    /// <summary>Null if there is no measured truth.</summary>
    public static SensorSet? OfTruth(Scenario scenario, IReadOnlyList<InputFile> files, int dimension, ReadingOptions options) =>
        scenario.Has(DataKeys.TruthFile) ? new(scenario, files, dimension, DataKeys.TruthSensors, DataKeys.TruthFile, options) : null;

    /// <summary>The keys that would place a sensor in the study file.</summary>
    public IEnumerable<Setting> PlaceKeys(int sensor) => _keys.Place.Settings.Select(axis => axis.For($"{sensor + 1}"));

    /// <summary>A fault of one sensor, at the line that places it.</summary>
    public InputException Fault(int sensor, string problem) => _listName is null
        ? new SettingException(problem, _keys.Place.X.For($"{sensor + 1}"))
        : new InputException(problem, _listName, _lines[sensor]);

    /// <summary>The observation of one frame: the readings that were taken in it.</summary>
    public PointObservation Observation(int frame) => new([.. Sensors.Select(sensor => sensor.Place)])
    {
        Names = [.. Sensors.Select(sensor => sensor.Name)],
        Readings = Readings is null ? null : [.. Taken(frame).Select(reading => new PointReading(reading.Sensor, reading.Time))],
    };

    /// <summary>The readings of a frame that the scenario uses.</summary>
    public IReadOnlyList<SensorReading> Taken(int frame) => _cutRecord ?? Readings!.ReadingsOf(frame);

    public double[] Values(int frame) => [.. Taken(frame).Select(reading => reading.Value)];

    /// <summary>The first frame in which the same sensors were read. Frames of one pattern share their matrices.</summary>
    public int Pattern(int frame) => Readings is null ? 0 : Enumerable.Range(0, frame + 1).First(other =>
        Readings.ReadingsOf(other).Count == Readings.ReadingsOf(frame).Count
        && Readings.ReadingsOf(other).Zip(Readings.ReadingsOf(frame)).All(pair => pair.First.Sensor == pair.Second.Sensor));

    /// <summary>Those that the study itself lists.</summary>
    public static List<Sensor> Listed(Scenario scenario, SensorKeys keys, int dimension)
    {
        var sensors = new List<Sensor>();
        foreach (var number in scenario.NamesOf(keys.Place.X))
        {
            var name = scenario.Find(keys.Name.For(number)) ?? $"s{number}";
            if (sensors.Exists(sensor => sensor.Name == name))
                throw new SettingException(
                    $"Two sensors are named {Wording.Quote(name)}. Give each its own name.", keys.Place.X.For(number));
            sensors.Add(new Sensor(name, keys.Place.Read(scenario, number, dimension)));
        }

        return sensors;
    }
}
