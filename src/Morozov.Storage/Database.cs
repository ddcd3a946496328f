using Morozov.Numerics;
using Morozov.Storage.Connecting;
using Morozov.Storage.Migrations;
using Morozov.Storage.Server;
using Npgsql;

namespace Morozov.Storage;

/// <summary>A PostgreSQL database with this release's schema: a shared one, or the private server, which runs while this is open.</summary>
public sealed class Database : IAsyncDisposable
{
    /// <summary>The first release with multiranges, which record progress.</summary>
    internal const int OldestPostgres = 14;

    // With SCRAM alone, the password goes to no other program that has taken the port.
    private const string PrivateSettings = "Options=-c jit=off;Require Auth=ScramSHA256";

    private readonly NpgsqlConnectionStringBuilder _settings;

    private Database(DatabaseLink link, NpgsqlConnectionStringBuilder settings, DatabaseOptions options, PrivateServer? server)
    {
        (Link, _settings, Options, Server) = (link, settings, options, server);
        (Requests, Guards) = (new(link, ConnectionBudget.Requests), new(link, ConnectionBudget.Guards));
    }

    /// <summary>The whole pool. Take connections through a <see cref="ConnectionShare"/>, which keeps to the budget.</summary>
    public NpgsqlDataSource DataSource => Link.Pool;

    public ConnectionShare Requests { get; }

    /// <summary>In Npgsql's form, with the password: never show it.</summary>
    public string ConnectionString => _settings.ConnectionString;

    public bool IsPrivate => Server is not null;

    internal DatabaseLink Link { get; }

    internal ConnectionShare Guards { get; }

    internal DatabaseOptions Options { get; }

    internal PrivateServer? Server { get; }

    public static async Task<Database> OpenAsync(DatabaseOptions options, CancellationToken cancellation)
    {
        PrivateServer? server = null;
        DatabaseLink? link = null;
        try
        {
            if (string.IsNullOrWhiteSpace(options.ConnectionString))
                server = await PrivateServer.JoinAsync(options.Home, options.Notify, cancellation);
            var settings = server is null
                ? ConnectionStrings.Parse(options.ConnectionString!)
                : ConnectionStrings.Parse($"{server.ConnectionString};{PrivateSettings}", environment: _ => null);
            var target = ConnectionStrings.TakeTargetOfSingleHost(settings);

            link = new DatabaseLink(settings, options);
            var database = new Database(link, settings, options, server);
            await database.PrepareAsync(target, cancellation);
            return database;
        }
        catch
        {
            await CloseAsync(link?.Pool, server);
            throw;
        }
    }

    public ValueTask DisposeAsync() => CloseAsync(DataSource, Server);

    /// <summary>A silo's own share of the pool, which no request can take.</summary>
    public ConnectionShare QueueForSilo(int workers) => new(Link, ConnectionBudget.Writers(workers) + ConnectionBudget.Bookkeeping);

    /// <summary>Refuses a database in which a silo could neither hold its lock nor listen.</summary>
    public void RequireSessions()
    {
        if (Link.SharesSessions)
        {
            throw new InputException(
                $"{ConnectionFaults.Place(_settings)} is behind a pooler in transaction mode, where a silo's session lock cannot work. "
                + "Connect to PostgreSQL directly, or set pool_mode=session for this database in PgBouncer.");
        }
    }

    /// <summary>What to tell the user if a full disk is behind the fault; null otherwise.</summary>
    public DatabaseException? ExplainFullDisk(Exception fault)
    {
        var isNamed = fault is PostgresException { SqlState: PostgresErrorCodes.DiskFull };
        if (Server is { Disk: var disk })
            return ConnectionFaults.Covers(fault) && disk.CheckFull(isNamed) ? new DatabaseException(disk.Complaint, fault) : null;
        return isNamed
            ? new DatabaseException(
                $"{ConnectionFaults.Place(_settings)} has a full disk. What was stored is kept. Have its administrator free space, "
                + "then run the command again.",
                fault)
            : null;
    }

    private async Task PrepareAsync(string? target, CancellationToken cancellation)
    {
        try
        {
            await using var connection = await Requests.OpenAsync(cancellation);
            RequireSupported(connection.PostgreSqlVersion, connection.PostgresParameters["server_encoding"], _settings);
            RequireTarget(target, connection.PostgresParameters);
            await Link.DetectPoolerAsync(connection, Requests, cancellation);
            await Migrator.EnsureCurrentAsync(this, connection, cancellation);
        }
        catch (Exception fault) when (ConnectionFaults.Covers(fault) && fault is not DatabaseBusyException)
        {
            throw ExplainFullDisk(fault) ?? ConnectionFaults.Explain(fault, _settings);
        }
    }

    private void RequireTarget(string? target, IReadOnlyDictionary<string, string> server)
    {
        var isStandby = server.GetValueOrDefault("in_hot_standby") == "on";
        var isReadOnly = isStandby || server.GetValueOrDefault("default_transaction_read_only") == "on";
        if ((target, isStandby, isReadOnly) is ("primary", true, _) or ("standby", false, _) or ("read-write", _, true)
            or ("read-only", _, false))
        {
            throw new DatabaseException(
                $"{ConnectionFaults.Place(_settings)} is not {target}, as target_session_attrs demands. Name the host that is.");
        }
    }

    internal static void RequireSupported(Version version, string encoding, NpgsqlConnectionStringBuilder settings)
    {
        var place = ConnectionFaults.Place(settings);
        if (version.Major < OldestPostgres)
            throw new DatabaseException($"{place} runs on PostgreSQL {version}. Morozov needs PostgreSQL {OldestPostgres} or later.");
        if (encoding is not ("UTF8" or "SQL_ASCII"))
            throw new DatabaseException($"{place} has the encoding {encoding}, which cannot hold results. Create it with ENCODING 'UTF8'.");
    }

    private static async ValueTask CloseAsync(NpgsqlDataSource? dataSource, PrivateServer? server)
    {
        if (dataSource is not null)
            await dataSource.DisposeAsync();
        if (server is not null)
            await server.DisposeAsync();
    }
}
