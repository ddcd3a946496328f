namespace Morozov.Studies.Catalog;

public sealed record RankingRequest
{
    /// <summary>
    /// A numeric column, of which the lowest mean is the best unless a search maximises it. Null for the one that is searched, or else
    /// the most telling error.
    /// </summary>
    public string? Column { get; init; }

    public IReadOnlyList<string> Where { get; init; } = [];
}

/// <summary>The scenario with the lowest mean of a quantity, and those that the replicates cannot tell from it.</summary>
/// <param name="Quantity">Null if the study has no error to be judged by.</param>
/// <param name="Best">Null if no scenario has a value, or if they differ only in the seed of their noise or by rounding.</param>
/// <param name="Compared">The scenarios that took part: those with a value for at least half of their stored replicates.</param>
/// <param name="Ties">The first of those that may be as good, by their means.</param>
/// <param name="TieCount">Null where it cannot be judged: with one replicate, or with frames, which are not draws of noise.</param>
public sealed record Ranking(
    IReadOnlyList<StudyAxis> Axes, Quantity? Quantity, RankedScenario? Best, int Compared,
    IReadOnlyList<RankedScenario> Ties, int? TieCount)
{
    /// <summary>Their realisations that are not stored yet. While there are any, the best is only leading so far.</summary>
    public long Missing { get; init; }

    /// <summary>The scenarios that have stored results, but too few values to take part.</summary>
    public int LeftOut { get; init; }

    /// <summary>Whether scenarios that differ only in their seed count as one, which has no coordinate on that axis.</summary>
    public bool PoolsSeeds { get; init; }
}

/// <param name="Count">The replicates in the mean.</param>
/// <param name="Stored">Those that are stored, solved or not.</param>
public sealed record RankedScenario(ScenarioEntry Scenario, double Mean, long Count, long Stored, long Warnings);
