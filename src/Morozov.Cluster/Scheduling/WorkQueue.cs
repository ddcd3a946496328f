using Morozov.Storage.Work;

namespace Morozov.Cluster.Scheduling;

/// <summary>A study's replicates that no silo has, by operator, so that a silo can be kept on the operators it has built.</summary>
internal sealed class WorkQueue
{
    private readonly Dictionary<string, Group> _groups = [];
    private readonly LinkedList<Group> _untouched = [];
    private readonly LinkedList<Group> _started = [];

    public bool IsEmpty => _groups.Count == 0;

    public WorkItem Add(PendingScenario scenario, ReplicateRange range, bool urgent = false)
    {
        if (!_groups.TryGetValue(scenario.OperatorKey, out var group))
        {
            _groups[scenario.OperatorKey] = group = new Group();
            if (urgent)
                _untouched.AddFirst(group.Place);
            else
                _untouched.AddLast(group.Place);
        }

        var item = new WorkItem(scenario, range);
        item.Place = urgent ? group.Items.AddFirst(item) : group.Items.AddLast(item);
        return item;
    }

    /// <summary>
    /// What a silo should do next: an operator that it has and that is <paramref name="ready"/>; else one that nobody has begun;
    /// else any, its own first.
    /// </summary>
    public WorkItem? Peek(IEnumerable<string> cached, long memoryBudget, Func<PendingScenario, bool> ready)
    {
        var own = FirstFitting(cached.Select(_groups.GetValueOrDefault).OfType<Group>(), memoryBudget);
        return own.FirstOrDefault(item => ready(item.Scenario))
            ?? FirstFitting(_untouched, memoryBudget).Concat(own).Concat(FirstFitting(_started, memoryBudget)).FirstOrDefault();
    }

    /// <summary>Takes the item's first <paramref name="count"/> replicates out of the queue.</summary>
    public ReplicateRange Take(WorkItem item, int count)
    {
        var taken = item.Range with { To = item.Range.From + count };
        item.Range = item.Range with { From = taken.To };
        var group = _groups[item.Scenario.OperatorKey];
        if (item.Range.Count == 0)
            group.Items.Remove(item.Place!);

        // Going to the back spreads the silos that come late over the operators under way.
        group.Place.List!.Remove(group.Place);
        if (group.Items.Count > 0)
            _started.AddLast(group.Place);
        else
            _groups.Remove(item.Scenario.OperatorKey);
        return taken;
    }

    /// <summary>Up to <paramref name="count"/> items from all over the study.</summary>
    public IEnumerable<WorkItem> Sample(int count)
    {
        // A regular stride could fall in step with an axis and meet one of its values only.
        WorkItem[] items = [.. _groups.Values.SelectMany(group => group.Items)];
        new Random(1).Shuffle(items);
        return items.Take(count);
    }

    private static IEnumerable<WorkItem> FirstFitting(IEnumerable<Group> candidates, long memoryBudget) => candidates
        .Select(group => group.Items.FirstOrDefault(item => item.Scenario.MemoryBytes <= memoryBudget))
        .OfType<WorkItem>();

    private sealed class Group
    {
        public Group() => Place = new LinkedListNode<Group>(this);

        public LinkedListNode<Group> Place { get; }

        public LinkedList<WorkItem> Items { get; } = [];
    }
}

internal sealed class WorkItem(PendingScenario scenario, ReplicateRange range)
{
    public PendingScenario Scenario => scenario;

    public ReplicateRange Range { get; set; } = range;

    public LinkedListNode<WorkItem>? Place { get; set; }
}
