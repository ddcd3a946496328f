using Morozov.Storage.Work;

namespace Morozov.Cluster.Scheduling;

/// <summary>
/// One generation of a study: what waits, what is out with the silos, and whether it is worth going on. It is only ever a guess
/// at the database, which keeps each realisation once whatever is handed out twice.
/// </summary>
internal sealed class StudySchedule
{
    /// <summary>Scenarios tried, after a first failure and before any success, to tell a bad corner from a hopeless study.</summary>
    public const int TrialSize = 32;

    /// <summary>Asking after a block costs more than handing it out, and must not make a slow grain slower still.</summary>
    public const int MaxOverdue = 512;

    private const int MaxBlocksPerOffer = 512;

    private readonly WorkQueue _queue = new();
    private readonly CostModel _costs = new();
    private readonly Dictionary<(long Scenario, int First), Lease> _leases = [];
    private readonly TimeProvider _time;
    private bool _hasResults;
    private List<WorkItem>? _trial;
    private string? _lastFailure;

    public StudySchedule(RunningStudy study, IEnumerable<PendingScenario> pending, TimeProvider time)
    {
        (Generation, _hasResults, _time) = (study.Generation, study.HasResults, time);
        foreach (var scenario in pending)
        {
            foreach (var range in scenario.Missing)
                _queue.Add(scenario, range);
        }
    }

    public int Generation { get; }

    public bool HasLeases => _leases.Count > 0;

    public bool HasQueue => !_queue.IsEmpty;

    public bool IsExhausted => _queue.IsEmpty && !HasLeases;

    /// <summary>Why the study should stop early, once the whole trial has failed.</summary>
    public string? Verdict => _trial is { Count: 0 } && !HasLeases && !_queue.IsEmpty
        ? $"Everything that was tried failed, so the rest was not. The last reason: {_lastFailure}"
        : null;

    public bool IsOutOfReach(Offer offer) => !HasLeases && !_queue.IsEmpty && Next(offer) is null;

    public List<Block> HandOut(Offer offer)
    {
        var blocks = new List<Block>();
        var seconds = offer.Seconds;
        while (blocks.Count < MaxBlocksPerOffer && Next(offer) is { Scenario: var scenario } item)
        {
            var (count, cost) =
                _costs.Plan(scenario.OperatorKey, scenario.Workload, scenario.MemoryBytes, _trial is null ? item.Range.Count : 1);
            if (blocks.Count >= offer.Slots && cost > seconds)
                break;
            seconds -= cost;
            _trial?.Remove(item);
            var range = _queue.Take(item, count);
            var block = new Block(scenario.Id, range.From, count, scenario.OperatorKey, scenario.MemoryBytes, cost);
            _leases[StartOf(block)] = new Lease(block, item) { HeardAt = _time.GetTimestamp() };
            blocks.Add(block);
        }

        return blocks;
    }

    public void Accept(BlockReport report)
    {
        if (report.Generation != Generation || !_leases.Remove(StartOf(report.Block), out var lease))
            return;
        var (item, ending) = (lease.Item, report.Ending);
        if (report.StoredTo < lease.Block.Range.To)
            Requeue(item.Scenario, lease.Block.Range with { From = report.StoredTo });
        if (ending.End == BlockEnd.Returned)
            return;

        _costs.Learn(item.Scenario.Workload, lease.Block, ending);
        if (ending.End == BlockEnd.Stored)
        {
            (_hasResults, _trial) = (true, null);

            // Another study of this scenario is ahead of us.
            if (item.Range.Count > 0 && item.Range.From < report.StoredTo)
                _queue.Take(item, Math.Min(item.Range.To, report.StoredTo) - item.Range.From);
        }
        else if (!_hasResults)
        {
            _lastFailure = ending.Reason;
            _trial ??= [.. _queue.Sample(TrialSize)];
        }
    }

    /// <summary>
    /// Blocks not heard of for <paramref name="patience"/>, the longest first. Each is returned again only after as long again.
    /// </summary>
    public List<Block> Overdue(TimeSpan patience)
    {
        var overdue = _leases.Values.Where(lease => _time.GetElapsedTime(lease.HeardAt) > patience)
            .OrderBy(lease => lease.HeardAt).Take(MaxOverdue).ToList();
        overdue.ForEach(lease => lease.HeardAt = _time.GetTimestamp());
        return overdue.ConvertAll(lease => lease.Block);
    }

    /// <summary>Queues what the database still misses of blocks that nobody is working on, and returns how many were unfinished.</summary>
    public int Recover(IEnumerable<Block> lost, IEnumerable<PendingScenario> pending)
    {
        var byId = pending.ToDictionary(scenario => scenario.Id);
        var unfinished = 0;
        foreach (var block in lost)
        {
            if (!_leases.Remove(StartOf(block)) || !byId.TryGetValue(block.ScenarioId, out var scenario))
                continue;
            var stored = block.Range.Except(scenario.Missing);
            var missing = block.Range.Except(stored);
            missing.ForEach(range => Requeue(scenario, range));
            unfinished += missing.Count > 0 ? 1 : 0;
        }

        return unfinished;
    }

    private WorkItem? Next(Offer offer) => _trial is null
        ? _queue.Peek(offer.CachedOperators, offer.MemoryBudget, scenario => _costs.IsMeasured(scenario.OperatorKey, scenario.Workload))
        : _trial.Find(item => item.Scenario.MemoryBytes <= offer.MemoryBudget);

    private void Requeue(PendingScenario scenario, ReplicateRange range)
    {
        var item = _queue.Add(scenario, range, urgent: true);
        _trial?.Add(item);
    }

    private static (long, int) StartOf(Block block) => (block.ScenarioId, block.First);

    /// <param name="Item">What was left in the queue when the block was cut from its front.</param>
    private sealed record Lease(Block Block, WorkItem Item)
    {
        public long HeardAt { get; set; }
    }
}
