namespace Morozov.Numerics.Hosting;

/// <summary>The host of the caller's solves. With none, a solve works on the calling thread alone, and in silence.</summary>
public static class SolveHost
{
    private static readonly AsyncLocal<ISolveHost?> Ambient = new();

    /// <summary>Lends threads of the .NET pool, up to one for each further processor, and hears nothing.</summary>
    public static ISolveHost AllProcessors { get; } = new PoolHost();

    internal static ISolveHost? Current => Ambient.Value;

    /// <summary>Makes a host that of the calling code, across its awaits too, until the result is disposed of.</summary>
    public static IDisposable Use(ISolveHost? host)
    {
        var scope = new Scope(Current);
        Ambient.Value = host;
        return scope;
    }

    /// <summary>Tells the host what is being done, as a few words in lower case, and the share of it that is done.</summary>
    internal static void Report(string stage, double? share = null) => Current?.Report(stage, share);

    /// <summary>Makes some words the stage, whatever the work within reports, until the result is disposed of.</summary>
    internal static IDisposable Within(string stage)
    {
        Report(stage);
        return Use(Current is { } host ? new SilencedHost(host) : null);
    }

    private sealed class SilencedHost(ISolveHost host) : ISolveHost
    {
        public bool WantsThreadsBack => host.WantsThreadsBack;

        public bool TryLend(Action work) => host.TryLend(work);

        public void SetWaiting(bool isWaiting) => host.SetWaiting(isWaiting);

        public void Report(string stage, double? share)
        {
        }
    }

    private sealed class Scope(ISolveHost? outer) : IDisposable
    {
        public void Dispose() => Ambient.Value = outer;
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
