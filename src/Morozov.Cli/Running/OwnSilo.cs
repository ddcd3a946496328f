using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Morozov.Cluster;
using Morozov.Storage;
using Morozov.Studies.Catalog;

namespace Morozov.Cli.Running;

/// <summary>
/// The silo of a command that works on its own studies. It is put together while they are submitted, joins only if there is work,
/// and leaves while the results are printed.
/// </summary>
internal sealed class OwnSilo : IAsyncDisposable
{
    private static readonly TimeSpan InterruptedDrain = TimeSpan.FromMilliseconds(500);

    private readonly CancellationTokenSource _over;
    private readonly TaskCompletionSource _wanted = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly TaskCompletionSource _joined = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly Signal _studyEnded = new();
    private readonly Task _running;

    public OwnSilo(Database database, SiloSettings settings, IEnumerable<string> studies, CancellationToken cancellation)
    {
        _over = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        settings = settings with
        {
            Studies = studies.ToHashSet(),
            StudyEnded = _studyEnded.Raise,
            DrainTime = InterruptedDrain,
            LogLevel = settings.LogLevel == LogLevel.Debug ? LogLevel.Debug : LogLevel.Warning,
        };
        _running = Task.Run(
            () => SiloSupervisor.RunAsync(() => BuildHost(database, settings), _wanted.Task, _over.Token), CancellationToken.None);
    }

    public async Task<IReadOnlyList<StudyStatus>> WorkAsync(StudyWatcher watcher)
    {
        _wanted.SetResult();
        var watching = watcher.WatchAsync(_joined.Task, _studyEnded, _over.Token);
        await Task.WhenAny(_running, watching);
        await _over.CancelAsync();
        await ((Task)watching).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

        // The silo ends first only with a fault, which is then the one to show.
        if (!watching.IsCompletedSuccessfully)
            await _running;
        return await watching;
    }

    public async ValueTask DisposeAsync()
    {
        await _over.CancelAsync();
        await _running.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        _over.Dispose();
    }

    private IHost BuildHost(Database database, SiloSettings settings)
    {
        var builder = Host.CreateEmptyApplicationBuilder(null);
        builder.AddMorozovSilo(database, settings);
        var host = builder.Build();
        host.Services.GetRequiredService<IHostApplicationLifetime>().ApplicationStarted.Register(() => _joined.TrySetResult());
        return host;
    }
}
