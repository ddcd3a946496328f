using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Morozov.Cluster.Compute;
using Morozov.Cluster.Telemetry;
using Morozov.Cluster.Work;
using Morozov.Storage;
using Morozov.Storage.Membership;
using Morozov.Studies.Scenarios;

namespace Morozov.Cluster.Membership;

/// <summary>Keeps the silo's session: shows the database that the silo lives, hears its notifications, and watches the others.</summary>
internal sealed class SiloLiveness(
    Database database, Admission admission, Undertaker undertaker, DatabaseClock clock, SiloIdentity silo, SiloHealth health,
    SiloSettings settings, ComputePool pool, OperatorCache cache, ActiveStudies studies, IServiceProvider services, TimeProvider time,
    ILogger<SiloLiveness> logger) : IAsyncDisposable
{
    private static readonly TimeSpan Beat = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan IdleBeat = TimeSpan.FromSeconds(2);

    // Soon after a notification, the report has news too: a study that the silo has taken up.
    private static readonly TimeSpan Echo = TimeSpan.FromMilliseconds(100);

    // Short enough to try a new connection before the others take this silo for silent.
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(4);

    private readonly CancellationTokenSource _stopping = new();
    private SiloSession? _session;
    private Task _beating = Task.CompletedTask;
    private Task _inspecting = Task.CompletedTask;

    public async Task JoinAsync(CancellationToken cancellation)
    {
        await admission.EnterAsync(async token => _session = await OpenAsync(token), cancellation);
        _beating = Task.Run(() => BeatAsync(_stopping.Token), CancellationToken.None);
    }

    public async ValueTask DisposeAsync()
    {
        await _stopping.CancelAsync();
        await _beating;
        if (Interlocked.Exchange(ref _session, null) is { } session)
            await session.DisposeAsync();
    }

    private async Task<SiloSession> OpenAsync(CancellationToken cancellation)
    {
        var session = await SiloSession.OpenAsync(database, silo.Address, studies.Changed.Raise, cancellation);
        // Whatever was announced while there was no session is lost.
        studies.Changed.Raise();
        return session;
    }

    private async Task BeatAsync(CancellationToken stop)
    {
        for (var pause = TimeSpan.Zero; !stop.IsCancellationRequested;)
        {
            var reporting = Task.CompletedTask;
            try
            {
                var notified = pause == TimeSpan.Zero || await _session!.ListenAsync(pause, stop);
                _session ??= await OpenAsync(stop);

                // Not cancelled but abandoned, since Npgsql would spend seconds more on asking the server to cancel.
                var census = _session.ReportAsync(Report(), CancellationToken.None);
                reporting = census;
                Consider(await census.WaitAsync(Patience, time, stop));
                pause = notified ? Echo : studies.Remaining > 0 ? Beat : IdleBeat;
            }
            catch (Exception error)
            {
                Abandon(reporting);
                if (stop.IsCancellationRequested)
                    return;
                Suffer(error);
                pause = TimeSpan.Zero;
                if (error is not TimeoutException)
                    await Task.Delay(Beat / 4, time, stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }
        }
    }

    private SiloReport Report() => new(
        ResultVersions.Current, settings.Workers, pool.AtWork, cache.Count, cache.Bytes, settings.MemoryBudget, studies.Ids,
        pool.LongSolves);

    private void Consider(Census census)
    {
        if (!health.DatabaseAnswers)
            logger.DatabaseBack();
        health.DatabaseAnswers = true;
        clock.Set(census.Now);

        if (health.IsWorking && !census.Silos.Any(peer => peer.Address == silo.Address))
            health.Evict("the other silos did not hear from it in time");
        else if (_inspecting.IsCompleted)
            _inspecting = InspectAsync(census);
    }

    /// <summary>Apart from the beat, which must not wait for a slow peer or a silent connection of the pool.</summary>
    private async Task InspectAsync(Census census)
    {
        try
        {
            await undertaker.InspectAsync(census.Silos.Where(peer => peer.Address != silo.Address), _stopping.Token);

            // Resolved late, since it needs the silo's address.
            if (health.HasJoined && services.GetRequiredService<IClusterMembershipService>() is var membership
                && membership.CurrentSnapshot.Version.Value < census.Version)
            {
                await membership.Refresh(default, _stopping.Token);
            }
        }
        catch (Exception error)
        {
            logger.Setback(error, "Following the membership");
        }
    }

    private void Suffer(Exception error)
    {
        if (SiloSession.IsOutdated(error))
            health.Fail(error);
        else if (health.DatabaseAnswers)
            logger.DatabaseLost(error is TimeoutException ? "the connection has gone silent" : error.Message);
        health.DatabaseAnswers = false;
        undertaker.Forget();
        database.DataSource.Clear();
    }

    private void Abandon(Task reporting)
    {
        if (Interlocked.Exchange(ref _session, null) is { } session)
            _ = reporting.ContinueWith(_ => session.DisposeAsync().AsTask(), TaskScheduler.Default);
    }
}
