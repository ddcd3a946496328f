using Morozov.Numerics.Hosting;

namespace Morozov.Numerics.Caching;

/// <summary>
/// A value that the first thread to need it builds while the others wait. Unlike <see cref="Lazy{T}"/>, a waiter can be
/// cancelled, and a build that is cancelled or fails leaves the next caller to try again.
/// </summary>
internal sealed class CancellableLazy<T> where T : class
{
    private const int PollMilliseconds = 20;
    private readonly Lock _gate = new();
    private volatile T? _value;

    public T? IfBuilt => _value;

    public T Get(Func<CancellationToken, T> build, CancellationToken cancellation)
    {
        if (_value is { } value)
            return value;
        if (!_gate.TryEnter())
            Wait(cancellation);
        try
        {
            return _value ??= build(cancellation);
        }
        finally
        {
            _gate.Exit();
        }
    }

    /// <summary>The host can lend this thread's core to the builder.</summary>
    private void Wait(CancellationToken cancellation)
    {
        SolveHost.Current?.SetWaiting(true);
        try
        {
            while (!_gate.TryEnter(PollMilliseconds))
                cancellation.ThrowIfCancellationRequested();
        }
        finally
        {
            SolveHost.Current?.SetWaiting(false);
        }
    }
}
