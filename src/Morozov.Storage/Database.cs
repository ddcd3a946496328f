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

    private readonly PrivateServer? _server;

    private Database(NpgsqlDataSource dataSource, string connectionString, DatabaseOptions options, PrivateServer? server)
    {
        DataSource = dataSource;
        ConnectionString = connectionString;
        Options = options;
        _server = server;
    }

    public NpgsqlDataSource DataSource { get; }

    /// <summary>In Npgsql's form, with the password: never show it.</summary>
    public string ConnectionString { get; }

    public bool IsPrivate => _server is not null;

    internal DatabaseOptions Options { get; }

    public static async Task<Database> OpenAsync(DatabaseOptions options, CancellationToken cancellation)
    {
        PrivateServer? server = null;
        NpgsqlDataSource? dataSource = null;
        try
        {
            if (string.IsNullOrWhiteSpace(options.ConnectionString))
                server = await PrivateServer.JoinAsync(options.Home, options.Notify, cancellation);
            var settings = ConnectionStrings.Parse(server?.ConnectionString ?? options.ConnectionString!);
            var builder = new NpgsqlDataSourceBuilder(settings.ConnectionString) { Name = "morozov" };

            // Only built-in types are used, and looking for others would slow the start of every command.
            builder.ConfigureTypeLoading(types => types.EnableTypeLoading(false));
            options.Configure?.Invoke(builder);
            dataSource = builder.Build();
            await PrepareAsync(dataSource, settings, cancellation);
            return new Database(dataSource, settings.ConnectionString, options, server);
        }
        catch
        {
            await CloseAsync(dataSource, server);
            throw;
        }
    }

    public ValueTask DisposeAsync() => CloseAsync(DataSource, _server);

    private static async Task PrepareAsync(
        NpgsqlDataSource dataSource, NpgsqlConnectionStringBuilder settings, CancellationToken cancellation)
    {
        try
        {
            await using var connection = await dataSource.OpenConnectionAsync(cancellation);
            RequireSupported(connection.PostgreSqlVersion, connection.PostgresParameters["server_encoding"], settings);
            await Migrator.EnsureCurrentAsync(dataSource, connection, cancellation);
        }
        catch (Exception fault) when (ConnectionFaults.Covers(fault))
        {
            throw ConnectionFaults.Explain(fault, settings);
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
