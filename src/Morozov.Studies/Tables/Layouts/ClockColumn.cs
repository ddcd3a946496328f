using Morozov.Studies.Tables.Formats;

namespace Morozov.Studies.Tables.Layouts;

/// <summary>Clock times as seconds from the earliest of them, or from the study's start.</summary>
internal sealed class ClockColumn
{
    private const int Day = ClockTime.SecondsPerDay;

    /// <summary>Without dates, a step back is a new day only if it is a step forward of no more than this.</summary>
    private const int LongestStepOverMidnight = 3 * 3600;

    /// <summary>Half of what daylight saving moves a clock by.</summary>
    private const int HalfHour = 1800;

    private readonly Sheet _sheet;
    private readonly int _column;
    private readonly int? _dateColumn;
    private readonly ClockTime[] _clocks;
    private readonly ClockTime? _start;
    private readonly Func<int, object> _seriesOf;
    private readonly ClockZone? _studysZone;
    private readonly ClockZone? _zone;

    /// <param name="milliseconds">A column that holds the fractions of the clock's seconds.</param>
    /// <param name="seriesOf">Tells the sensors of a long table apart, by the rank of a row.</param>
    public ClockColumn(Sheet sheet, int column, int? dateColumn, int? milliseconds, Func<int, object> seriesOf)
    {
        (_sheet, _column, _dateColumn, _seriesOf) = (sheet, column, dateColumn, seriesOf);
        _studysZone = sheet.Options.Zone is { } zone ? ClockZone.Named(zone) : null;
        _zone = ClockZone.Fixed(sheet.Names[column].Unit ?? "") ?? _studysZone;
        var known = new Dictionary<(string, string), ClockTime>();
        _clocks = [.. sheet.Rows.Select(row =>
        {
            var cells = (sheet.Table[row, column], dateColumn is { } date ? sheet.Table[row, date] : "");
            var clock = known.TryGetValue(cells, out var seen) ? seen : known[cells] = Read(row);
            return milliseconds is { } part ? clock with { Seconds = clock.Seconds + Fraction(row, part) } : clock;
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
        var (moments, origin, shown) = _clocks[0].HasDate ? Dated() : Undated();
        if (_start is null && _sheet.Options.Start is null)
            CountFromFirst(_sheet, shown);
        else if (_start is null)
            origin += Units.Exactly(CellNumber.Parse(_sheet.Options.Start!)!.Value.Value) ?? 0;
        return Array.ConvertAll(moments, moment => (double)(moment - origin));
    }

    private static string Written(int? zone) => zone is { } offset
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
            ? clock with { DayFirst = date.DayFirst, MonthFirst = date.MonthFirst, YearFirst = date.YearFirst }
            : clock;
    }

    private decimal Fraction(int row, int column) => CellNumber.Parse(_sheet.Table[row, column]) is { } number
        ? (decimal)number.Value / 1000
        : throw _sheet.Fault($"the column {_sheet.Names[column]} holds no milliseconds. Fill them in, or delete the row.", row);

    /// <summary>Every order of day, month and year is tried. They must agree, unless the dates or the start rule one out.</summary>
    private Timeline Dated()
    {
        List<Timeline> orders = [.. new[] { Local(clock => clock.DayFirst), Local(clock => clock.MonthFirst) }.OfType<Timeline>()];
        if (orders.Count == 0)
            throw Fault(0, "and the other dates have day and month in no one order. Write them as 2025-03-04");

        // The year is seldom first, so it is taken to be only where the others leap by years, or miss the start.
        static bool IsNear(Timeline order) => Math.Abs(order.Moments.Min() - order.Origin) <= 2 * Day;
        if (Local(clock => clock.YearFirst) is { } yearFirst
            && (orders.TrueForAll(order => order.Span > 10 * yearFirst.Span) || (IsNear(yearFirst) && !orders.Exists(IsNear))))
        {
            orders = [yearFirst];
            _sheet.Notice("the dates are read with the year first, as no other order fits the run.");
        }

        if (orders.Count == 2 && orders.FindAll(IsNear) is [var near])
            orders = [near];
        var isDateSure = orders[0].Origin == orders[^1].Origin;
        var one = InZone(orders[0], isDateSure);
        var other = orders[^1].Moments.SequenceEqual(orders[0].Moments) && isDateSure ? one : InZone(orders[^1], isDateSure);
        bool Differs(int rank) => one.Moments[rank] - one.Origin != other.Moments[rank] - other.Origin;
        if (Enumerable.Range(0, _clocks.Length).FirstOrDefault(Differs, -1) is >= 0 and var at)
            throw Fault(at, "could have the day or the month first. Write the dates as 2025-03-04, or set time.start in that form");

        var sorted = one.Moments.Order().ToList();
        var (from, to) = sorted.Zip(sorted.Skip(1)).DefaultIfEmpty().MaxBy(step => step.Second - step.First);
        if (_start is null && to - from > 300 * Day && one.Span - (to - from) is > 0 and < Day)
            throw Fault(Array.IndexOf(one.Moments, to), "leaps ahead by a year or more. If the clock was set there, set time.start to it");
        return one;
    }

    /// <summary>The times as the clock showed them; null if some date is none in this order.</summary>
    private Timeline? Local(Func<ClockTime, int?> dayOf)
    {
        if (Array.Exists(_clocks, clock => dayOf(clock) is null) || (_start is { HasDate: true } given && dayOf(given) is null))
            return null;
        var moments = Array.ConvertAll(_clocks, clock => ((decimal)dayOf(clock)!.Value * Day) + TimeOfDay(clock));
        var origin = _start is not { } start ? moments.Min()
            : start.HasDate ? ((decimal)dayOf(start)!.Value * Day) + TimeOfDay(start)
            : Nearest(TimeOfDay(start), moments.Min());
        return new(moments, origin);
    }

    /// <summary>Takes daylight saving out of local times. With no zone, they must show no sign of it.</summary>
    private Timeline InZone(Timeline local, bool isDateSure)
    {
        string Shown(decimal moment, int? offset) => ClockTime.Write(isDateSure ? moment : moment % Day, isDateSure) + Written(offset);
        if (_clocks[0].Offset is { } stated)
        {
            var shift = _start is { Offset: null } ? stated - _studysZone?.OffsetAt(local.Origin) ?? 0 : 0;
            return local with { Origin = local.Origin + shift, Shown = Shown(local.Origin, stated) };
        }

        if (_zone is null)
        {
            // In a pause of many days, an hour more or less is of no account.
            RefuseLeaps(local.Moments, "Set", (from, to, _) => to - from < 4 * Day && ClockZone.MayChangeBetween(from, to));
            return local with { Shown = Shown(local.Origin, null) };
        }

        var offsets = new int[_clocks.Length];
        foreach (var series in Enumerable.Range(0, _clocks.Length).GroupBy(_seriesOf))
        {
            var direction = Steps([.. series.Select(rank => local.Moments[rank])]).Sum(Math.Sign);
            List<int> ranks = [.. direction >= 0 ? series : series.Reverse()];
            var found = _zone.Offsets(ranks.ConvertAll(rank => local.Moments[rank]), (index, problem) => Fault(
                ranks[index], $"{problem}. If the clock never changes, set {_sheet.Key("zone")} to its offset, such as +01:00"));
            foreach (var (rank, offset) in ranks.Zip(found))
                offsets[rank] = offset;
        }

        decimal[] moments = [.. local.Moments.Select((moment, rank) => moment - offsets[rank])];
        var first = Array.IndexOf(moments, moments.Min());
        var origin = _start is { } start ? local.Origin - (start.Offset ?? (_studysZone ?? _zone).OffsetAt(local.Origin)) : moments[first];
        return new(moments, origin, Shown(local.Moments[first], isDateSure ? offsets[first] : null));
    }

    private Timeline Undated()
    {
        var unit = _sheet.Names[_column].Unit?.ToLowerInvariant() ?? "";
        var inMinutes = unit is "mm:ss" or "m:ss" or "m:s" or "min:s" or "min:sec";
        if (!inMinutes && !unit.StartsWith('h') && Array.FindIndex(_clocks, clock => clock is { IsShort: true, Seconds: < 3600 }) == 0)
            throw Fault(0, "could be hours and minutes, or minutes and seconds. Add (hh:mm) or (mm:ss) to the column's name");
        decimal Since(ClockTime clock) => inMinutes && clock.IsShort ? TimeOfDay(clock) / 60 : TimeOfDay(clock);

        var moments = Array.ConvertAll(_clocks, Since);
        var (days, isInOrder) = (new int[moments.Length], true);
        var longest = Steps(moments).DefaultIfEmpty().Max();
        for (var i = 1; i < moments.Length; i++)
        {
            // Elapsed time that leaps to 00:00:00 has been restarted.
            var step = moments[i] - moments[i - 1];
            var isRestart = longest > 0 && moments[i] <= longest && step + Day > Math.Max(60, 10 * longest);
            var isNewDay = step < 0 && step + Day is >= 0 and <= LongestStepOverMidnight && !isRestart;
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
            throw Fault(
                Math.Max(0, Array.IndexOf(days, 1)),
                "is among times of day that may run past midnight. Add a column named date; or if the logger was restarted, keep one run");
        }

        if (_clocks[0].Offset is null && _zone is not { IsFixed: true } && !inMinutes)
        {
            RefuseLeaps(moments, "Add a column named date and set", (from, to, excess) =>
                Math.Abs(excess - 3600) <= 60 && from % Day < 2 * 3600 && to % Day is >= 2 * 3600 and < 4 * 3600);
        }

        var origin = _start is { } start ? Nearest(Since(start), moments.Min()) : moments.Min();
        return new(moments, origin, ClockTime.Write(origin, hasDate: false) + Written(_clocks[0].Offset));
    }

    private static IEnumerable<decimal> Steps(IReadOnlyList<decimal> moments) => moments.Zip(moments.Skip(1), (from, to) => to - from);

    /// <param name="isChangeOfClocks">Takes the two ends of an odd step, and by how much it exceeds the usual one.</param>
    private void RefuseLeaps(decimal[] moments, string remedy, Func<decimal, decimal, decimal, bool> isChangeOfClocks)
    {
        var sorted = moments.Distinct().Order().ToList();
        var usual = Steps(sorted).Order().ElementAtOrDefault((sorted.Count - 2) / 2);
        foreach (var (from, to) in sorted.Zip(sorted.Skip(1)))
        {
            if (Math.Abs(to - from - usual) >= HalfHour && isChangeOfClocks(from, to, to - from - usual))
            {
                throw Fault(
                    Array.IndexOf(moments, to),
                    $"follows an odd step, where daylight saving may have moved the clock. {remedy} {_sheet.Key("zone")} to the clock's "
                    + "zone, such as Europe/Berlin, or to UTC if it never changes");
            }
        }
    }

    /// <summary>A time of day, on the day that puts it nearest to a moment.</summary>
    private static decimal Nearest(decimal timeOfDay, decimal moment) => timeOfDay + (Day * Math.Round((moment - timeOfDay) / Day));

    private Numerics.InputException Fault(int rank, string problem)
    {
        var row = _sheet.Rows[rank];
        var date = _dateColumn is { } column ? $"{_sheet.Table[row, column]} " : "";
        return _sheet.Fault($"{Sheet.Quote(date + _sheet.Table[row, _column])} {problem}.", row);
    }

    /// <param name="Shown">The origin as a clock time.</param>
    private sealed record Timeline(decimal[] Moments, decimal Origin, string Shown = "")
    {
        public decimal Span => Moments.Max() - Moments.Min();
    }
}
