using Morozov.Cluster.Telemetry;
using Morozov.Studies.Solving;

namespace Morozov.Cluster.Compute;

/// <summary>
/// The silo's operators, within its memory budget. One in use counts with its estimated peak, and an idle one with its real
/// size. A request that does not fit evicts idle operators, least recently used first, and then waits for busy ones.
/// </summary>
internal sealed class OperatorCache(SiloSettings settings, SiloMetrics metrics)
{
    private const int SpareOperators = 24;
    private static readonly TimeSpan CancellationCheck = TimeSpan.FromMilliseconds(100);

    private readonly object _gate = new();
    private readonly Dictionary<string, Entry> _entries = [];
    private readonly LinkedList<Entry> _idle = [];

    public int Count => _entries.Count;

    public long Bytes { get; private set; }

    /// <summary>The keys of the operators in use, and then of the most recently used.</summary>
    public string[] RecentKeys(int count)
    {
        lock (_gate)
            return [.. _entries.Values.Where(entry => entry.Users > 0).Concat(_idle.Reverse()).Take(count).Select(entry => entry.Key)];
    }

    /// <summary>
    /// Calls <paramref name="use"/> with the operator, building it first if need be. Blocks, so it is for solver threads.
    /// </summary>
    public T Use<T>(string key, long peakBytes, Func<ScenarioOperator> build, Func<ScenarioOperator, T> use, CancellationToken cancellation)
    {
        var entry = Reserve(key, peakBytes, cancellation);
        try
        {
            return use(GetOrBuild(entry, build, cancellation));
        }
        finally
        {
            Release(entry);
        }
    }

    private ScenarioOperator GetOrBuild(Entry entry, Func<ScenarioOperator> build, CancellationToken cancellation)
    {
        while (!entry.Building.TryEnter(CancellationCheck))
            cancellation.ThrowIfCancellationRequested();
        try
        {
            metrics.CacheRequested(hit: entry.Operator is not null);
            return entry.Operator ??= build();
        }
        finally
        {
            entry.Building.Exit();
        }
    }

    private Entry Reserve(string key, long peakBytes, CancellationToken cancellation)
    {
        lock (_gate)
        {
            while (true)
            {
                cancellation.ThrowIfCancellationRequested();
                var entry = _entries.GetValueOrDefault(key);
                var growth = Math.Max(0, peakBytes - (entry?.Bytes ?? 0));
                var alone = _entries.Count == (entry is null ? 0 : 1);
                if (growth == 0 || alone || Bytes + growth <= settings.MemoryBudget)
                    return Pin(entry ?? (_entries[key] = new Entry(key)), growth);
                if (_idle.FirstOrDefault(other => other != entry) is { } oldest)
                    Evict(oldest);
                else
                    Monitor.Wait(_gate, CancellationCheck);
            }
        }
    }

    private Entry Pin(Entry entry, long growth)
    {
        if (entry.Place.List is not null)
            _idle.Remove(entry.Place);
        entry.Users++;
        Resize(entry, entry.Bytes + growth);
        return entry;
    }

    private void Release(Entry entry)
    {
        lock (_gate)
        {
            if (--entry.Users > 0)
                return;
            _idle.AddLast(entry.Place);
            if (entry.Operator is { } built)
                Resize(entry, built.MemoryBytes);
            else
                Evict(entry);

            // A sweep over meshes never returns to most of them, so beyond one for each worker only a few are kept.
            var needed = Math.Max(1, settings.Workers);
            while (_idle.Count > needed + SpareOperators || (_idle.Count > needed && Bytes > settings.MemoryBudget / 8))
                Evict(_idle.First!.Value);
            Monitor.PulseAll(_gate);
        }
    }

    private void Evict(Entry entry)
    {
        Resize(entry, 0);
        _idle.Remove(entry.Place);
        _entries.Remove(entry.Key);
    }

    private void Resize(Entry entry, long bytes)
    {
        Bytes += bytes - entry.Bytes;
        entry.Bytes = bytes;
    }

    private sealed class Entry
    {
        public Entry(string key) => (Key, Place) = (key, new LinkedListNode<Entry>(this));

        public string Key { get; }

        public LinkedListNode<Entry> Place { get; }

        public Lock Building { get; } = new();

        public ScenarioOperator? Operator { get; set; }

        public int Users { get; set; }

        public long Bytes { get; set; }
    }
}
