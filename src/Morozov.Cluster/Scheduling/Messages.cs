namespace Morozov.Cluster.Scheduling;

/// <summary>A silo's offer to take work on a study.</summary>
/// <param name="Slots">Blocks that it takes whatever their length.</param>
/// <param name="Seconds">The worth of short blocks that it takes besides.</param>
[GenerateSerializer, Immutable, Alias("morozov.offer")]
internal sealed record Offer(int Generation, int Slots, double Seconds, long MemoryBudget, string[] CachedOperators);

/// <summary>Consecutive replicates of one scenario, as the study grain hands them out.</summary>
/// <param name="Seconds">The expected solving time.</param>
/// <param name="Deaths">Silos that died while they had the scenario.</param>
[GenerateSerializer, Immutable, Alias("morozov.block")]
internal sealed record Block(long ScenarioId, int First, int Count, string OperatorKey, long MemoryBytes, double Seconds, int Deaths);

/// <summary>The answer to an offer.</summary>
/// <param name="OutOfReach">Nothing is under way anywhere, and all that remains is too large for the offering silo.</param>
[GenerateSerializer, Immutable, Alias("morozov.assignment")]
internal sealed record Assignment(Block[] Blocks, bool OutOfReach = false);

/// <summary>All that a scenario grain needs to solve a block.</summary>
/// <param name="Spec">The scenario's stored form.</param>
[GenerateSerializer, Immutable, Alias("morozov.order")]
internal sealed record BlockOrder(long StudyId, int Generation, Block Block, string Spec, string? TraceParent);

internal enum BlockEnd
{
    Stored,

    /// <summary>Stored as failed.</summary>
    Failed,

    /// <summary>Not stored, through no fault of the scenario.</summary>
    Returned,
}

/// <param name="SolveSeconds">The time on a ready operator.</param>
/// <param name="TotalSeconds">The time on a worker, with the operator's building.</param>
[GenerateSerializer, Immutable, Alias("morozov.report")]
internal sealed record BlockReport(
    int Generation, Block Block, BlockEnd End, double SolveSeconds = 0, double TotalSeconds = 0, string? Reason = null);
