namespace Morozov.Studies;

/// <summary>What a study that steers itself is after. At least one of the two is given.</summary>
public sealed record Goal(SearchGoal? Search, Precision? Until)
{
    /// <summary>Where it fell short, once it has ended.</summary>
    public string? Shortfall { get; init; }
}

/// <param name="Scenarios">Of each search.</param>
/// <param name="Batch">The scenarios that are proposed together.</param>
public sealed record SearchGoal(string Quantity, bool Maximises, int Scenarios, int Batch, long Seed)
{
    /// <summary>The names of the axes that are searched.</summary>
    public IReadOnlyList<string> Axes { get; init; } = [];

    /// <summary>One for each combination of the other axes.</summary>
    public int Searches { get; init; } = 1;
}

/// <summary>Replicates are added until the 95% interval of a mean reaches no further than a share of it, either way.</summary>
/// <param name="Of">Null for the quantity that is searched, or else the study's main one.</param>
public sealed record Precision(double Share, string? Of);
