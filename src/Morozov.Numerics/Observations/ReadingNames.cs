namespace Morozov.Numerics.Observations;

/// <summary>How a message speaks of each reading, and of each sensor that has readings over time.</summary>
internal sealed record ReadingNames(Func<int, string> Of, IReadOnlyList<ReadingSeries> Series)
{
    public static ReadingNames Numbered { get; } = new(reading => $"reading {reading + 1}", []);

    public static string When(double? time) => time is null ? "" : FormattableString.Invariant($" at t = {time:G6}");
}

internal sealed record ReadingSeries(string Name, int[] Readings);
