namespace Morozov.Numerics;

/// <summary>About the processor seconds that a problem takes, on a core of the kind that docs/performance.md names.</summary>
/// <param name="SetUp">Those of assembling and factorising, which all data on one operator share.</param>
/// <param name="Solve">Those of a replicate or a frame on the general path.</param>
internal sealed record SolverTime(double SetUp, double Solve)
{
    /// <summary>The first replicate that takes a fast path, the seconds to build that, and those of each replicate on it.</summary>
    internal (int From, double SetUp, double Solve) Fast { get; init; } = (int.MaxValue, 0, 0);

    /// <summary>The seconds that data on one operator share, if the most that any of them has is so many replicates.</summary>
    public double Shared(int replicates) => SetUp + (replicates > Fast.From ? Fast.SetUp : 0);

    /// <summary>The seconds of so many replicates or frames, beyond the shared ones.</summary>
    public double Of(int replicates) => (Solve * Math.Min(replicates, Fast.From)) + (Fast.Solve * Math.Max(0, replicates - Fast.From));
}
