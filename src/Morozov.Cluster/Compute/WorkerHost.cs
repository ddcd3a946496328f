using Morozov.Numerics.Hosting;
using Morozov.Storage.Membership;

namespace Morozov.Cluster.Compute;

/// <summary>The host of one worker's solves. It only notes their stage: the silo's next report carries that of a long one.</summary>
internal sealed class WorkerHost(SpareThreads spares, TimeProvider time) : ISolveHost
{
    private readonly Lock _gate = new();
    private (long Tenant, long Start)? _job;
    private (string Stage, double? Share) _progress;

    public bool WantsThreadsBack => spares.AreWantedBack;

    public bool TryLend(Action work) => spares.TryLend(work);

    public void SetWaiting(bool isWaiting) => spares.SetWaiting(isWaiting);

    public void Report(string stage, double? share)
    {
        lock (_gate)
            _progress = (stage, share is { } known && double.IsFinite(known) ? Math.Clamp(known, 0, 1) : null);
    }

    /// <summary>Returns the seconds that the job took.</summary>
    public double Run(long tenant, Action job)
    {
        var start = time.GetTimestamp();
        lock (_gate)
            (_job, _progress) = ((tenant, start), ("starting", null));
        job();
        lock (_gate)
            _job = null;
        return time.GetElapsedTime(start).TotalSeconds;
    }

    public RunningSolve? IfLongerThan(TimeSpan least)
    {
        lock (_gate)
        {
            return _job is var (tenant, start) && time.GetElapsedTime(start) is var elapsed && elapsed >= least
                ? new RunningSolve(tenant, _progress.Stage, _progress.Share, elapsed.TotalSeconds)
                : null;
        }
    }
}
