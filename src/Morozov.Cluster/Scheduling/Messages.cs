using Morozov.Storage.Work;

namespace Morozov.Cluster.Scheduling;

/// <summary>A silo's offer to take work on a study.</summary>
/// <param name="Slots">Blocks that it takes whatever their length.</param>
/// <param name="Seconds">The worth of short blocks that it takes besides.</param>
[GenerateSerializer, Immutable, Alias("morozov.offer")]
internal sealed record Offer(int Generation, int Slots, double Seconds, long MemoryBudget, string[] CachedOperators);

/// <summary>Consecutive replicates of one scenario.</summary>
/// <param name="Seconds">The expected solving time.</param>
[GenerateSerializer, Immutable, Alias("morozov.block")]
internal sealed record Block(long ScenarioId, int First, int Count, string OperatorKey, long MemoryBytes, double Seconds)
{
    public ReplicateRange Range => new(First, First + Count);
}

/// <summary>The answer to an offer.</summary>
/// <param name="OutOfReach">Nothing is under way anywhere, and all that remains is too large for the offering silo.</param>
[GenerateSerializer, Immutable, Alias("morozov.assignment")]
internal sealed record Assignment(Block[] Blocks, bool OutOfReach = false);

/// <summary>A study's wish for a block, with the silo that has room for it.</summary>
[GenerateSerializer, Immutable, Alias("morozov.order")]
internal sealed record BlockOrder(long StudyId, int Generation, Block Block, SiloAddress Solver, string? TraceParent)
{
    public Claim Claim => new(Solver.ToParsableString(), Block.ScenarioId, Block.First);
}

/// <summary>A scenario grain's instruction to a silo.</summary>
/// <param name="Spec">The scenario's stored form.</param>
/// <param name="RunsAlone">The scenario is suspected of crashing silos.</param>
/// <param name="Verdict">If given, the block is not solved, but stored as failed for this reason.</param>
[GenerateSerializer, Immutable, Alias("morozov.attempt")]
internal sealed record Attempt(BlockOrder Order, string Hash, string Spec, bool RunsAlone, string? Verdict);

internal enum BlockEnd
{
    Stored,

    /// <summary>Stored as failed.</summary>
    Failed,

    /// <summary>Not stored, through no fault of the scenario.</summary>
    Returned,

    /// <summary>Not stored, because the solve threw. The scenario's grain decides what follows.</summary>
    Threw,
}

/// <summary>How an attempt ended.</summary>
/// <param name="Solved">The replicates that the times are of; zero if nothing was solved.</param>
/// <param name="SolveSeconds">The time on a ready operator.</param>
/// <param name="TotalSeconds">The time on a worker, with the operator's building.</param>
/// <param name="Fault">The type of what a solve threw.</param>
[GenerateSerializer, Immutable, Alias("morozov.ending")]
internal sealed record Ending(
    BlockEnd End, int Solved = 0, double SolveSeconds = 0, double TotalSeconds = 0, string? Reason = null, string? Fault = null)
{
    public static Ending Returned { get; } = new(BlockEnd.Returned);
}

/// <summary>What a scenario's grain tells a study that ordered a block.</summary>
/// <param name="StoredTo">The replicates from the block's first up to this one are stored: all of it, a part, or more.</param>
[GenerateSerializer, Immutable, Alias("morozov.report")]
internal sealed record BlockReport(int Generation, Block Block, int StoredTo, Ending Ending);
