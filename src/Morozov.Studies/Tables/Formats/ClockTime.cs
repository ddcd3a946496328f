using System.Globalization;
using System.Text.RegularExpressions;

namespace Morozov.Studies.Tables.Formats;

/// <summary>A date, a time of day or both as a cell spells them, before the rest of the file has settled which number is the day.</summary>
/// <param name="DayFirst">The days since 1970, if it is a date when the day is read before the month.</param>
/// <param name="MonthFirst">The same for the other order. A date that leaves no doubt has one value in both.</param>
/// <param name="Seconds">Since midnight; null for a date alone.</param>
/// <param name="Offset">The seconds by which its zone is ahead of UTC, if it names one.</param>
/// <param name="IsShort">Whether it is two bare numbers such as 14:07, which could be minutes and seconds too.</param>
internal readonly partial record struct ClockTime(int? DayFirst, int? MonthFirst, decimal? Seconds, int? Offset, bool IsShort)
{
    public const int SecondsPerDay = 86_400;

    private const int LongestClock = 60;

    private static readonly int Epoch = new DateOnly(1970, 1, 1).DayNumber;

    /// <summary>The days since 1970 if a date of three short numbers has its year first, as 23.06.11 may.</summary>
    public int? YearFirst { get; init; }

    public bool HasDate => DayFirst is not null || MonthFirst is not null;

    public static ClockTime? Parse(string cell)
    {
        if (cell.Length is < 4 or > LongestClock || !cell.AsSpan().ContainsAnyInRange('0', '9'))
            return null;
        var match = Pattern().Match(Basic().Replace(cell, "$1-$2-$3T$4:$5:$6"));
        if (!match.Success)
            return null;
        bool Has(string group) => match.Groups[group].Success;
        int Number(string group) => Has(group) ? int.Parse(match.Groups[group].ValueSpan, CultureInfo.InvariantCulture) : 0;

        int? dayFirst = null, monthFirst = null, yearFirst = null;
        if (Has("day"))
        {
            var year = Number("year") + (match.Groups["year"].Length == 2 ? 2000 : 0);
            var month = Has("name") ? MonthNamed(match.Groups["name"].Value) : Number("month");
            dayFirst = Days(year, month, Number("day"));
            monthFirst = Has("either") ? Days(year, Number("day"), month) : dayFirst;
            yearFirst = match.Groups["year"].Length == 2 && !Has("name") ? Days(2000 + Number("day"), month, Number("year"))
                : dayFirst == monthFirst ? dayFirst : null;
            if (dayFirst is null && monthFirst is null)
                return null;
        }

        if (!Has("hour"))
            return new ClockTime(dayFirst, monthFirst, null, null, IsShort: false) { YearFirst = yearFirst };

        var (hour, minute, second) = (Number("hour"), Number("minute"), Number("second"));
        if (minute > 59 || second > 60 || (Has("half") && hour > 12) || (Has("day") && hour > 24))
            return null;
        if (Has("half"))
            hour = (hour % 12) + (match.Groups["half"].Value is "p" or "P" ? 12 : 0);
        var isBare = !Has("second") && !Has("day") && !Has("half") && !Has("zone");
        var fraction = Has("fraction") ? decimal.Parse($"0.{match.Groups["fraction"].Value}", CultureInfo.InvariantCulture) : 0;

        // A spreadsheet shows 07:10.5 for minutes and seconds.
        var seconds = isBare && Has("fraction")
            ? (60 * hour) + minute + fraction
            : (3600 * hour) + (60 * minute) + second + (Has("second") ? fraction : 60 * fraction);
        var offset = (match.Groups["sign"].Value == "-" ? -60 : 60) * ((60 * Number("zoneHour")) + Number("zoneMinute"));
        return new ClockTime(dayFirst, monthFirst, seconds, Has("zone") ? offset : null, isBare && !Has("fraction"))
        {
            YearFirst = yearFirst,
        };
    }

    /// <summary>A spreadsheet's count of days, from 2000 to 2099, to the millisecond that it keeps.</summary>
    public static ClockTime? FromSerial(string cell)
    {
        const int SerialOfEpoch = 25_569;
        if (CellNumber.Parse(cell) is not { Value: >= 36_526 and < 73_051 and var days })
            return null;
        var day = (int)days - SerialOfEpoch;
        return new ClockTime(day, day, Math.Round((decimal)(days % 1) * SecondsPerDay, 3), null, IsShort: false);
    }

    /// <summary>In a form that <see cref="Parse"/> reads without doubt.</summary>
    /// <param name="seconds">Since 1970, or since midnight.</param>
    public static string Write(decimal seconds, bool hasDate)
    {
        var days = hasDate ? (int)Math.Floor(seconds / SecondsPerDay) : 0;
        var time = seconds - ((decimal)days * SecondsPerDay);
        var date = hasDate ? DateOnly.FromDayNumber(Math.Clamp(Epoch + days, 0, DateOnly.MaxValue.DayNumber)).ToString("O") + " " : "";
        return FormattableString.Invariant(
            $"{date}{Math.Floor(time / 3600):00}:{Math.Floor(time % 3600 / 60):00}:{time % 60:00.#########}");
    }

    private static int MonthNamed(string name) => 1 + Array.FindIndex(
        CultureInfo.InvariantCulture.DateTimeFormat.MonthNames, month => month.StartsWith(name, StringComparison.OrdinalIgnoreCase));

    private static int? Days(int year, int month, int day) =>
        year >= 1 && month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(year, month)
            ? new DateOnly(year, month, day).DayNumber - Epoch
            : null;

    [GeneratedRegex("^([0-9]{4})([0-9]{2})([0-9]{2})[T_]([0-9]{2})([0-9]{2})([0-9]{2})")]
    private static partial Regex Basic();

    // With points, the day comes first wherever they are used; with slashes or hyphens, either may.
    [GeneratedRegex(
        """
        ^((  (?<year>[0-9]{4}) [-/.] (?<month>[0-9]{1,2}) [-/.] (?<day>[0-9]{1,2})
           | (?<day>[0-9]{1,2}) (\.|(?<either>[-/])) (?<month>[0-9]{1,2}) [-/.] (?<year>[0-9]{4}|[0-9]{2})
           | (?<day>[0-9]{1,2}) [-/\ ] (?<name>[a-z]{3,9}) [-/\ ] (?<year>[0-9]{4}|[0-9]{2})
           | (?<name>[a-z]{3,9}) \ (?<day>[0-9]{1,2}) ,?\ (?<year>[0-9]{4})
          ) ($|T|_|,?\s+))?
        (  (?<hour>[0-9]{1,4}) : (?<minute>[0-9]{2}) (:(?<second>[0-9]{2}))? (([.,]|:(?=[0-9]{3}$))(?<fraction>[0-9]{1,12}))?
           (\s?(?<half>[ap])\.?m\.?)?
           (\s?(?<zone>Z|UTC|GMT|(UTC|GMT)?(?<sign>[+-])(?<zoneHour>[0-9]{2})(:?(?<zoneMinute>[0-9]{2}))?))?
        )?$
        """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.ExplicitCapture)]
    private static partial Regex Pattern();
}
