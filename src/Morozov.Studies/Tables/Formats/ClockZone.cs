using System.Globalization;
using System.Text.RegularExpressions;
using NodaTime;

namespace Morozov.Studies.Tables.Formats;

/// <summary>The zone that a logger's clock keeps. Local times are seconds since 1970 as that clock shows them.</summary>
internal sealed partial class ClockZone(DateTimeZone zone)
{
    private const int Hour = 3600;

    /// <summary>Between them, these change on the nights and at the hours that nearly all others do.</summary>
    private static readonly string[] Typical =
    [
        "Europe/London", "Europe/Berlin", "Europe/Helsinki", "America/New_York", "America/Santiago", "Australia/Sydney",
        "Pacific/Auckland", "Asia/Jerusalem", "Africa/Cairo",
    ];

    public string Name => zone.Id;

    public bool IsFixed => zone.MinOffset == zone.MaxOffset;

    /// <summary>By a name such as Europe/Berlin, or an offset.</summary>
    public static ClockZone? Named(string name) => Fixed(name)
        ?? (DateTimeZoneProviders.Tzdb.Ids.FirstOrDefault(id => id.Equals(name, StringComparison.OrdinalIgnoreCase)) is { } known
            ? new(DateTimeZoneProviders.Tzdb[known])
            : null);

    /// <summary>By an offset such as +01:00, GMT-05:00 or UTC.</summary>
    public static ClockZone? Fixed(string text)
    {
        if (text.Length == 0 || OffsetPattern().Match(text) is not { Success: true } match)
            return null;
        int Number(string group) => match.Groups[group].Success ? int.Parse(match.Groups[group].Value, CultureInfo.InvariantCulture) : 0;
        var seconds = (match.Groups["sign"].Value == "-" ? -1 : 1) * ((Hour * Number("hours")) + (60 * Number("minutes")));
        return new(DateTimeZone.ForOffset(Offset.FromSeconds(seconds)));
    }

    /// <summary>Whether daylight saving began or ended somewhere between two local times.</summary>
    public static bool MayChangeBetween(decimal from, decimal to) => Typical.Select(id => DateTimeZoneProviders.Tzdb[id]).Any(zone => zone
        .GetZoneIntervals(At(from - ClockTime.SecondsPerDay), At(to + ClockTime.SecondsPerDay))
        .Where(interval => interval.HasEnd && zone.GetZoneInterval(interval.End).Savings != interval.Savings)
        .Select(interval => (Old: Shown(interval.End, interval.WallOffset), New: Shown(interval.End, zone.GetUtcOffset(interval.End))))
        .Any(clock => from < clock.Old && to >= clock.New));

    /// <summary>The seconds by which it is ahead of UTC. Of an hour that comes twice, the first is taken.</summary>
    public int OffsetAt(decimal local) => Map(local).EarlyInterval.WallOffset.Seconds;

    /// <summary>The same for a record, whose order tells the two passes through an hour apart.</summary>
    /// <param name="locals">From the first that was taken to the last.</param>
    /// <param name="fault">Refuses the time at an index.</param>
    public int[] Offsets(IReadOnlyList<decimal> locals, Func<int, string, Exception> fault)
    {
        var maps = locals.Select(Map).ToList();
        if (maps.FindIndex(map => map.Count == 0) is >= 0 and var skipped)
            throw fault(skipped, $"is in the hour that daylight saving skips in {Name}");
        int[] offsets = [.. maps.Select(map => map.EarlyInterval.WallOffset.Seconds)];
        for (int first = 0, end; (first = maps.FindIndex(first, map => map.Count == 2)) >= 0; first = end)
        {
            end = maps.FindIndex(first, map => map.Count != 2) is >= 0 and var next ? next : maps.Count;
            var late = maps[first].LateInterval.WallOffset.Seconds;
            var turn = TurnBack(locals, first, end, offsets[first] - late)
                ?? throw fault(first, $"is in the hour that comes twice in {Name}, and the rows do not show when the clock was put back");
            offsets.AsSpan(turn..end).Fill(late);
        }

        return offsets;
    }

    /// <summary>The first row after the clock was put back: that whose step is too short, unless the record begins or ends there.</summary>
    private static int? TurnBack(IReadOnlyList<decimal> locals, int first, int end, int shift)
    {
        decimal Step(int to) => locals[to] - locals[to - 1];
        var steps = Enumerable.Range(1, locals.Count - 1).Select(Step).Where(step => step > 0).Order().ToList();
        var longest = Math.Max(0, steps.ElementAtOrDefault(steps.Count / 2) - (shift / 2));
        return Enumerable.Range(first, end - first + 1).Where(to => to > 0 && to < locals.Count && Step(to) < longest).ToList() switch
        {
            [var only] => only,
            [] => end == locals.Count ? end : first == 0 ? first : null,
            _ => null,
        };
    }

    /// <summary>Within the years that the library knows, whatever a file says.</summary>
    private static Instant At(decimal seconds) => Instant.FromUnixTimeSeconds((long)Math.Floor(Math.Clamp(seconds, -5e10m, 2e11m)));

    private static long Shown(Instant instant, Offset offset) => instant.ToUnixTimeSeconds() + offset.Seconds;

    private NodaTime.TimeZones.ZoneLocalMapping Map(decimal local) => zone.MapLocal(At(local).InUtc().LocalDateTime);

    [GeneratedRegex("^(UTC|GMT)? ?((?<sign>[+-])(?<hours>0?[0-9]|1[0-4])(:?(?<minutes>[0-5][0-9]))?)?$", RegexOptions.IgnoreCase)]
    private static partial Regex OffsetPattern();
}
