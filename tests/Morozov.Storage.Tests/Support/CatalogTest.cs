using Morozov.Numerics.Regularisation;
using Morozov.Storage.Catalog;
using Morozov.Storage.Work;
using Morozov.Studies;
using Morozov.Studies.Catalog;
using Morozov.Studies.Scenarios;
using Morozov.Studies.Solving;

namespace Morozov.Storage.Tests.Support;

/// <summary>Gives each test a migrated database of its own, and stores results in it as a silo does.</summary>
public abstract class CatalogTest : IAsyncLifetime
{
    private TestDatabase _server = null!;

    protected Database Database { get; private set; } = null!;

    protected PostgresCatalog Catalog => new(Database);

    public virtual async Task InitializeAsync()
    {
        _server = await TestDatabase.CreateMigratedAsync();
        Database = await Database.OpenAsync(new DatabaseOptions { ConnectionString = _server.ConnectionString }, default);
    }

    public async Task DisposeAsync()
    {
        await Database.DisposeAsync();
        await _server.DisposeAsync();
    }

    protected static Outcome Solved(double error) =>
        new() { Status = SolveStatus.Solved, ErrorH1 = error, ErrorH1Rel = error, Epsilon = error / 10, Delta = 0.5 };

    protected static Outcome Unsolved(SolveStatus status) => new() { Status = status, ErrorH1Rel = 1000, Message = "no luck" };

    protected async Task<Study> SubmitAsync(Study study)
    {
        await Catalog.SubmitAsync(study, default);
        return study;
    }

    /// <summary>Stores outcomes of one scenario, with the curves [r, r + 1, r + 2] and [3, 2, 1] for replicate r.</summary>
    protected async Task StoreAsync(StudyPoint point, int first, params Outcome[] outcomes) =>
        await CommitAsync(await BlockAsync(point, first, outcomes));

    /// <summary>Solves every realisation, with the error position + replicate/1000.</summary>
    protected async Task FinishAsync(Study study)
    {
        var blocks = new List<FinishedBlock>();
        foreach (var (position, point) in study.Points.Index())
            blocks.Add(await BlockAsync(point, 0, [.. Enumerable.Range(0, study.Replicates).Select(r => Solved(position + (r / 1000.0)))]));
        await CommitAsync([.. blocks]);
    }

    protected async Task<FinishedBlock> BlockAsync(StudyPoint point, int first, params Outcome[] outcomes)
    {
        var id = await ValueAsync<long>("SELECT id FROM morozov_data.scenarios WHERE hash = $1", point.Scenario.Id());
        var replicates = Enumerable.Range(first, outcomes.Length);
        double[] discrepancy = [.. replicates.SelectMany(r => new double[] { r, r + 1, r + 2 })];
        double[] error = [.. replicates.SelectMany(_ => new double[] { 3, 2, 1 })];
        var failed = outcomes.All(outcome => outcome.Status == SolveStatus.Failed);
        return new FinishedBlock(id, new RealisationBlock(first, outcomes, failed ? null : discrepancy, failed ? null : error));
    }

    protected Task CommitAsync(params FinishedBlock[] blocks) =>
        new ResultStore(Database.Requests).CommitAsync(blocks, new Provenance("silo-a", "1.2.3"), default);

    protected async Task AddSiloAsync(
        string address, string studies = "{}", int? version = null, long budget = 1L << 30, int silentSeconds = 0)
    {
        await RunAsync("ALTER TABLE morozov_data.silos DISABLE TRIGGER same_release");
        await InsertSiloAsync(address, studies, version ?? ResultVersions.Current, budget, silentSeconds);
    }

    private Task InsertSiloAsync(string address, string studies, int version, long budget, int silentSeconds) => RunAsync(
        """
        INSERT INTO morozov_data.silos
            (address, name, host, status, etag, suspicions, started_at, alive_at, reported_at,
             numerics_version, workers, memory_budget, studies)
        VALUES ($1, $1, 'host', 'Active', 1, '[]', now(), now(), now() - $5 * interval '1 second', $3, 2, $4,
                ARRAY(SELECT id FROM morozov_data.studies WHERE name = ANY ($2::text[])))
        """,
        address, studies, version, budget, silentSeconds);

    protected Task RunAsync(string sql, params object[] values) => ValueAsync<object>(sql, values);

    protected async Task<T?> ValueAsync<T>(string sql, params object[] values)
    {
        await using var connection = await Database.DataSource.OpenConnectionAsync();
        return await Sql.Statement(connection, sql, values).ValueAsync<T>(default);
    }

    protected Task<long> CountAsync(string from) => ValueAsync<long>($"SELECT count(*) FROM {from}");

    protected static async Task<List<Dictionary<string, object?>>> RecordsAsync(Task<RowSet> opening)
    {
        await using var rows = await opening;
        return await rows.Rows
            .Select(row => rows.Columns.Zip(row).ToDictionary(cell => cell.First.Name, cell => cell.Second))
            .ToListAsync();
    }
}
