namespace Morozov.Studies.Inputs.Tables;

/// <summary>What instruments and programs call their columns, as <see cref="ColumnName.Key"/>s.</summary>
internal static class Vocabulary
{
    public static readonly string[] AxisNames = ["x", "y", "z"];

    public static readonly string[][] Axes = [.. AxisNames.Select((x, axis) => new[]
    {
        x, $"points{axis}", $"{x}coord", $"{x}coordinate", $"{x}pos", $"{x}position", $"pos{x}",
    })];

    public static readonly string[] Value = ["value", "values"];

    public static readonly string[] LikelyValue = ["measurement", "measured", "reading", "data", "val", "f", "u"];

    public static readonly string[] Deviation = ["sigma", "σ", "std", "sd", "stdev", "stddev", "deviation", "standarddeviation"];

    public static readonly string[] Frame = ["frame", "frames"];

    /// <summary>In order of preference.</summary>
    public static readonly string[] SensorName =
        ["name", "sensor", "sensorname", "sensorid", "label", "channel", "electrode", "probe", "id"];

    public static readonly string[] Label = ["", "id", "index", "no", "node", "sensor", "name", "z", "points2", "note", "comment"];

    public static bool NamesPlace(IReadOnlyList<string> cells, int dimension) =>
        Axes.Take(Math.Min(dimension, 2)).All(axis => Names(cells, axis));

    public static bool Names(IReadOnlyList<string> cells, string[] keys) => cells.Any(cell => keys.Contains(new ColumnName(cell).Key));
}
