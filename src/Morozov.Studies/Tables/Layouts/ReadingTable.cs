using Morozov.Numerics;
using Morozov.Numerics.Meshes;

namespace Morozov.Studies.Tables.Layouts;

/// <summary>One reading, at a place or by a named sensor. A missing deviation is NaN, and what a file does not give is 0.</summary>
internal readonly record struct Reading(int Line, int Frame, int Sensor, Position Place, double Time, double Value, double Deviation);

/// <summary>The distinct readings of a file, sorted by frame, place and time so that the order of its rows has no effect.</summary>
internal sealed class ReadingTable
{
    private readonly List<string> _notices;
    private Reading[] _readings;
    private readonly int[] _frameStarts;

    /// <param name="readings">None of them missing.</param>
    /// <param name="frames">The labels of the frames, if the file has any.</param>
    /// <param name="describeRepeat">Says what is wrong with the second of two readings that differ in their value alone.</param>
    public ReadingTable(Sheet sheet, List<Reading> readings, IReadOnlyList<string>? frames, Func<Reading, string> describeRepeat)
    {
        (FileName, _notices, Frames) = (sheet.Table.FileName, [.. sheet.Notices], frames);
        (Origin, Scale) = (sheet.Origin, sheet.Scale);
        readings.Sort((a, b) => Compare(a, b) is not 0 and var order ? order : a.Line.CompareTo(b.Line));
        var distinct = new List<Reading>(readings.Count);
        foreach (var reading in readings)
        {
            if (distinct is not [.., var last] || Compare(last, reading) != 0)
                distinct.Add(reading);
            else if (!(last.Value, last.Deviation).Equals((reading.Value, reading.Deviation)))
                throw Fault(describeRepeat(last), reading.Line);
        }

        _readings = [.. distinct];
        _frameStarts = new int[FrameCount + 1];
        foreach (var (index, reading) in _readings.Index())
            _frameStarts[reading.Frame + 1] = index + 1;
        if (frames is not null && Array.IndexOf(_frameStarts, 0, 1) is > 0 and var empty)
            throw Fault($"the frame {Sheet.Quote(frames[empty - 1])} has no reading. Delete its rows.", null);
    }

    public string FileName { get; }

    public IReadOnlyList<string> Notices => _notices;

    public IReadOnlyList<string>? Frames { get; }

    public int FrameCount => Frames?.Count ?? 1;

    public IReadOnlyList<Reading> Readings => _readings;

    /// <summary>The clock time of the first reading, if times are counted from it.</summary>
    public string? Origin { get; }

    public TemperatureScale? Scale { get; }

    /// <summary>Null if the file has no such column. Its values are in the readings.</summary>
    public DeviationColumn? Deviations { get; init; }

    /// <summary>The unit that the file states for its places, if the study states none to convert it to.</summary>
    public string? AssumedUnit { get; init; }

    /// <summary>The name on each line of a table of places, if it has a column of names.</summary>
    public IReadOnlyDictionary<int, string>? NameOnLine { get; init; }

    public ArraySegment<Reading> Of(int frame) => new(_readings, _frameStarts[frame], _frameStarts[frame + 1] - _frameStarts[frame]);

    /// <summary>Leaves out what was read before t = 0. A table with times has one frame.</summary>
    public ReadingTable FromStart()
    {
        var before = _readings.Length;
        _readings = Array.FindAll(_readings, reading => reading.Time >= 0);
        _frameStarts[1] = _readings.Length;
        if (_readings.Length < before)
            _notices.Add($"{FileName}: skipped {before - _readings.Length} readings from before time.start.");
        return _readings.Length > 0 ? this : throw Fault("every reading is from before time.start. Set an earlier one.", null);
    }

    public InputException Fault(string problem, int? line) => new(problem, FileName, line);

    public double Variance(Reading reading)
    {
        if (Deviations?.Fault is { } fault)
            throw Fault(fault.Problem, fault.Line);
        if (reading.Deviation >= 0)
            return reading.Deviation * reading.Deviation;
        var found = double.IsNaN(reading.Deviation) ? "missing" : FormattableString.Invariant($"{reading.Deviation}");
        throw Fault($"the standard deviation is {found}. Give a number that is not negative, or set data.sigma.", reading.Line);
    }

    private static int Compare(in Reading a, in Reading b) =>
        (a.Frame, a.Sensor, a.Place.X, a.Place.Y, a.Place.Z, a.Time)
            .CompareTo((b.Frame, b.Sensor, b.Place.X, b.Place.Y, b.Place.Z, b.Time));
}
