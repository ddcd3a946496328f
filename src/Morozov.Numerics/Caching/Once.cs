namespace Morozov.Numerics.Caching;

/// <summary>
/// A value that the first thread to need it builds while the others wait. Unlike <see cref="Lazy{T}"/>, a waiter can be
/// cancelled, and a build that is cancelled or fails leaves the next caller to try again.
/// </summary>
internal sealed class Once<T> where T : class
{
    private const int PollMilliseconds = 20;
    private readonly Lock _gate = new();
    private volatile T? _value;

    public T? IfBuilt => _value;

    public T Get(Func<CancellationToken, T> build, CancellationToken cancellation)
    {
        if (_value is { } value)
            return value;
        while (!_gate.TryEnter(PollMilliseconds))
            cancellation.ThrowIfCancellationRequested();
        try
        {
            return _value ??= build(cancellation);
        }
        finally
        {
            _gate.Exit();
        }
    }
}
