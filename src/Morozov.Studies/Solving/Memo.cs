namespace Morozov.Studies.Solving;

/// <summary>A few values by their keys, all forgotten when there are too many. Two threads may make one; both get the first.</summary>
internal sealed class Memo<TKey, TValue>(int capacity) where TKey : notnull
{
    private readonly Dictionary<TKey, TValue> _values = [];

    public List<TValue> Values
    {
        get
        {
            lock (_values)
                return [.. _values.Values];
        }
    }

    public TValue Get(TKey key, Func<TValue> make)
    {
        lock (_values)
        {
            if (_values.TryGetValue(key, out var remembered))
                return remembered;
        }

        var value = make();
        lock (_values)
        {
            if (_values.Count >= capacity && !_values.ContainsKey(key))
                _values.Clear();
            return _values.TryAdd(key, value) ? value : _values[key];
        }
    }
}
