using Morozov.Storage.Migrations;
using Morozov.Storage.Work;
using Npgsql;

namespace Morozov.Storage.Membership;

/// <summary>What a silo tells the cluster page and the studies' status about itself.</summary>
public sealed record SiloReport(
    int NumericsVersion, int Workers, int BusyWorkers, int CachedOperators, long CacheBytes, long MemoryBudget, long[] Studies,
    RunningSolve[] Solves);

/// <summary>A solve that has run for long enough to be worth showing.</summary>
public sealed record RunningSolve(long Study, string Stage, double? Share, double Seconds);

/// <summary>
/// A silo's own connection. It hears the database's notifications, and holds an advisory lock for as long as the process lives.
/// PostgreSQL frees the lock the moment the process is killed, so no votes are needed to know it dead.
/// </summary>
public sealed class SiloSession : IAsyncDisposable
{
    /// <summary>Starts the connection's application name; the MD5 of its silo's address follows.</summary>
    internal const string NamePrefix = "morozov silo ";

    private const string StudiesChannel = "morozov_studies";

    /// <summary>Lets the transaction pass the trigger that keeps earlier releases out.</summary>
    internal static readonly string StateRelease = $"set_config('morozov.migrations', '{Migrator.ScriptNames.Count}', true)";

    private readonly NpgsqlConnection _connection;
    private readonly string _address;
    private bool _notified;

    private SiloSession(NpgsqlConnection connection, string address, Action studiesChanged)
    {
        (_connection, _address) = (connection, address);
        connection.Notification += (_, notification) =>
        {
            _notified = true;
            if (notification.Channel == StudiesChannel)
                studiesChanged();
        };
    }

    /// <summary>Whether the fault says that a newer release has upgraded the database.</summary>
    public static bool IsOutdated(Exception fault) => fault is PostgresException { SqlState: "MZ001" };

    public static async Task<SiloSession> OpenAsync(
        Database database, string address, Action studiesChanged, CancellationToken cancellation)
    {
        var connection = await database.Link.Vacancy.AwaitAsync(() => database.Link.OpenUnpooledAsync(cancellation), cancellation);
        var session = new SiloSession(connection, address, studiesChanged);
        try
        {
            // An earlier connection of ours may have broken unknown to the server, and would hold the lock beyond our death.
            await new NpgsqlBatch(session._connection)
                .WithEffect($"pg_advisory_lock_shared({Census.LockKey}) FROM (SELECT $1 AS address) own", address)
                .WithEffect($"pg_terminate_backend(pid) FROM pg_stat_activity WHERE application_name = '{NamePrefix}' || md5($1)", address)
                .WithEffect($"set_config('application_name', '{NamePrefix}' || md5($1), false)", address)
                .With($"LISTEN {StudiesChannel}")
                .With("LISTEN morozov_members")
                .RunAsync(cancellation);
            return session;
        }
        catch
        {
            await session.DisposeAsync();
            throw;
        }
    }

    public Task<Census> ReportAsync(SiloReport report, CancellationToken cancellation)
    {
        _notified = false;
        var reporting = new NpgsqlBatch(_connection)
            .WithEffect($"set_config('synchronous_commit', 'off', true), {StateRelease}")
            .With(
                """
                UPDATE morozov_data.silos SET reported_at = now(), numerics_version = $2, workers = $3, busy_workers = $4,
                    cached_operators = $5, cache_bytes = $6, memory_budget = $7, studies = $8,
                    solve_studies = $9, solve_stages = $10, solve_shares = $11, solve_seconds = $12
                WHERE address = $1
                """,
                _address, report.NumericsVersion, report.Workers, report.BusyWorkers, report.CachedOperators, report.CacheBytes,
                report.MemoryBudget, report.Studies, Column(solve => solve.Study), Column(solve => solve.Stage),
                Column(solve => solve.Share ?? double.NaN), Column(solve => solve.Seconds));
        return Census.ReadAsync(reporting, _address, (batch, read) => batch.ReadAsync(read, cancellation));

        T[] Column<T>(Converter<RunningSolve, T> value) => Array.ConvertAll(report.Solves, value);
    }

    /// <summary>Waits for a notification since the last report, and returns whether there was one within the limit.</summary>
    public async Task<bool> ListenAsync(TimeSpan limit, CancellationToken cancellation) =>
        _notified || await _connection.WaitAsync(limit, cancellation);

    public ValueTask DisposeAsync() => _connection.DisposeAsync();
}
