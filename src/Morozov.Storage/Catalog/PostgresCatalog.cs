using Morozov.Storage.Catalog.Reading;
using Morozov.Storage.Catalog.Writing;
using Morozov.Storage.Querying;
using Morozov.Studies;
using Morozov.Studies.Catalog;
using Npgsql;

namespace Morozov.Storage.Catalog;

/// <summary>The studies of one database.</summary>
public sealed class PostgresCatalog(Database database) : IStudyCatalog
{
    public async Task<Submission> SubmitAsync(Study study, CancellationToken cancellation)
    {
        var prepared = new PreparedStudy(study, cancellation);
        await using var connection = await ConnectAsync(cancellation);
        var earlierName = await new StudySubmitter(connection, prepared, cancellation).SubmitAsync();
        return new Submission(await StatusAsync(connection, study.Name, cancellation), earlierName);
    }

    public async Task<IReadOnlyList<StudyStatus>> ListAsync(CancellationToken cancellation)
    {
        await using var connection = await ConnectAsync(cancellation);
        var studies = new List<StudyStatus>();
        foreach (var study in await StudyRow.ListAsync(connection, cancellation))
            studies.Add(await StudyActivity.DescribeAsync(connection, study, cancellation));
        return studies;
    }

    public async Task<StudyStatus> GetAsync(string name, CancellationToken cancellation)
    {
        await using var connection = await ConnectAsync(cancellation);
        return await StatusAsync(connection, name, cancellation);
    }

    public async Task<string> GetSourceAsync(string name, CancellationToken cancellation) =>
        (await StudyDetails.ReadAsync(database, name, maxValues: 1, cancellation)).Source;

    public async Task<StudyStatus> CancelAsync(string name, CancellationToken cancellation)
    {
        await using var connection = await ConnectAsync(cancellation);
        var study = await StudyRow.GetAsync(connection, name, cancellation);
        await StudyRestarter.CancelAsync(connection, study.Id, cancellation);
        return await StatusAsync(connection, name, cancellation);
    }

    public async Task<StudyStatus> ResumeAsync(string name, CancellationToken cancellation)
    {
        await using var connection = await ConnectAsync(cancellation);
        await connection.BeginLockedAsync(AdvisoryLocks.Catalog, cancellation);
        var study = await StudyRow.GetAsync(connection, name, cancellation);
        await connection.LockCountersAsync(cancellation);
        await StudyRestarter.RestartAsync(connection, study.Id, workChanged: false, cancellation);
        await connection.CommitAsync(cancellation);
        return await StatusAsync(connection, name, cancellation);
    }

    public async Task DeleteAsync(string name, CancellationToken cancellation)
    {
        await using var connection = await ConnectAsync(cancellation);
        await StudyRemover.DeleteAsync(connection, name, database.Server?.Disk, cancellation);
    }

    public async Task<StudyContents> GetContentsAsync(string name, CancellationToken cancellation)
    {
        await using var study = await StudySnapshot.OpenAsync(database, name, cancellation);
        return await ContentsReader.ReadAsync(study, cancellation);
    }

    public async Task<Aggregation> AggregateAsync(string name, AggregationRequest request, CancellationToken cancellation)
    {
        await using var study = await StudySnapshot.OpenAsync(database, name, cancellation);
        return await new Aggregator(study, request).ReadAsync(cancellation);
    }

    public async Task<Ranking> RankAsync(string name, RankingRequest request, CancellationToken cancellation)
    {
        await using var study = await StudySnapshot.OpenAsync(database, name, cancellation);
        return await RankingReader.ReadAsync(study, request, cancellation);
    }

    public async Task<SearchHistory> GetSearchAsync(string name, CancellationToken cancellation)
    {
        await using var study = await StudySnapshot.OpenAsync(database, name, cancellation);
        return await SearchReader.ReadAsync(study, cancellation);
    }

    public async Task<Histogram> HistogramAsync(string name, string scenario, HistogramRequest request, CancellationToken cancellation)
    {
        await using var study = await StudySnapshot.OpenAsync(database, name, cancellation);
        var entry = await ScenarioReader.FindAsync(study, scenario, cancellation);
        return await HistogramReader.ReadAsync(study, entry.Position, request, cancellation);
    }

    public Task<RowSet> ReadResultsAsync(string name, ResultsRequest request, CancellationToken cancellation) =>
        StreamAsync(name, study => ResultStream.OpenAsync(study, request, cancellation), cancellation);

    public Task<RowSet> ReadProbesAsync(string name, ProbesRequest request, CancellationToken cancellation) =>
        StreamAsync(name, study => ProbeStream.OpenAsync(study, request, cancellation), cancellation);

    public async Task<IReadOnlyList<ProbeBudget>> ReadBudgetAsync(string name, BudgetRequest request, CancellationToken cancellation)
    {
        await using var study = await StudySnapshot.OpenAsync(database, name, cancellation);
        return await BudgetReader.ReadAsync(study, request, cancellation);
    }

    public Task<RowSet> QueryAsync(string sql, CancellationToken cancellation) => UserQuery.StartAsync(database, sql, cancellation);

    public async Task<IReadOnlyList<ScenarioEntry>> ListScenariosAsync(
        string name, ScenariosRequest request, CancellationToken cancellation)
    {
        await using var study = await StudySnapshot.OpenAsync(database, name, cancellation);
        return await ScenarioReader.ListAsync(study, request, cancellation);
    }

    public async Task<StoredScenario> GetScenarioAsync(string name, string scenario, CancellationToken cancellation)
    {
        await using var study = await StudySnapshot.OpenAsync(database, name, cancellation);
        return await ScenarioReader.LoadAsync(study, await ScenarioReader.FindAsync(study, scenario, cancellation), cancellation);
    }

    private static async Task<StudyStatus> StatusAsync(NpgsqlConnection connection, string name, CancellationToken cancellation) =>
        await StudyActivity.DescribeAsync(connection, await StudyRow.GetAsync(connection, name, cancellation), cancellation);

    /// <summary>The rows own the snapshot once they are open.</summary>
    private async Task<RowSet> StreamAsync(string name, Func<StudySnapshot, Task<RowSet>> open, CancellationToken cancellation)
    {
        var study = await StudySnapshot.OpenAsync(database, name, cancellation);
        try
        {
            return await open(study);
        }
        catch
        {
            await study.DisposeAsync();
            throw;
        }
    }

    private ValueTask<NpgsqlConnection> ConnectAsync(CancellationToken cancellation) =>
        database.Requests.OpenAsync(cancellation);
}
