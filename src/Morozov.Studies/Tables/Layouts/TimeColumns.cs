using Morozov.Numerics;
using Morozov.Studies.Tables.Formats;

namespace Morozov.Studies.Tables.Layouts;

/// <summary>The column that says when a reading was taken, or a date and a time of day, as seconds from the start.</summary>
internal sealed class TimeColumns
{
    /// <summary>As seconds since 1970, this is 1985. No experiment has run for so long.</summary>
    private const double EarliestEpoch = 5e8;

    private readonly Sheet _sheet;
    private readonly int? _date;
    private readonly int? _fraction;
    private readonly bool _isClock;

    private TimeColumns(Sheet sheet, int column, int? fraction)
    {
        (_sheet, Key, _isClock) = (sheet, column, HoldsClock(sheet, column) || HoldsSerials(sheet, column));
        _date = _isClock ? sheet.Claim(Vocabulary.Date) ?? sheet.Claim(name => name.Key.Length == 0 && HoldsDates(name)) : null;
        _fraction = _isClock ? fraction : null;
        bool HoldsDates(ColumnName name) => FirstClock(sheet, Array.IndexOf(sheet.Names, name)) is { Seconds: null };
    }

    /// <summary>The column that every reading fills.</summary>
    public int Key { get; }

    /// <summary>The columns that hold plain numbers.</summary>
    public int[] Numeric => _isClock ? [] : [Key];

    /// <summary>Ends a message about a time that comes twice.</summary>
    public string Hint => _isClock ? $" If daylight saving ended, set {_sheet.Key("zone")}, such as Europe/Berlin." : "";

    /// <summary>A capital T is a temperature, unless a time is needed and nothing else can be one.</summary>
    public static TimeColumns? Find(Sheet sheet, bool isNeeded)
    {
        var fraction = Milliseconds(sheet);
        var found = sheet.Claim(name => name.Key == "time") ?? sheet.Claim(name => name.Key == "t" && IsSmallT(name));
        if (found is null && (ByOtherName(sheet, fraction) ?? (isNeeded ? ByContent(sheet) : null)) is { } other)
        {
            found = sheet.Claim(other);
            var column = sheet.Names[other].Key.Length > 0 ? $"the column {sheet.Names[other]}" : $"column {other + 1}";
            if (isNeeded)
                sheet.Notice($"the times are taken from {column}.");
        }

        if (isNeeded)
            found ??= sheet.Claim("t") ?? throw sheet.Missing("t or time, which the heat problem needs");
        return found is { } time ? new TimeColumns(sheet, time, fraction is { } part ? sheet.Claim(part) : null) : null;
    }

    /// <param name="seriesOf">Tells the sensors of a long table apart, by the rank of a row.</param>
    public double[] Read(NumberColumns numbers, Func<int, object>? seriesOf = null)
    {
        CheckTwins();
        if (_isClock)
            return new ClockColumn(_sheet, Key, _date, _fraction, seriesOf ?? (_ => 0)).Seconds();

        var (written, name) = (numbers[Key], _sheet.Names[Key]);
        var unit = Units.Seconds(name.Unit ?? name.Key) ?? ByClockBeside(written);
        if (name.Unit is not null && unit is null && ClockZone.Fixed(name.Unit) is null)
            _sheet.Notice($"the times are taken as seconds, as {Sheet.Quote(name.Unit)} is no known unit of time.");

        var first = written.Length == 0 ? 0 : written.Min();
        var factor = unit ?? (first / EarliestEpoch) switch { >= 1e9 => 1e-9m, >= 1e6 => 1e-6m, >= 1e3 => 1e-3m, _ => 1 };
        var isEpoch = first * (double)factor is >= EarliestEpoch and < 100 * EarliestEpoch;
        if (unit is null && !isEpoch)
            factor = 1;
        if (factor != 1)
            _sheet.Notice(FormattableString.Invariant($"the times in the column {name} are converted to seconds, at {factor} s each."));

        var origin = Origin(isEpoch ? Units.Exactly(first) : null, factor);
        return factor == 1 && origin == 0 ? written : Array.ConvertAll(written, time => Units.Convert(time, factor, origin: origin));
    }

    /// <summary>Refuses a step against the direction of the others, between two lines.</summary>
    public InputException Turns(int from, int to)
    {
        int Row(int line) => _sheet.Rows.Find(row => _sheet.Table.Line(row) == line);
        return _sheet.Fault(
            $"the time turns back, from {Sheet.Quote(_sheet.Table[Row(from), Key])} on line {from} to "
            + $"{Sheet.Quote(_sheet.Table[Row(to), Key])}. If the logger was restarted, keep one run, or add the time that had passed to "
            + $"the later rows.{Hint} If the rows are only out of order, sort them.",
            Row(to));
    }

    private static bool IsSmallT(ColumnName name) =>
        name.Bare.FirstOrDefault(char.IsLetter) == 't' && !Units.IsOfReading(name.Unit ?? "");

    /// <summary>Elapsed seconds are finer than the clock beside them, and a date alone is coarser.</summary>
    private static int? ByOtherName(Sheet sheet, int? fraction)
    {
        bool IsDate(int column) => Vocabulary.Date.Contains(sheet.Names[column].Stem) && HoldsClock(sheet, column);
        static bool IsTime(ColumnName name) =>
            name.Stem == "time" || (name.Stem == "t" && IsSmallT(name)) || Vocabulary.OtherTime.Contains(name.Stem);
        return sheet.Free.Where(column => IsTime(sheet.Names[column]) || IsDate(column))
            .OrderBy(column => (IsDate(column), HoldsClock(sheet, column)))
            .Concat(sheet.Free.Where(column => column != fraction && Vocabulary.CountedTime.Contains(sheet.Names[column].Stem)))
            .Select(column => (int?)column)
            .FirstOrDefault();
    }

    /// <summary>Under any name or none: the only column of clock times, or a first column in a unit of time.</summary>
    private static int? ByContent(Sheet sheet) => sheet.Free.Where(column => FirstClock(sheet, column)?.Seconds is not null).ToList() switch
    {
        [var only] => only,
        [] when sheet.Free.Contains(0) && Units.Seconds(sheet.Names[0].Unit ?? "") is not null => 0,
        _ => null,
    };

    /// <summary>A column that holds the milliseconds of the clock before it.</summary>
    private static int? Milliseconds(Sheet sheet) => sheet.Free
        .Where(column => column > 0 && Units.Seconds(sheet.Names[column].Key) == 1e-3m && FirstClock(sheet, column - 1)?.Seconds % 1 == 0)
        .Where(column => new ColumnProfile(sheet, column, sheet.Rows) is { Count: > 0, Low: >= 0, High: < 1000 })
        .Select(column => (int?)column)
        .FirstOrDefault();

    private static bool HoldsClock(Sheet sheet, int column) => FirstClock(sheet, column) is not null;

    private static ClockTime? FirstClock(Sheet sheet, int column) => FirstDatum(sheet, column) is { } cell && !CellNumber.IsNumber(cell)
        ? ClockTime.Parse(cell)
        : null;

    private static string? FirstDatum(Sheet sheet, int column) =>
        sheet.Rows.Select(row => sheet.Table[row, column]).FirstOrDefault(RowShape.IsDatum);

    /// <summary>45720.5 could be seconds, so it is a spreadsheet's date only under a name or a start that calls for a date.</summary>
    private static bool HoldsSerials(Sheet sheet, int column) =>
        sheet.Names[column] is { Unit: null } name
        && (Vocabulary.Moment.Contains(name.Key) || ClockTime.Parse(sheet.Options.Start ?? "") is { HasDate: true })
        && FirstDatum(sheet, column) is { } cell && ClockTime.FromSerial(cell) is not null;

    /// <summary>Some loggers give every channel a column of times, and only the first is read.</summary>
    private void CheckTwins()
    {
        var (table, name) = (_sheet.Table, _sheet.Names[Key]);
        foreach (var twin in _sheet.Free.Where(column => name.Key.Length > 0 && _sheet.Names[column].Text == name.Text))
        {
            foreach (var row in _sheet.Rows.Where(row => table[row, twin].Length > 0 && table[row, twin] != table[row, Key]))
                throw _sheet.Fault($"columns {Key + 1} and {twin + 1} give different times. Write a row for each time.", row);
        }
    }

    /// <summary>The unit in which a count keeps pace with a clock in another column, as a sketch's milliseconds do.</summary>
    private decimal? ByClockBeside(double[] counts)
    {
        if (counts.Length < 2 || _sheet.Free.Select(column => (int?)column).FirstOrDefault(HasClock) is not { } beside)
            return null;
        var clocks = _sheet.Rows.ConvertAll(row => ClockTime.Parse(_sheet.Table[row, beside])?.Seconds);
        var steps = Enumerable.Range(1, counts.Length - 1)
            .Where(to => clocks[to] >= clocks[to - 1] && counts[to] > counts[to - 1]).ToList();
        var (seconds, counted) = (steps.Sum(to => (double)(clocks[to] - clocks[to - 1])!), steps.Sum(to => counts[to] - counts[to - 1]));
        var slack = clocks.Exists(clock => clock % 1 > 0) ? 0.1 : 1;
        bool KeepsPace(decimal? unit) => seconds >= 5 * slack && Math.Abs(seconds - ((double)unit! * counted)) <= slack + (0.02 * seconds);
        return Array.Find<decimal?>([1e-6m, 1e-3m, 60, 3600], KeepsPace);

        bool HasClock(int? column) => ClockTime.Parse(_sheet.Table[_sheet.Rows[0], column!.Value])?.Seconds is not null;
    }

    /// <summary>The time at which t = 0, in the column's own unit.</summary>
    private decimal Origin(decimal? firstEpoch, decimal factor)
    {
        if ((_sheet.Options.Start ?? (firstEpoch is null ? null : _sheet.Options.Origin)) is not { } start)
        {
            if (firstEpoch is { } first)
                ClockColumn.CountFromFirst(_sheet, $"{ClockTime.Write(first * factor, hasDate: true)}Z");
            return firstEpoch ?? 0;
        }

        if (CellNumber.Parse(start) is { } number && Units.Exactly(number.Value) is { } exact)
            return exact;
        return firstEpoch is not null && ClockTime.Parse(start) is { DayFirst: { } day } clock && clock.MonthFirst == day
            && ((decimal)day * ClockTime.SecondsPerDay) + (clock.Seconds ?? 0) is var local
            ? (local - (clock.Offset ?? ClockZone.Named(_sheet.Options.Zone ?? "UTC")!.OffsetAt(local))) / factor
            : throw _sheet.HeaderFault(
                $"the time starts at {Sheet.Quote(start)}, but the column {_sheet.Names[Key]} holds plain numbers. "
                + "Set time.start to the number at which t = 0, or write clock times in the file.");
    }
}
