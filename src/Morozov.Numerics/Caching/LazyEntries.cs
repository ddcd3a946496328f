using BitFaster.Caching.Lru;

namespace Morozov.Numerics.Caching;

/// <summary>For a cache of values so costly that each must be built by one thread, while the others wait and can be cancelled.</summary>
internal static class LazyEntries
{
    /// <summary>The value must depend on its key alone, as any may be evicted and built again.</summary>
    public static TValue Get<TKey, TValue>(
        this ClassicLru<TKey, CancellableLazy<TValue>> cache, TKey key, Func<CancellationToken, TValue> build,
        CancellationToken cancellation) where TKey : notnull where TValue : class =>
        cache.GetOrAdd(key, _ => new()).Get(build, cancellation);

    public static IEnumerable<TValue> Built<TKey, TValue>(this ClassicLru<TKey, CancellableLazy<TValue>> cache)
        where TKey : notnull where TValue : class => cache.Select(entry => entry.Value.IfBuilt).OfType<TValue>();
}
