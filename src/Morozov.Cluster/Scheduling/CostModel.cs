namespace Morozov.Cluster.Scheduling;

/// <summary>Learns what a study's realisations cost, to cut blocks that are long enough to be cheap and short enough to share.</summary>
internal sealed class CostModel
{
    public const int MaxBlock = 4096;

    private const double TargetSeconds = 0.2;
    private const double UnknownSeconds = 10;
    private const double OverheadSeconds = 2e-4;

    // The kernels solve several replicates side by side, so a smaller block would cost as much and look dearer than it is.
    private const int FullLanes = 32;
    private const double LongestForLanes = 2;

    private readonly Dictionary<(string Operator, string Workload), Knowledge> _known = [];
    private readonly Dictionary<string, (long MemoryBytes, double Seconds)> _lastColdStart = [];

    public bool IsMeasured(string operatorKey, string workload) => _known.GetValueOrDefault((operatorKey, workload)).SecondsEach is not null;

    /// <summary>The size of the next block, out of <paramref name="available"/> replicates, and its expected seconds.</summary>
    public (int Count, double Seconds) Plan(string operatorKey, string workload, long memoryBytes, int available)
    {
        var knowledge = _known.GetValueOrDefault((operatorKey, workload));
        if (knowledge.SecondsEach is { } each)
        {
            var wanted = Math.Max(TargetSeconds / each, Math.Min(FullLanes, LongestForLanes / each));
            var count = Math.Min(available, (int)Math.Clamp(wanted, 1, MaxBlock));
            return (count, OverheadSeconds + (count * each));
        }

        // One replicate finds the cost. Where those only fail, blocks grow, so that a million failures are not stored one by one.
        var probe = Math.Min(available, (int)Math.Min(MaxBlock, Math.Pow(4, knowledge.Failures)));
        var similar = probe == 1 && _lastColdStart.TryGetValue(workload, out var cold) && memoryBytes <= 2 * cold.MemoryBytes;
        return (probe, similar ? OverheadSeconds + (2 * _lastColdStart[workload].Seconds) : UnknownSeconds);
    }

    public void Learn(string workload, BlockReport report)
    {
        var key = (report.Block.OperatorKey, workload);
        var knowledge = _known.GetValueOrDefault(key);
        if (report.End == BlockEnd.Failed)
        {
            _known[key] = knowledge with { Failures = knowledge.Failures + 1 };
            return;
        }

        if (knowledge.SecondsEach is null)
            _lastColdStart[workload] = (report.Block.MemoryBytes, report.TotalSeconds);
        _known[key] = knowledge with { SecondsEach = Math.Max(1e-7, report.SolveSeconds / report.Block.Count) };
    }

    private readonly record struct Knowledge(double? SecondsEach, int Failures);
}
