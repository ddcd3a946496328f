using Morozov.Storage.Work;
using Npgsql;

namespace Morozov.Storage.Membership;

/// <summary>What a silo tells the cluster page and the studies' status about itself.</summary>
public sealed record SiloReport(
    int NumericsVersion, int Workers, int BusyWorkers, int CachedOperators, long CacheBytes, long MemoryBudget, long[] Studies);

/// <summary>
/// A silo's own connection, which holds an advisory lock for as long as the process lives. PostgreSQL frees the lock the moment
/// the process is killed, so a row whose lock is free needs no probes and votes to be known dead.
/// </summary>
public sealed class SiloSession : IAsyncDisposable
{
    private readonly NpgsqlConnection _connection;
    private readonly string _address;

    private SiloSession(NpgsqlConnection connection, string address) => (_connection, _address) = (connection, address);

    public static async Task<SiloSession> OpenAsync(NpgsqlDataSource source, string address, CancellationToken cancellation)
    {
        var connection = await source.OpenConnectionAsync(cancellation);
        try
        {
            // Shared, so that a connection of ours that broke without the server noticing does not shut this one out.
            await new NpgsqlBatch(connection).WithEffect($"pg_advisory_lock_shared({LockKey("$1")})", address).RunAsync(cancellation);
            return new SiloSession(connection, address);
        }
        catch
        {
            await connection.DisposeAsync();
            throw;
        }
    }

    /// <summary>Stores the report, and returns the silo's status in the table: null if it has no row.</summary>
    public async Task<string?> ReportAsync(SiloReport report, CancellationToken cancellation) => (await new NpgsqlBatch(_connection)
        .WithEffect("set_config('synchronous_commit', 'off', true)")
        .With(
            """
            UPDATE morozov_data.silos SET reported_at = now(), numerics_version = $2, workers = $3, busy_workers = $4,
                cached_operators = $5, cache_bytes = $6, memory_budget = $7, studies = $8
            WHERE address = $1 RETURNING status
            """,
            _address, report.NumericsVersion, report.Workers, report.BusyWorkers, report.CachedOperators, report.CacheBytes,
            report.MemoryBudget, report.Studies)
        .ReadAsync(row => row.GetString(0), cancellation)).SingleOrDefault();

    /// <summary>The other silos that are not marked dead, but hold no lock or have not reported for <paramref name="silence"/>.</summary>
    public Task<List<string>> FindAbsentAsync(TimeSpan silence, CancellationToken cancellation) => new NpgsqlBatch(_connection)
        .With(
            $"""
            WITH held AS (
                SELECT classid::bigint << 32 | objid::bigint AS key FROM pg_locks
                WHERE locktype = 'advisory' AND objsubid = 1
                    AND database = (SELECT oid FROM pg_database WHERE datname = current_database()))
            SELECT address FROM morozov_data.silos
            WHERE address <> $1 AND status <> 'Dead' AND (reported_at < now() - $2 OR {LockKey("address")} NOT IN (SELECT key FROM held))
            """,
            _address, silence)
        .ReadAsync(row => row.GetString(0), cancellation);

    public async ValueTask DisposeAsync()
    {
        try
        {
            // The connection goes back to a pool, where it would keep the lock.
            await new NpgsqlBatch(_connection).WithEffect("pg_advisory_unlock_all()").RunAsync(CancellationToken.None);
        }
        catch (Exception error) when (error is NpgsqlException or InvalidOperationException)
        {
            // A broken connection holds no lock.
        }

        await _connection.DisposeAsync();
    }

    private static string LockKey(string address) => $"('x' || left(md5({address}), 15))::bit(60)::bigint";
}
