using System.Runtime.CompilerServices;
using Npgsql;

namespace Morozov.Storage.Connecting;

/// <summary>The server process at the other end of a connection.</summary>
/// <param name="SeenAt">By the server's clock. A process of this id that started later is another one.</param>
internal sealed record Backend(DatabaseLink Link, int ProcessId, DateTime SeenAt);

/// <summary>The ways to one database: a pool whose backends are known, and new connections for when those cannot be trusted.</summary>
internal sealed class DatabaseLink
{
    private const int PoolerTrials = 3;

    // The dictionary of server parameters is the one public object that lives exactly as long as a physical connection.
    private static readonly ConditionalWeakTable<object, Backend> Backends = [];

    private readonly string _unpooled;

    public DatabaseLink(NpgsqlConnectionStringBuilder settings, DatabaseOptions options)
    {
        var builder = new NpgsqlDataSourceBuilder(settings.ConnectionString) { Name = "morozov" };
        // Npgsql sends a reset ahead of the next statement, and cancels nothing until it is answered, which a silent connection never
        // does. So pooled connections are not reset, and no statement may leave a setting or a lock behind its transaction.
        builder.ConnectionStringBuilder.NoResetOnClose = true;
        if (!settings.Has("Connection Idle Lifetime") && !settings.Has("Connection Pruning Interval"))
        {
            builder.ConnectionStringBuilder.ConnectionIdleLifetime = ConnectionBudget.IdleSeconds;
            builder.ConnectionStringBuilder.ConnectionPruningInterval = 2;
        }

        // A silo that only idles would otherwise log in again for each of its looks.
        builder.ConnectionStringBuilder.MinPoolSize = Math.Max(1, settings.MinPoolSize);
        // Only built-in types are used, and looking for others would slow the start of every command.
        builder.ConfigureTypeLoading(types => types.EnableTypeLoading(false));
        builder.UsePhysicalConnectionInitializer(connection => IdentifyAsync(connection).GetAwaiter().GetResult(), IdentifyAsync);
        options.Configure?.Invoke(builder);
        Pool = builder.Build();
        (Notify, Time) = (options.Notify, options.Time);
        Vacancy = new Vacancy(ConnectionFaults.Place(settings), Notify, Time);
        _unpooled = new NpgsqlConnectionStringBuilder(settings.ConnectionString) { Pooling = false }.ConnectionString;
    }

    public NpgsqlDataSource Pool { get; }

    public Vacancy Vacancy { get; }

    /// <summary>Held while a connection is open for a moment beside the pool, to look at a backend or to end one.</summary>
    public SemaphoreSlim Spare { get; } = new(1);

    public Action<string>? Notify { get; }

    public TimeProvider Time { get; }

    /// <summary>Whether a pooler such as PgBouncer stands in between.</summary>
    public bool HasPooler { get; private set; }

    /// <summary>Whether that pooler gives a connection's backend to others between transactions.</summary>
    public bool SharesSessions { get; private set; }

    public static bool IsOfPool(NpgsqlConnection connection) => Backends.TryGetValue(connection.PostgresParameters, out _);

    /// <summary>Null for a connection that is not of a pool of ours, or that has no backend of its own.</summary>
    public static Backend? BackendOf(NpgsqlConnection connection) =>
        Backends.TryGetValue(connection.PostgresParameters, out var backend) && !backend.Link.SharesSessions ? backend : null;

    public Task<NpgsqlConnection> OpenUnpooledAsync(CancellationToken cancellation) => OpenAsync(_unpooled, cancellation);

    public static async Task<NpgsqlConnection> OpenAsync(string address, CancellationToken cancellation)
    {
        var connection = new NpgsqlConnection(address);
        try
        {
            await connection.OpenAsync(cancellation);
            return connection;
        }
        catch
        {
            await connection.DisposeAsync();
            throw;
        }
    }

    /// <summary>A pooler makes up the process id that it tells its clients. In transaction mode, they also meet on its backends.</summary>
    public async Task DetectPoolerAsync(NpgsqlConnection connection, ConnectionShare queue, CancellationToken cancellation)
    {
        var own = BackendOf(connection)!.ProcessId;
        HasPooler = own != connection.ProcessID;
        if (!HasPooler)
            return;
        await using var other = await queue.OpenAsync(cancellation);
        for (var trial = 0; trial < PoolerTrials && !SharesSessions; trial++)
            SharesSessions = await ProcessOfAsync(other) == own || await ProcessOfAsync(connection) != own;

        Task<int> ProcessOfAsync(NpgsqlConnection asked) => asked.Statement("SELECT pg_backend_pid()").ValueAsync<int>(cancellation);
    }

    private async Task IdentifyAsync(NpgsqlConnection connection)
    {
        await using var command =
            new NpgsqlCommand("SELECT pg_backend_pid(), now()", connection) { CommandTimeout = connection.ConnectionTimeout };
        await using var row = await command.ExecuteReaderAsync();
        await row.ReadAsync();
        Backends.AddOrUpdate(connection.PostgresParameters, new Backend(this, row.GetInt32(0), row.GetDateTime(1)));
    }
}
