using Microsoft.Extensions.Logging;
using Morozov.Cluster.Compute;
using Morozov.Cluster.Telemetry;
using Morozov.Cluster.Work;
using Morozov.Numerics;
using Morozov.Storage.Membership;
using Morozov.Storage.Work;
using Npgsql;

namespace Morozov.Cluster.Membership;

/// <summary>
/// Shows the database that this silo lives, and marks as dead the silos that do not. Orleans' probes need a live peer to vote,
/// so after every silo has died they would keep a newcomer waiting for minutes on the rows left behind.
/// </summary>
internal sealed class SiloLiveness(
    NpgsqlDataSource source, MembershipStore members, WorkStore work, SiloIdentity silo, SiloHealth health, SiloSettings settings,
    ComputePool pool, OperatorCache cache, ActiveStudies studies, TimeProvider time, ILogger<SiloLiveness> logger)
    : ILifecycleParticipant<ISiloLifecycle>, IAsyncDisposable
{
    private static readonly TimeSpan Beat = TimeSpan.FromMilliseconds(500);

    // A frozen process, or one whose machine has vanished, keeps its lock.
    private static readonly TimeSpan Silence = TimeSpan.FromSeconds(8);

    // After a restart of the database, live silos need a moment to take their locks again.
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(2);

    private readonly CancellationTokenSource _stopping = new();
    private Dictionary<string, long> _absentSince = [];
    private SiloSession? _session;
    private Task _beating = Task.CompletedTask;

    public void Participate(ISiloLifecycle lifecycle) =>
        lifecycle.Subscribe<SiloLiveness>(ServiceLifecycleStage.First, StartAsync, _ => StopAsync());

    public async ValueTask DisposeAsync() => await StopAsync();

    private async Task StartAsync(CancellationToken cancellation)
    {
        // No grace before joining: a restart should not wait, and a live silo that is wrongly dropped joins again by itself.
        _session = await SiloSession.OpenAsync(source, silo.Address, cancellation);
        await BuryAsync(await _session.FindAbsentAsync(Silence, cancellation), cancellation);
        _beating = Task.Run(() => BeatAsync(_stopping.Token), CancellationToken.None);
    }

    private async Task StopAsync()
    {
        await _stopping.CancelAsync();
        await _beating;
        await DropSessionAsync();
    }

    private async Task BeatAsync(CancellationToken stop)
    {
        while (!stop.IsCancellationRequested)
        {
            try
            {
                using var limit = new CancellationTokenSource(Silence, time);
                await BeatOnceAsync(limit.Token);
                if (!health.DatabaseAnswers)
                    logger.DatabaseBack();
                health.DatabaseAnswers = true;
            }
            catch (Exception error)
            {
                if (health.DatabaseAnswers)
                    logger.DatabaseLost(error.Message);
                health.DatabaseAnswers = false;
                _absentSince.Clear();
                await DropSessionAsync();
            }

            await Task.Delay(Beat, time, stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private async Task BeatOnceAsync(CancellationToken cancellation)
    {
        _session ??= await SiloSession.OpenAsync(source, silo.Address, cancellation);
        var report = new SiloReport(
            NumericsVersion.Current, settings.Workers, pool.Busy, cache.Count, cache.Bytes, settings.MemoryBudget, studies.Ids);
        var joined = health.IsWorking;
        if (await _session.ReportAsync(report, cancellation) is null or nameof(SiloStatus.Dead) && joined && health.IsWorking)
        {
            health.Evict("the other silos did not hear from it in time");
            return;
        }

        var absent = await _session.FindAbsentAsync(Silence, cancellation);
        _absentSince = absent.ToDictionary(address => address, address => _absentSince.GetValueOrDefault(address, time.GetTimestamp()));
        await BuryAsync(absent.FindAll(address => time.GetElapsedTime(_absentSince[address]) >= Grace), cancellation);
    }

    private async Task BuryAsync(List<string> dead, CancellationToken cancellation)
    {
        if (dead.Count == 0)
            return;
        await members.MarkDeadAsync([.. dead], cancellation);
        await work.SettleDeadSilosAsync(cancellation);
        dead.ForEach(logger.SiloGone);
    }

    private async Task DropSessionAsync()
    {
        if (Interlocked.Exchange(ref _session, null) is { } open)
            await open.DisposeAsync();
    }
}
