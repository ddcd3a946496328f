using Morozov.Numerics;

namespace Morozov.Studies.Catalog;

public enum StudyState
{
    Running,

    /// <summary>Unfinished, with no silo working on it.</summary>
    Waiting,

    /// <summary>Every realisation is stored; some may have failed.</summary>
    Completed,

    Cancelled,

    /// <summary>Stopped early, because everything that was tried failed.</summary>
    Failed,
}

/// <param name="Done">Stored realisations, of any status.</param>
/// <param name="Counts">Stored realisations by status name; a status with none is left out.</param>
/// <param name="DoneAtStart">What was already stored at <paramref name="StartedAt"/>, the last submission or resumption.</param>
/// <param name="Message">Why the study failed or waits.</param>
public sealed record StudyStatus(
    string Name,
    StudyState State,
    IReadOnlyList<StudyAxis> Axes,
    int Scenarios,
    int Replicates,
    long Total,
    long Done,
    IReadOnlyDictionary<string, long> Counts,
    long DoneAtStart,
    DateTimeOffset SubmittedAt,
    DateTimeOffset StartedAt,
    DateTimeOffset? FinishedAt,
    int NumericsVersion,
    string? Message)
{
    /// <summary>Stored realisations that are solved but doubtful.</summary>
    public long Warnings { get; init; }

    /// <summary>Its solves that have been running for more than half a second, the oldest first.</summary>
    public IReadOnlyList<SolveProgress> Solves { get; init; } = [];

    /// <inheritdoc cref="Study.HasFrames"/>
    public bool HasFrames { get; init; }

    /// <summary>
    /// Null unless it steers itself. <see cref="Replicates"/> is then the most of a scenario, <see cref="Scenarios"/> are those so far,
    /// and <see cref="Total"/> is an estimate until it ends.
    /// </summary>
    public Goal? Goal { get; init; }

    /// <summary>The time that it ran for before <see cref="StartedAt"/>; null if a release that kept no record resumed it.</summary>
    public double? EarlierSeconds { get; init; }

    public bool IsActive => State is StudyState.Running or StudyState.Waiting;
}

/// <param name="Silo">The address of the silo that solves.</param>
/// <param name="Share">The share of the stage that is done, from 0 to 1, where it is known.</param>
/// <param name="Seconds">The time since the solve began.</param>
public sealed record SolveProgress(string Silo, string Stage, double? Share, double Seconds);

/// <param name="EarlierName">The name under which an earlier, different study is now kept.</param>
public sealed record Submission(StudyStatus Study, string? EarlierName);

public sealed class NotFoundException(string problem) : InputException(problem);

public sealed class NameTakenException(string problem) : InputException(problem);
