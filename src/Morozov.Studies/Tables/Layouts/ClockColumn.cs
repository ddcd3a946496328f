using Morozov.Studies.Tables.Formats;

namespace Morozov.Studies.Tables.Layouts;

/// <summary>Clock times as seconds from the earliest of them, or from the study's start.</summary>
internal sealed class ClockColumn
{
    private const int Day = ClockTime.SecondsPerDay;

    /// <summary>Without dates, a step back is a new day only if it is a step forward of no more than this.</summary>
    private const int LongestStepOverMidnight = 3 * 3600;

    private readonly Sheet _sheet;
    private readonly int _column;
    private readonly int? _dateColumn;
    private readonly ClockTime[] _clocks;
    private readonly ClockTime? _start;

    public ClockColumn(Sheet sheet, int column, int? dateColumn)
    {
        (_sheet, _column, _dateColumn) = (sheet, column, dateColumn);
        var known = new Dictionary<(string, string), ClockTime>();
        _clocks = [.. sheet.Rows.Select(row =>
        {
            var cells = (sheet.Table[row, column], dateColumn is { } date ? sheet.Table[row, date] : "");
            return known.TryGetValue(cells, out var clock) ? clock : known[cells] = Read(row);
        })];
        if ((sheet.Options.Start ?? sheet.Options.Origin) is { } start && !CellNumber.IsNumber(start))
        {
            _start = ClockTime.Parse(start)
                ?? throw sheet.HeaderFault($"time.start is {Sheet.Quote(start)}. Write it as 2025-03-04 14:07:10, or as 14:07:10.");
        }
    }

    public static void CountFromFirst(Sheet sheet, string first)
    {
        sheet.Origin = first;
        sheet.Notice($"times are counted from the first reading, at {first}. Set time.start to count from another moment.");
    }

    public double[] Seconds()
    {
        if (_clocks.Length == 0)
            return [];
        if (Array.FindIndex(_clocks, clock => clock.HasDate != _clocks[0].HasDate) is >= 0 and var odd)
            throw Fault(odd, $"is not written like the time on line {_sheet.Table.Line(_sheet.Rows[0])}. Give every row a date, or none");
        var (moments, origin, isDated) = _clocks[0].HasDate ? Dated() : Undated();
        if (_start is null && _sheet.Options.Start is null)
            CountFromFirst(_sheet, ClockTime.Write(isDated ? origin : origin % Day, isDated && _clocks[0].HasDate) + Zone());
        else if (_start is null)
            origin += Units.Exactly(CellNumber.Parse(_sheet.Options.Start!)!.Value.Value) ?? 0;
        return Array.ConvertAll(moments, moment => (double)(moment - origin));
    }

    private string Zone() => _clocks[0].Offset is { } offset
        ? $"{(offset < 0 ? '-' : '+')}{Math.Abs(offset) / 3600:00}:{Math.Abs(offset) / 60 % 60:00}"
        : "";

    /// <summary>The seconds since midnight, in the zone of the first row.</summary>
    private decimal TimeOfDay(ClockTime clock) => (clock.Seconds ?? 0) + (_clocks[0].Offset - clock.Offset ?? 0);

    private ClockTime Read(int row)
    {
        ClockTime Cell(int column) => ClockTime.Parse(_sheet.Table[row, column]) ?? ClockTime.FromSerial(_sheet.Table[row, column])
            ?? throw _sheet.Fault(
                $"the column {_sheet.Names[column]} holds {Sheet.Quote(_sheet.Table[row, column])}, which is no date or time. "
                + "Write it as 2025-03-04 14:07:10, or delete the row.",
                row);

        var clock = Cell(_column);
        return _dateColumn is { } column && !clock.HasDate && Cell(column) is var date
            ? clock with { DayFirst = date.DayFirst, MonthFirst = date.MonthFirst }
            : clock;
    }

    /// <summary>Both orders of day and month are tried. They must agree, unless the dates or the start rule one out.</summary>
    private (decimal[] Moments, decimal Origin, bool IsDateSure) Dated()
    {
        var orders = new List<(decimal[] Moments, decimal Origin, decimal First)>();
        foreach (var dayOf in new Func<ClockTime, int?>[] { clock => clock.DayFirst, clock => clock.MonthFirst })
        {
            if (Array.Exists(_clocks, clock => dayOf(clock) is null) || (_start is { HasDate: true } given && dayOf(given) is null))
                continue;
            var moments = Array.ConvertAll(_clocks, clock => ((decimal)dayOf(clock)!.Value * Day) + TimeOfDay(clock));
            var first = moments.Min();
            var origin = _start is not { } start ? first
                : start.HasDate ? ((decimal)dayOf(start)!.Value * Day) + TimeOfDay(start)
                : Nearest(TimeOfDay(start), first);
            orders.Add((moments, origin, first));
        }

        if (orders.Count == 2 && orders.FindAll(order => Math.Abs(order.First - order.Origin) <= 2 * Day) is [var near])
            orders = [near];
        if (orders.Count == 0)
            throw Fault(0, "and the other dates have day and month in no one order. Write them as 2025-03-04");
        var (one, other) = (orders[0], orders[^1]);
        bool Differs(int rank) => one.Moments[rank] - one.Origin != other.Moments[rank] - other.Origin;
        if (Enumerable.Range(0, _clocks.Length).FirstOrDefault(Differs, -1) is >= 0 and var at)
            throw Fault(at, "could have the day or the month first. Write the dates as 2025-03-04, or set time.start in that form");
        return (one.Moments, one.Origin, one.Origin == other.Origin);
    }

    private (decimal[] Moments, decimal Origin, bool IsDateSure) Undated()
    {
        var unit = _sheet.Names[_column].Unit?.ToLowerInvariant() ?? "";
        var inMinutes = unit is "mm:ss" or "m:ss" or "m:s" or "min:s" or "min:sec";
        if (!inMinutes && !unit.StartsWith('h') && Array.FindIndex(_clocks, clock => clock is { IsShort: true, Seconds: < 3600 }) == 0)
            throw Fault(0, "could be hours and minutes, or minutes and seconds. Add (hh:mm) or (mm:ss) to the column's name");
        decimal Since(ClockTime clock) => inMinutes && clock.IsShort ? TimeOfDay(clock) / 60 : TimeOfDay(clock);

        var moments = Array.ConvertAll(_clocks, Since);
        var (days, isInOrder) = (new int[moments.Length], true);
        for (var i = 1; i < moments.Length; i++)
        {
            var step = moments[i] - moments[i - 1];
            var isNewDay = step < 0 && step + Day is >= 0 and <= LongestStepOverMidnight;
            days[i] = days[i - 1] + (isNewDay ? 1 : 0);
            isInOrder &= isNewDay || step is >= 0 and < Day / 2;
        }

        var sorted = moments.Order().ToList();
        if (isInOrder && days[^1] > 0)
        {
            moments = [.. moments.Select((moment, i) => moment + ((decimal)days[i] * Day))];
            _sheet.Notice("the times of day are taken to run on past midnight.");
        }
        else if (sorted[^1] < Day && (days[^1] > 0 || sorted.Zip(sorted.Skip(1)).Any(pair => pair.Second - pair.First > Day / 2)))
        {
            throw Fault(Math.Max(0, Array.IndexOf(days, 1)), "is among times of day that may run past midnight. Add a column named date");
        }

        return (moments, _start is { } start ? Nearest(Since(start), moments.Min()) : moments.Min(), true);
    }

    /// <summary>A time of day, on the day that puts it nearest to a moment.</summary>
    private static decimal Nearest(decimal timeOfDay, decimal moment) => timeOfDay + (Day * Math.Round((moment - timeOfDay) / Day));

    private Numerics.InputException Fault(int rank, string problem)
    {
        var row = _sheet.Rows[rank];
        var date = _dateColumn is { } column ? $"{_sheet.Table[row, column]} " : "";
        return _sheet.Fault($"{Sheet.Quote(date + _sheet.Table[row, _column])} {problem}.", row);
    }
}
