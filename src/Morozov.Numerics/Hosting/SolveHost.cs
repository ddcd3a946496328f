namespace Morozov.Numerics.Hosting;

/// <summary>The host of the solves on the calling thread. With none, a solve works on that thread alone, and in silence.</summary>
public static class SolveHost
{
    [ThreadStatic]
    private static ISolveHost? _current;

    /// <summary>Lends threads of the .NET pool, up to one for each further processor, and hears nothing.</summary>
    public static ISolveHost AllProcessors { get; } = new PoolHost();

    internal static ISolveHost? Current => _current;

    /// <summary>Makes a host that of the calling thread, until the result is disposed of on that same thread.</summary>
    public static IDisposable Use(ISolveHost? host)
    {
        var scope = new Scope(_current);
        _current = host;
        return scope;
    }

    internal static void Report(string stage, double? share = null) => _current?.Report(stage, share);

    private sealed class Scope(ISolveHost? outer) : IDisposable
    {
        public void Dispose() => _current = outer;
    }

    private sealed class PoolHost : ISolveHost
    {
        private int _lent;

        public bool TryLend(Action work)
        {
            if (Interlocked.Increment(ref _lent) >= Environment.ProcessorCount)
            {
                Interlocked.Decrement(ref _lent);
                return false;
            }
            return ThreadPool.UnsafeQueueUserWorkItem(_ =>
            {
                work();
                Interlocked.Decrement(ref _lent);
            }, null);
        }

        public void Report(string stage, double? share)
        {
        }
    }
}
