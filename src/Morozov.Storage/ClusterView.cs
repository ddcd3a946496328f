using Morozov.Storage.Catalog;
using Npgsql;

namespace Morozov.Storage;

/// <summary>The silos that the database knows of, newest first, and the latest failures of its studies.</summary>
public sealed record ClusterView(IReadOnlyList<SiloView> Silos, IReadOnlyList<FailureView> Failures)
{
    private const string SelectSilos = $"""
        SELECT address, name, host, status, coalesce({StudyRow.LiveSilo}, false), started_at, reported_at, numerics_version, workers,
               busy_workers, cached_operators, cache_bytes, memory_budget,
               ARRAY(SELECT study.name FROM morozov_data.studies study WHERE study.id = ANY (silos.studies) ORDER BY 1)
        FROM morozov_data.silos
        ORDER BY status = 'Dead', started_at DESC
        LIMIT 1000
        """;

    private const string SelectFailures = """
        SELECT study.name, scenarios.hash, failure.count, failure.message, failure.silo, failure.at
        FROM (SELECT scenario_id, message, silo, count(*), min(replicate) AS first, max(computed_at) AS at
              FROM morozov_data.realisations WHERE status = 'failed' GROUP BY 1, 2, 3) failure
        JOIN morozov_data.scenarios ON scenarios.id = failure.scenario_id
        JOIN morozov_data.study_scenarios member USING (scenario_id)
        JOIN morozov_data.studies study ON study.id = member.study_id AND failure.first < coalesce(member.replicates, study.replicates)
        ORDER BY failure.at DESC, study.name
        LIMIT 50
        """;

    public static async Task<ClusterView> ReadAsync(Database database, CancellationToken cancellation)
    {
        await using var connection = await database.Requests.OpenAsync(cancellation);
        var silos = await connection.Statement(SelectSilos).RowsAsync(ReadSilo, cancellation);
        var failures = await connection.Statement(SelectFailures).RowsAsync(ReadFailure, cancellation);
        return new ClusterView(silos, failures);
    }

    private static SiloView ReadSilo(NpgsqlDataReader row) => new(
        Address: row.GetString(0),
        Name: row.GetString(1),
        Host: row.GetString(2),
        Status: row.GetString(3),
        IsLive: row.GetBoolean(4),
        StartedAt: row.GetDateTime(5),
        ReportedAt: row.NumberOrNull<DateTimeOffset>(6),
        NumericsVersion: row.NumberOrNull<int>(7),
        Workers: row.NumberOrNull<int>(8) ?? 0,
        BusyWorkers: row.NumberOrNull<int>(9) ?? 0,
        CachedOperators: row.NumberOrNull<int>(10) ?? 0,
        CacheBytes: row.NumberOrNull<long>(11) ?? 0,
        MemoryBudget: row.NumberOrNull<long>(12) ?? 0,
        Studies: row.GetFieldValue<string[]>(13));

    private static FailureView ReadFailure(NpgsqlDataReader row) =>
        new(row.GetString(0), row.GetString(1), row.GetInt64(2), row.TextOrNull(3) ?? "", row.GetString(4), row.GetDateTime(5));
}

/// <param name="Status">Its status in Orleans: Joining, Active, ShuttingDown, Stopping or Dead.</param>
/// <param name="IsLive">Active, and heard from in the last five seconds.</param>
/// <param name="Studies">The names of the studies that it is working on.</param>
public sealed record SiloView(
    string Address,
    string Name,
    string Host,
    string Status,
    bool IsLive,
    DateTimeOffset StartedAt,
    DateTimeOffset? ReportedAt,
    int? NumericsVersion,
    int Workers,
    int BusyWorkers,
    int CachedOperators,
    long CacheBytes,
    long MemoryBudget,
    IReadOnlyList<string> Studies);

/// <summary>The realisations of one scenario that failed on one silo for one reason.</summary>
public sealed record FailureView(string Study, string Scenario, long Realisations, string Message, string Silo, DateTimeOffset At);
