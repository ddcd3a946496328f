using System.Runtime.ExceptionServices;

namespace Morozov.Numerics.Hosting;

/// <summary>
/// A loop of independent pieces, shared with the threads that the host can lend. The pieces are fixed by the problem, and each writes
/// its own results, so these are the same to the last bit with any number of threads.
/// </summary>
internal sealed class Team
{
    private readonly ISolveHost _host;
    private readonly Action<int> _piece;
    private readonly int _count;
    private readonly object _gate = new();
    private int _taken;
    private int _unfinished;
    private int _firstFaulty = int.MaxValue;
    private ExceptionDispatchInfo? _fault;

    private Team(ISolveHost host, int count, Action<int> piece) => (_host, _count, _piece, _unfinished) = (host, count, piece, count);

    /// <summary>Runs pieces 0 to count − 1, and throws what the first faulty one threw. A piece should take 50 µs or more.</summary>
    public static void For(int count, Action<int> piece)
    {
        if (count > 1 && SolveHost.Current is { } host)
        {
            new Team(host, count, piece).Lead();
            return;
        }
        for (var index = 0; index < count; index++)
            piece(index);
    }

    private void Lead()
    {
        Work();
        for (var spinner = default(SpinWait); Volatile.Read(ref _unfinished) > 0 && spinner.Count < 100;)
            spinner.SpinOnce(sleep1Threshold: -1);
        lock (_gate)
        {
            while (_unfinished > 0)
                Monitor.Wait(_gate);
        }
        _fault?.Throw();
    }

    private void Work()
    {
        for (int index; (index = Interlocked.Increment(ref _taken) - 1) < _count;)
        {
            // A worker may have become idle since the loop began, so each piece asks again.
            if (index + 1 < _count)
                _host.TryLend(Help);
            Run(index);
        }
    }

    private void Help()
    {
        using var scope = SolveHost.Use(_host);
        Work();
    }

    [System.Diagnostics.CodeAnalysis.SuppressMessage("Design", "CA1031", Justification = "The leading thread throws it again.")]
    private void Run(int index)
    {
        try
        {
            if (index < Volatile.Read(ref _firstFaulty))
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
        lock (_gate)
        {
            if (--_unfinished == 0)
                Monitor.PulseAll(_gate);
        }
    }
}
