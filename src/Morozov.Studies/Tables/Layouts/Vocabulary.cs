namespace Morozov.Studies.Tables.Layouts;

/// <summary>What instruments and programs call their columns, as <see cref="ColumnName.Key"/>s.</summary>
internal static class Vocabulary
{
    public static readonly string[] AxisNames = ["x", "y", "z"];

    public static readonly string[][] Axes =
        [.. AxisNames.Select((x, axis) => Words($"{x} points{axis} {x}coord {x}coordinate {x}pos {x}position pos{x}"))];

    /// <summary>These count only where none of <see cref="Axes"/> is found.</summary>
    public static readonly string[][] OtherAxes =
    [
        .. AxisNames.Select((x, axis) => Words(
            $"{x}location {x}loc location{x} position{x} coord{x} coordinate{x} coordinates{x} coordinates{axis} points{x} point{x} "
            + $"{x}coords {x}coordinates {x}axis coor{axis + 1} coordcoor{axis + 1} centroid{x} {x}koordinate")),
    ];

    /// <summary>These count only where no column is named time or t.</summary>
    public static readonly string[] OtherTime = Words(
        "timestamp datetime dateandtime elapsed elapsedtime timeelapsed reltime relativetime flowtime physicaltime solutiontime "
        + "timeofday clock epoch unixtime seconds zeit uhrzeit temps");

    /// <summary>These count only where none of the others is found, nor a date.</summary>
    public static readonly string[] CountedTime =
        Words("xvalue uptime runtime testtime scantime hours minutes sec secs milliseconds millis msec ms micros");

    /// <summary>Times that are never counted from the start of a run.</summary>
    public static readonly string[] Moment = Words("timestamp datetime dateandtime");

    public static readonly string[] Date = Words("date datum");

    public static readonly string[] Unit = Words("unit units einheit");

    public static readonly string[] Value = Words("value values");

    public static readonly string[] LikelyValue = Words("measurement measured reading data val f u");

    /// <summary>Names that say what was measured, so that a third coordinate beside them is not.</summary>
    public static readonly string[] Quantity = Words("t temp temperature temperatur potential voltage v phi p pressure concentration");

    public static readonly string[] Deviation = Words("sigma σ std sd stdev stddev deviation standarddeviation");

    public static readonly string[] Frame = Words("frame frames");

    /// <summary>In order of preference.</summary>
    public static readonly string[] SensorName = Words("name sensor sensorname sensorid label channel electrode probe id");

    public static readonly string[] Label = ["", .. Words("id index no node sensor name z points2 note comment")];

    public static readonly string[] Counter = Words(
        "nodenumber nodeid nodeno nodelabel cellnumber cellid pointid point element elementid number nr idx row sample scan record counter "
        + "step pixel unnamed0 vtkoriginalpointids vtkoriginalindices");

    /// <summary>Columns in which true marks a reading, beyond doubt.</summary>
    public static readonly string[] Valid = Words("valid isvalid validity ok good usable vtkvalidpointmask");

    /// <summary>Columns that mark rows in a way that only the user knows; also as the end of a name.</summary>
    public static readonly string[] Flag = Words("mask masked flag flags flagged valid bad outlier rejected exclude excluded saturated");

    /// <summary>Columns that may mark rows, or only describe them.</summary>
    public static readonly string[] Quality = Words("quality status qc qa");

    /// <summary>The labels of rows that sum the others up.</summary>
    public static readonly string[] Summary = Words(
        "mean meanvalue average averages avg median total totals grandtotal subtotal sum count std stdev stddev sd deviation "
        + "standarddeviation variance rms mittelwert summe moyenne");

    /// <summary>The same, but a reading may well be labelled so.</summary>
    public static readonly string[] Extreme = Words("min max minimum maximum range");

    public static bool NamesPlace(IReadOnlyList<string> cells, int dimension) =>
        Enumerable.Range(0, Math.Min(dimension, 2)).All(axis => Names(cells, [.. Axes[axis], .. OtherAxes[axis]]));

    public static bool NamesTime(IReadOnlyList<string> cells) => Names(cells, ["t", "time", .. OtherTime, .. CountedTime, .. Date]);

    public static bool Names(IReadOnlyList<string> cells, string[] keys) =>
        cells.Any(cell => new ColumnName(cell) is var name && (keys.Contains(name.Key) || keys.Contains(name.Stem)));

    /// <summary>Whether it says by itself what its column is for.</summary>
    public static bool IsKnown(ColumnName name) => IsAxis(name) || NamesTime([name.Text])
        || new[] { Value, Deviation, Frame, SensorName }.Any(keys => keys.Contains(name.Key));

    public static bool IsAxis(ColumnName name) => Axes.Concat(OtherAxes).Any(keys => keys.Contains(name.Stem));

    public static bool IsFlag(ColumnName name) => Valid.Contains(name.Key) || Quality.Contains(name.Key)
        || Array.Exists(Flag, flag => name.Key.EndsWith(flag, StringComparison.Ordinal));

    private static string[] Words(string words) => words.Split(' ');
}
