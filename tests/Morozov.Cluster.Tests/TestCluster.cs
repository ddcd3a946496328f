using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Morozov.Storage;
using Morozov.Storage.Catalog;
using Morozov.Studies;
using Morozov.Studies.Catalog;

namespace Morozov.Cluster.Tests;

/// <summary>Real silos in this process, on a database of their own.</summary>
internal sealed class TestCluster : IAsyncDisposable
{
    private readonly List<TestSilo> _silos = [];

    private TestCluster(Database database) => (Database, Catalog) = (database, new PostgresCatalog(database));

    public static SiloSettings OneWorker => new() { Workers = 1, LogLevel = LogLevel.None, DrainTime = TimeSpan.Zero };

    public Database Database { get; }

    public IStudyCatalog Catalog { get; }

    public static async Task<TestCluster> CreateAsync()
    {
        var empty = await TestDatabase.CreateMigratedAsync();
        return new TestCluster(
            await Database.OpenAsync(new DatabaseOptions { ConnectionString = empty.ConnectionString }, CancellationToken.None));
    }

    /// <summary>A study on a coarse mesh, with one scenario for each seed.</summary>
    public static Study Small(string name, int seeds, int replicates, string h = "1/8") => StudyLoader.Parse(
        $$"""
        name: {{name}}
        domain: {shape: disk, h: {{h}}}
        solution: cubic
        noise: {level: 10%, seed: [{{string.Join(", ", Enumerable.Range(1, seeds))}}], replicates: {{replicates}}}
        """,
        "study.yaml",
        []);

    public async Task<TestSilo> StartSiloAsync(SiloSettings? settings = null)
    {
        var silo = new TestSilo(Database, settings ?? OneWorker);
        _silos.Add(silo);
        await silo.WaitUntilReadyAsync();
        return silo;
    }

    public Task<Submission> SubmitAsync(Study study) => Catalog.SubmitAsync(study, CancellationToken.None);

    public async Task<StudyStatus> WaitForAsync(string name, Func<StudyStatus, bool> condition)
    {
        StudyStatus? study = null;
        await Eventually.HoldsAsync(
            async () => condition(study = await Catalog.GetAsync(name, CancellationToken.None)), () => $"Still {study}");
        return study!;
    }

    public Task<StudyStatus> WaitForEndAsync(string name) => WaitForAsync(name, study => !study.IsActive);

    public async Task<T> SqlAsync<T>(string sql)
    {
        await using var command = Database.DataSource.CreateCommand(sql);
        return (T)(await command.ExecuteScalarAsync())!;
    }

    public Task ExecuteAsync(string sql) => SqlAsync<object?>(sql);

    public async ValueTask DisposeAsync()
    {
        foreach (var silo in _silos)
            await silo.DisposeAsync();
        await Database.DisposeAsync();
    }
}

internal sealed class TestSilo : IAsyncDisposable
{
    private readonly CancellationTokenSource _stop = new();
    private readonly Task _running;
    private IHost? _host;
    private SiloHealth? _health;

    public TestSilo(Database database, SiloSettings settings) => _running = Task.Run(() => SiloSupervisor.RunAsync(
        () =>
        {
            var builder = Host.CreateEmptyApplicationBuilder(null);
            builder.AddMorozovSilo(database, settings);
            _host = builder.Build();
            _health = Service<SiloHealth>();
            return _host;
        },
        _stop.Token));

    public Task Running => _running;

    public string Address => Service<SiloIdentity>().Address;

    public T Service<T>() where T : notnull => _host!.Services.GetRequiredService<T>();

    public async Task WaitUntilReadyAsync()
    {
        await Eventually.HoldsAsync(() => _running.IsCompleted || _health?.IsReady == true, () => "The silo did not join.");
        if (_running.IsCompleted)
            await _running;
    }

    public async ValueTask DisposeAsync()
    {
        await _stop.CancelAsync();
        await _running.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);
    }
}
