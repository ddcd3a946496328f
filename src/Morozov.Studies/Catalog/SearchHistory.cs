namespace Morozov.Studies.Catalog;

public enum TrialState
{
    /// <summary>Some of its replicates are still to come.</summary>
    Solving,

    Solved,

    /// <summary>Clearly worse than another, so it got no more replicates.</summary>
    Beaten,

    /// <summary>Fewer than half of its replicates have a value.</summary>
    Unsolved,
}

/// <summary>What a study's searches have tried, in order.</summary>
/// <param name="Axes">All of the study's.</param>
public sealed record SearchHistory(SearchGoal Goal, Quantity Quantity, IReadOnlyList<StudyAxis> Axes, IReadOnlyList<SearchPath> Searches);

/// <param name="Best">Null until a trial is solved.</param>
/// <param name="Lines">The study's keys that hold an axis, as the best trial has them.</param>
public sealed record SearchPath(IReadOnlyList<TrialEntry> Trials, TrialEntry? Best, string? Lines);

/// <param name="Number">Counted from 1 in each search.</param>
/// <param name="Batch">0 for Sobol's points, with which a search opens.</param>
/// <param name="HalfWidth">Of the mean's 95% interval; null with one replicate, and with frames.</param>
/// <param name="BestSoFar">The best mean among the solved trials up to this one.</param>
public sealed record TrialEntry(
    int Number, int Batch, ScenarioEntry Scenario, TrialState State, int Replicates, double? Mean, double? HalfWidth, double? BestSoFar);
