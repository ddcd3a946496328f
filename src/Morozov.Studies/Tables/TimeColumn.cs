using Morozov.Studies.Tables.Layouts;

namespace Morozov.Studies.Tables;

/// <summary>A column of a data file as a function of time, linear between its filled cells.</summary>
public sealed class TimeColumn
{
    private readonly double[] _times;
    private readonly double[] _values;

    private TimeColumn(InputFile file, string name, ReadingOptions options, ColumnRole role)
    {
        var sheet = new Sheet(file, options, WideLayout.Kind([name], isTimed: true));
        var table = WideLayout.Read(sheet, [name], isTimed: true, role, _ => sheet.Missing(Sheet.Quote(name)).Problem);
        (_times, _values) = ([.. table.Readings.Select(reading => reading.Time)], [.. table.Readings.Select(reading => reading.Value)]);
        Notices = table.Notices;
    }

    /// <summary>The time of the first filled cell.</summary>
    public double First => _times[0];

    /// <summary>The time of the last filled cell.</summary>
    public double Last => _times[^1];

    /// <summary>What the user should know about how the file was read. Each starts with the file's name.</summary>
    public IReadOnlyList<string> Notices { get; }

    /// <param name="isFlow">Whether it is a flux or a source, and not in the unit of u.</param>
    public static TimeColumn Read(InputFile file, string name, ReadingOptions options, bool isFlow = false) => file.Remember(
        (file.Name, name, options, isFlow), () => new TimeColumn(file, name, options, isFlow ? ColumnRole.Flow : ColumnRole.Condition));

    /// <summary>Before <see cref="First"/> and after <see cref="Last"/>, the value at that end.</summary>
    public double At(double time)
    {
        var found = Array.BinarySearch(_times, Math.Clamp(time, First, Last));
        if (found >= 0)
            return _values[found];
        var (before, after) = (~found - 1, ~found);
        return double.Lerp(_values[before], _values[after], (time - _times[before]) / (_times[after] - _times[before]));
    }
}
