using Morozov.Numerics.Hosting;
using Morozov.Storage.Membership;

namespace Morozov.Cluster.Compute;

/// <summary>What the pool needs to know to order a job.</summary>
/// <param name="Tenant">Jobs of different tenants share the workers equally.</param>
/// <param name="Seconds">The expected running time.</param>
/// <param name="IsSmall">May pass long jobs on the express thread.</param>
/// <param name="RunsAlone">No other job runs meanwhile.</param>
internal sealed record JobTraits(long Tenant, double Seconds, bool IsSmall, bool RunsAlone = false);

/// <summary>What a tenant may add: <paramref name="Slots"/> jobs of any length, and short ones worth <paramref name="Seconds"/>.</summary>
internal readonly record struct Room(int Slots, double Seconds)
{
    public bool IsEmpty => Slots <= 0 && Seconds <= 0;
}

/// <summary>
/// The dedicated threads on which everything is solved. The tenant with the fewest running jobs, and then with the least time
/// used, goes next. One more thread, the express, lets a small job pass when every worker is held by another tenant's long one.
/// The places of workers that have no job are lent to the running ones.
/// </summary>
internal sealed class ComputePool : IDisposable
{
    private const double LowWaterSeconds = 0.1;
    private const double HighWaterSeconds = 0.3;
    private static readonly TimeSpan LongJob = TimeSpan.FromSeconds(0.5);

    private readonly object _gate = new();
    private readonly Dictionary<long, Tenant> _tenants = [];
    private readonly int _workers;
    private readonly TimeProvider _time;
    private readonly Signal _changed = new();
    private readonly SpareThreads _spares;
    private readonly WorkerHost[] _workerHosts;
    private long _lastWorkerStart;
    private bool _expressBusy;
    private bool _exclusive;
    private bool _disposed;

    public ComputePool(SiloSettings settings, TimeProvider time)
    {
        (_workers, _time) = (settings.Workers, time);
        _spares = new SpareThreads(() => _workers - Busy - Queued - (_expressBusy ? 1 : 0));
        _workerHosts = new WorkerHost[_workers + 1];
        for (var i = 0; i <= _workers; i++)
        {
            var (place, isExpress) = (_workerHosts[i] = new WorkerHost(_spares, time), i == _workers);
            new Thread(() => Work(place, isExpress)) { IsBackground = true, Name = isExpress ? "solver express" : $"solver {i}" }.Start();
        }
    }

    public int Busy { get; private set; }

    public int Queued { get; private set; }

    /// <summary>The workers that have a job, or whose place is lent to one.</summary>
    public int AtWork => Math.Min(_workers, Busy + _spares.Lent);

    public RunningSolve[] LongSolves => [.. _workerHosts.Select(place => place.IfLongerThan(LongJob)).OfType<RunningSolve>()];

    /// <summary>Whether every worker has a job, running or waiting.</summary>
    public bool IsSaturated
    {
        get
        {
            lock (_gate)
                return Busy + Queued >= _workers;
        }
    }

    /// <summary>Completes when a job next starts or ends.</summary>
    public Task Changed => _changed.Next;

    /// <summary>Queues the work before it returns. Cancellation ends a queued job at once, and a running one when it notices.</summary>
    public async Task<T> RunAsync<T>(JobTraits traits, Func<T> work, CancellationToken cancellation)
    {
        var result = new TaskCompletionSource<T>(TaskCreationOptions.RunContinuationsAsynchronously);
        var job = new LinkedListNode<Job>(new Job(traits, () =>
        {
            try
            {
                result.SetResult(work());
            }
            catch (Exception error)
            {
                result.SetException(error);
            }
        }));
        Enqueue(job);
        await using var registration = cancellation.Register(() =>
        {
            if (TryWithdraw(job))
                result.SetCanceled(cancellation);
        }).ConfigureAwait(false);
        return await result.Task.ConfigureAwait(false);
    }

    public Room RoomFor(long tenant)
    {
        lock (_gate)
        {
            var own = _tenants.GetValueOrDefault(tenant);
            var slots = Math.Max(0, _workers - Busy - Queued);

            // A tenant can take its turn from another only if it has a job waiting when a worker comes free.
            if (slots == 0 && own is not { Queue.Count: > 0 } && _tenants.Count > (own is null ? 0 : 1))
                slots = 1;
            var queued = own?.QueuedSeconds ?? 0;
            return new Room(slots, queued < LowWaterSeconds * _workers ? (HighWaterSeconds * _workers) - queued : 0);
        }
    }

    public void Dispose()
    {
        _spares.Dispose();
        lock (_gate)
        {
            _disposed = true;
            Monitor.PulseAll(_gate);
        }
    }

    private void Enqueue(LinkedListNode<Job> job)
    {
        lock (_gate)
        {
            ObjectDisposedException.ThrowIf(_disposed, this);
            var traits = job.Value.Traits;
            if (!_tenants.TryGetValue(traits.Tenant, out var tenant))
                _tenants[traits.Tenant] = tenant = new Tenant { Used = _tenants.Count == 0 ? 0 : _tenants.Values.Min(other => other.Used) };
            tenant.Queue.AddLast(job);
            tenant.QueuedSeconds += traits.Seconds;
            Queued++;
            Monitor.PulseAll(_gate);
        }
    }

    private bool TryWithdraw(LinkedListNode<Job> job)
    {
        lock (_gate)
        {
            if (job.List is null)
                return false;
            var id = job.Value.Traits.Tenant;
            Dequeue(_tenants[id], job);
            Settle(id);
            return true;
        }
    }

    private void Work(WorkerHost place, bool isExpress)
    {
        using var hosted = SolveHost.Use(place);
        while (Take(isExpress) is { } job)
        {
            var seconds = place.Run(job.Traits.Tenant, job.Run);
            lock (_gate)
            {
                var tenant = _tenants[job.Traits.Tenant];
                tenant.Used += seconds;
                Occupy(tenant, isExpress, -1);
                _exclusive = false;
                Settle(job.Traits.Tenant);
            }
        }
    }

    private Job? Take(bool isExpress)
    {
        lock (_gate)
        {
            while (!_disposed)
            {
                if (Next(isExpress) is { Queue.First: { } job } tenant)
                {
                    Dequeue(tenant, job);
                    Occupy(tenant, isExpress, +1);
                    _exclusive = job.Value.Traits.RunsAlone;
                    _changed.Raise();
                    return job.Value;
                }

                // Only the passing of time makes a job long, and nothing pulses for that.
                Monitor.Wait(_gate, isExpress && Queued > 0 ? LongJob / 5 : Timeout.InfiniteTimeSpan);
            }

            return null;
        }
    }

    private Tenant? Next(bool isExpress)
    {
        if (_exclusive || (isExpress && (Busy < _workers || _time.GetElapsedTime(_lastWorkerStart) < LongJob)))
            return null;
        Tenant? next = null;
        foreach (var tenant in _tenants.Values)
        {
            if (tenant.Queue.First?.Value.Traits is not { } job)
                continue;
            if (isExpress && _workers > 0 && (tenant.Running > 0 || !job.IsSmall || job.RunsAlone))
                continue;
            if (next is null || (tenant.Running, tenant.Used).CompareTo((next.Running, next.Used)) < 0)
                next = tenant;
        }

        return next?.Queue.First!.Value.Traits.RunsAlone == true && (Busy > 0 || _expressBusy) ? null : next;
    }

    private void Occupy(Tenant tenant, bool isExpress, int change)
    {
        tenant.Running += change;
        if (isExpress)
        {
            _expressBusy = change > 0;
            return;
        }

        Busy += change;
        if (change > 0)
            _lastWorkerStart = _time.GetTimestamp();
    }

    private void Dequeue(Tenant tenant, LinkedListNode<Job> job)
    {
        tenant.Queue.Remove(job);
        tenant.QueuedSeconds = tenant.Queue.Count == 0 ? 0 : tenant.QueuedSeconds - job.Value.Traits.Seconds;
        Queued--;
    }

    private void Settle(long id)
    {
        if (_tenants[id] is { Running: 0, Queue.Count: 0 })
            _tenants.Remove(id);
        _changed.Raise();
        Monitor.PulseAll(_gate);
    }

    private sealed record Job(JobTraits Traits, Action Run);

    private sealed class Tenant
    {
        public LinkedList<Job> Queue { get; } = [];

        public double QueuedSeconds { get; set; }

        public int Running { get; set; }

        public double Used { get; set; }
    }
}
