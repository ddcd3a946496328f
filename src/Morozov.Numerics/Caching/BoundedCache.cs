namespace Morozov.Numerics.Caching;

/// <summary>
/// The few most recently used values, each built once. Values must depend on their keys alone, as any may be built again.
/// </summary>
internal sealed class BoundedCache<TKey, TValue>(int capacity) where TKey : class where TValue : class
{
    private readonly List<Entry> _entries = [];

    public TValue Get(TKey key, Func<CancellationToken, TValue> build, CancellationToken cancellation)
    {
        Entry entry;
        lock (_entries)
        {
            var index = _entries.FindLastIndex(candidate => candidate.Key.Equals(key));
            entry = index >= 0 ? _entries[index] : new Entry(key, new Once<TValue>());
            if (index >= 0 || _entries.Count == capacity)
                _entries.RemoveAt(Math.Max(index, 0));
            _entries.Add(entry);
        }

        return entry.Value.Get(build, cancellation);
    }

    /// <summary>The total size of the values that are built.</summary>
    public long Sum(Func<TValue, long> size)
    {
        lock (_entries)
            return _entries.Sum(entry => entry.Value.IfBuilt is { } value ? size(value) : 0);
    }

    private sealed record Entry(TKey Key, Once<TValue> Value);
}
