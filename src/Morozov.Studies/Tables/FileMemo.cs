using System.Collections.Concurrent;
using System.Runtime.CompilerServices;

namespace Morozov.Studies.Tables;

/// <summary>Keeps what was made from a file for as long as the file itself is in memory, since a study's scenarios share files.</summary>
internal sealed class FileMemo<TKey, TValue> where TKey : notnull
{
    private readonly ConditionalWeakTable<InputFile, ConcurrentDictionary<TKey, Lazy<TValue>>> _values = [];

    public TValue Get(InputFile file, TKey key, Func<TValue> make)
    {
        var values = _values.GetOrCreateValue(file);
        try
        {
            return values.GetOrAdd(key, _ => new Lazy<TValue>(make)).Value;
        }
        catch
        {
            // Lazy would keep the exception, and a retry after running out of memory could never succeed.
            values.TryRemove(key, out _);
            throw;
        }
    }
}
