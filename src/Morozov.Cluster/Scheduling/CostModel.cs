namespace Morozov.Cluster.Scheduling;

/// <summary>Learns what a study's realisations cost, to cut blocks that are long enough to be cheap and short enough to share.</summary>
internal sealed class CostModel
{
    public const int MaxBlock = 4096;
    public const double UnknownSeconds = 10;

    private const double TargetSeconds = 0.2;
    private const double OverheadSeconds = 2e-4;

    // The kernels solve several replicates side by side, so a smaller block would cost as much and look dearer than it is.
    private const int FullLanes = 32;
    private const double LongestForLanes = 2;

    // The costs of a like operator are a guess: this one may have to take a far slower path.
    private const int MaxGuessedBlock = 128;

    private readonly Dictionary<(string Operator, string Workload), Knowledge> _known = [];
    private readonly Dictionary<string, Precedent> _precedents = [];

    public bool IsMeasured(string operatorKey, string workload) =>
        _known.GetValueOrDefault((operatorKey, workload)).SecondsEach is not null;

    /// <summary>The size of the next block, out of <paramref name="available"/> replicates, and its expected seconds.</summary>
    public (int Count, double Seconds) Plan(string operatorKey, string workload, long memoryBytes, int available)
    {
        var knowledge = _known.GetValueOrDefault((operatorKey, workload));
        if (knowledge.SecondsEach is { } each)
            return Cut(each, available, setUpSeconds: 0);
        if (knowledge.Failures == 0 && _precedents.TryGetValue(workload, out var like) && memoryBytes <= 2 * like.MemoryBytes)
            return Cut(like.SecondsEach, Math.Min(available, MaxGuessedBlock), like.SetUpSeconds);

        // One replicate finds the cost. Where those only fail, blocks grow, so that a million failures are not stored one by one.
        return (Math.Min(available, (int)Math.Min(MaxBlock, Math.Pow(4, knowledge.Failures))), UnknownSeconds);
    }

    public void Learn(string workload, Block block, Ending ending)
    {
        var key = (block.OperatorKey, workload);
        var knowledge = _known.GetValueOrDefault(key);
        if (ending.End == BlockEnd.Failed)
        {
            _known[key] = knowledge with { Failures = knowledge.Failures + 1 };
            return;
        }

        if (ending.Solved == 0)
            return;
        var each = Math.Max(1e-7, ending.SolveSeconds / ending.Solved);
        var setUp = knowledge.SecondsEach is null ? ending.TotalSeconds - ending.SolveSeconds : _precedents[workload].SetUpSeconds;
        _precedents[workload] = new Precedent(block.MemoryBytes, setUp, each);
        _known[key] = knowledge with { SecondsEach = each };
    }

    private static (int Count, double Seconds) Cut(double secondsEach, int available, double setUpSeconds)
    {
        var wanted = Math.Max(TargetSeconds / secondsEach, Math.Min(FullLanes, LongestForLanes / secondsEach));
        var count = Math.Min(available, (int)Math.Clamp(wanted, 1, MaxBlock));
        return (count, OverheadSeconds + setUpSeconds + (count * secondsEach));
    }

    private readonly record struct Knowledge(double? SecondsEach, int Failures);

    /// <summary>The latest measured operator of a workload.</summary>
    private readonly record struct Precedent(long MemoryBytes, double SetUpSeconds, double SecondsEach);
}
