using System.Collections.Concurrent;
using Morozov.Numerics.Hosting;

namespace Morozov.Numerics.Tests.Support;

/// <summary>Lends a fixed number of threads, however many processors there are.</summary>
internal sealed class ThreadHost(int threads) : ISolveHost
{
    private int _free = threads;
    private int _loans;

    public int Loans => _loans;

    public ConcurrentQueue<bool> Waits { get; } = [];

    public bool WantsThreadsBack { get; set; }

    public Action<string, double?>? Listener { get; init; }

    public bool TryLend(Action work)
    {
        if (Interlocked.Decrement(ref _free) < 0)
        {
            Interlocked.Increment(ref _free);
            return false;
        }
        Interlocked.Increment(ref _loans);
        new Thread(() =>
        {
            work();
            Interlocked.Increment(ref _free);
        }).UnsafeStart();
        return true;
    }

    public void SetWaiting(bool isWaiting) => Waits.Enqueue(isWaiting);

    public void Report(string stage, double? share) => Listener?.Invoke(stage, share);
}
