using Morozov.Studies.Tables.Formats;

namespace Morozov.Studies.Tables.Layouts;

/// <summary>The column that says when a reading was taken, or a date and a time of day, as seconds from the start.</summary>
internal sealed class TimeColumns
{
    /// <summary>As seconds since 1970, this is 1985. No experiment has run for so long.</summary>
    private const double EarliestEpoch = 5e8;

    private readonly Sheet _sheet;
    private readonly int? _date;
    private readonly bool _isClock;

    private TimeColumns(Sheet sheet, int column)
    {
        (_sheet, Key, _isClock) = (sheet, column, HoldsClock(sheet, column) || HoldsSerials(sheet, column));
        _date = _isClock ? sheet.Claim(Vocabulary.Date) : null;
    }

    /// <summary>The column that every reading fills.</summary>
    public int Key { get; }

    /// <summary>The columns that hold plain numbers.</summary>
    public int[] Numeric => _isClock ? [] : [Key];

    /// <summary>A capital T is a temperature, unless a time is needed and nothing else can be one.</summary>
    public static TimeColumns? Find(Sheet sheet, bool isNeeded)
    {
        var found = sheet.Claim(name => name.Key == "time") ?? sheet.Claim(name => name.Key == "t" && IsSmallT(name));
        if (found is null && ByOtherName(sheet) is { } other)
        {
            found = sheet.Claim(other);
            if (isNeeded)
                sheet.Notice($"the times are taken from the column {sheet.Names[other]}.");
        }

        if (isNeeded)
            found ??= sheet.Claim("t") ?? throw sheet.Missing("t or time, which the heat problem needs");
        return found is { } time ? new TimeColumns(sheet, time) : null;
    }

    public double[] Read(NumberColumns numbers)
    {
        if (_isClock)
            return new ClockColumn(_sheet, Key, _date).Seconds();

        var (written, name) = (numbers[Key], _sheet.Names[Key]);
        var unit = name.Unit is null ? null : Units.Seconds(name.Unit);
        if (name.Unit is not null && unit is null)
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

    private static bool IsSmallT(ColumnName name) =>
        name.Bare.FirstOrDefault(char.IsLetter) == 't' && !Units.IsOfReading(name.Unit ?? "");

    /// <summary>Elapsed seconds are finer than the clock beside them, and a date alone is coarser.</summary>
    private static int? ByOtherName(Sheet sheet)
    {
        bool IsDate(int column) => Vocabulary.Date.Contains(sheet.Names[column].Stem) && HoldsClock(sheet, column);
        static bool IsTime(ColumnName name) =>
            name.Stem == "time" || (name.Stem == "t" && IsSmallT(name)) || Vocabulary.OtherTime.Contains(name.Stem);
        return sheet.Free.Where(column => IsTime(sheet.Names[column]) || IsDate(column))
            .OrderBy(column => (IsDate(column), HoldsClock(sheet, column)))
            .Select(column => (int?)column)
            .FirstOrDefault();
    }

    private static bool HoldsClock(Sheet sheet, int column) =>
        sheet.Rows.Select(row => sheet.Table[row, column]).FirstOrDefault(RowShape.IsDatum) is { } cell && !CellNumber.IsNumber(cell);

    /// <summary>45720.5 could be seconds, so it is a spreadsheet's date only under a name or a start that calls for a date.</summary>
    private static bool HoldsSerials(Sheet sheet, int column) =>
        sheet.Names[column] is { Unit: null } name
        && (Vocabulary.Moment.Contains(name.Key) || ClockTime.Parse(sheet.Options.Start ?? "") is { HasDate: true })
        && sheet.Rows.Select(row => sheet.Table[row, column]).FirstOrDefault(RowShape.IsDatum) is { } cell
        && ClockTime.FromSerial(cell) is not null;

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
            ? (((decimal)day * ClockTime.SecondsPerDay) + (clock.Seconds ?? 0) - (clock.Offset ?? 0)) / factor
            : throw _sheet.HeaderFault(
                $"the time starts at {Sheet.Quote(start)}, but the column {_sheet.Names[Key]} holds plain numbers. "
                + "Set time.start to the number at which t = 0, or write clock times in the file.");
    }
}
