using System.Diagnostics;
using System.Runtime.ExceptionServices;

namespace Morozov.Numerics.Hosting;

/// <summary>
/// A loop of independent pieces, shared with the threads that the host can lend. The pieces are fixed by the problem, and each writes
/// its own results, so these are the same to the last bit with any number of threads. A loop is itself the host of its helpers, so
/// that a leader with no piece left can be lent to the loops inside theirs.
/// </summary>
internal sealed class SharedLoop : ISolveHost
{
    // About what it costs to sleep and be woken.
    private static readonly long SpinTicks = Stopwatch.Frequency / 10_000;

    private readonly ISolveHost _host;
    private readonly Action<int> _piece;
    private readonly int _count;
    private readonly object _gate = new();
    private int _taken;
    private volatile int _unfinished;
    private volatile int _firstFaulty = int.MaxValue;
    private volatile bool _leaderIsIdle;
    private volatile Action? _errand;
    private ExceptionDispatchInfo? _fault;

    private SharedLoop(ISolveHost host, int count, Action<int> piece) => (_host, _count, _piece, _unfinished) = (host, count, piece, count);

    bool ISolveHost.WantsThreadsBack => _host.WantsThreadsBack;

    /// <summary>Runs pieces 0 to count − 1, and throws what the first faulty one threw. A piece should take 50 µs or more.</summary>
    public static void For(int count, Action<int> piece)
    {
        if (count > 1 && SolveHost.Current is { } host)
        {
            new SharedLoop(host, count, piece).Lead();
            return;
        }
        for (var index = 0; index < count; index++)
            piece(index);
    }

    /// <summary>Runs independent tasks side by side. The longest should come first.</summary>
    public static void Do(params Action[] tasks) => For(tasks.Length, index => tasks[index]());

    bool ISolveHost.TryLend(Action work)
    {
        if (_leaderIsIdle)
        {
            lock (_gate)
            {
                if (_leaderIsIdle)
                {
                    (_leaderIsIdle, _errand) = (false, work);
                    Monitor.Pulse(_gate);
                    return true;
                }
            }
        }
        return _host.TryLend(work);
    }

    void ISolveHost.SetWaiting(bool isWaiting) => _host.SetWaiting(isWaiting);

    void ISolveHost.Report(string stage, double? share) => _host.Report(stage, share);

    private void Lead()
    {
        while (TryRunPiece())
        {
        }
        while (AwaitErrand() is { } errand)
            errand();
        _fault?.Throw();
    }

    private void Help()
    {
        using var scope = SolveHost.Use(this);
        while (!_host.WantsThreadsBack && TryRunPiece())
        {
        }
    }

    /// <summary>Returns null once every piece is finished.</summary>
    private Action? AwaitErrand()
    {
        _leaderIsIdle = true;
        for (var end = Stopwatch.GetTimestamp() + SpinTicks; _unfinished > 0 && _errand is null && Stopwatch.GetTimestamp() < end;)
            Thread.SpinWait(8);
        lock (_gate)
        {
            while (_unfinished > 0 && _errand is null)
                Monitor.Wait(_gate);
            var errand = _errand;
            (_leaderIsIdle, _errand) = (false, null);
            return errand;
        }
    }

    [System.Diagnostics.CodeAnalysis.SuppressMessage("Design", "CA1031", Justification = "The leading thread throws it again.")]
    private bool TryRunPiece()
    {
        var index = Interlocked.Increment(ref _taken) - 1;
        if (index >= _count)
            return false;
        // A worker may have become idle since the loop began, so each piece asks again.
        if (index + 1 < _count)
            _host.TryLend(Help);
        try
        {
            if (index < _firstFaulty)
                _piece(index);
        }
        catch (Exception exception)
        {
            lock (_gate)
            {
                if (index < _firstFaulty)
                    (_firstFaulty, _fault) = (index, ExceptionDispatchInfo.Capture(exception));
            }
        }
        if (Interlocked.Decrement(ref _unfinished) == 0)
        {
            lock (_gate)
                Monitor.Pulse(_gate);
        }
        return true;
    }
}
