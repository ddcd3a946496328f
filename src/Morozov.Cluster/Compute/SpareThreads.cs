using System.Collections.Concurrent;
using System.Diagnostics;

namespace Morozov.Cluster.Compute;

/// <summary>
/// Threads that stand in for idle workers, and take pieces of the running solves. The workers themselves stay free, so a new job
/// never waits for a piece to end.
/// </summary>
/// <param name="idleWorkers">Read without a lock, since every piece of a solve asks.</param>
internal sealed class SpareThreads(Func<int> idleWorkers) : IDisposable
{
    // The loops of a solve follow each other closely, and waking a thread takes as long as a small piece.
    private static readonly long SpinTicks = Stopwatch.Frequency / 4_000;

    private readonly ConcurrentQueue<Action?> _errands = new();
    private readonly SemaphoreSlim _posted = new(0);
    private readonly Lock _gate = new();
    private volatile int _lent;
    private int _waiting;
    private int _threads;
    private bool _disposed;

    public int Lent => _lent;

    public bool AreWantedBack => _lent > Math.Max(0, Idle);

    private int Idle => idleWorkers() + Volatile.Read(ref _waiting);

    /// <summary>A thread that waits for another's work leaves its core idle too.</summary>
    public void SetWaiting(bool isWaiting) => Interlocked.Add(ref _waiting, isWaiting ? 1 : -1);

    public bool TryLend(Action work)
    {
        if (_lent >= Idle)
            return false;
        lock (_gate)
        {
            if (_disposed || _lent >= Idle)
                return false;
            if (Interlocked.Increment(ref _lent) > _threads)
                new Thread(Serve) { IsBackground = true, Name = $"solver spare {_threads++}" }.UnsafeStart();
            Post(work);
            return true;
        }
    }

    public void Dispose()
    {
        lock (_gate)
        {
            for (_disposed = true; _threads > 0; _threads--)
                Post(null);
        }
    }

    private void Post(Action? errand)
    {
        _errands.Enqueue(errand);
        _posted.Release();
    }

    private void Serve()
    {
        while (true)
        {
            var end = Stopwatch.GetTimestamp() + SpinTicks;
            while (_posted.CurrentCount == 0 && Idle > 0 && Stopwatch.GetTimestamp() < end)
                Thread.SpinWait(8);
            _posted.Wait();
            if (!_errands.TryDequeue(out var errand) || errand is null)
                return;
            errand();
            Interlocked.Decrement(ref _lent);
        }
    }
}
