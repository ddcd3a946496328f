using System.Diagnostics;
using Morozov.Storage;
using Morozov.Storage.Server;
using Npgsql;

namespace Morozov.Testing;

/// <summary>A new database on a real PostgreSQL in a temporary folder.</summary>
internal sealed class TestDatabase : IAsyncDisposable
{
    private static readonly Lazy<Task<TemporaryServer>> Shared = new(() => Task.Run(StartSharedAsync));
    private static readonly Lazy<Task<string>> Migrated = new(() => Task.Run(MigrateTemplateAsync));

    private readonly TemporaryServer? _own;

    private TestDatabase(string connectionString, TemporaryServer? own)
    {
        ConnectionString = connectionString;
        _own = own;
    }

    /// <summary>A superuser's, in Npgsql's form.</summary>
    public string ConnectionString { get; }

    /// <summary>An empty database on the server that this test process shares.</summary>
    public static Task<TestDatabase> CreateAsync() => CopyAsync("template1", NewName());

    /// <summary>One that has the schema already, which saves each test its migrations.</summary>
    public static async Task<TestDatabase> CreateMigratedAsync() => await CopyAsync(await Migrated.Value, NewName());

    /// <summary>A database on a server of its own, which can be restarted.</summary>
    public static async Task<TestDatabase> CreateOnOwnServerAsync()
    {
        var own = await TemporaryServer.StartAsync();
        return new TestDatabase(own.Server.ConnectionString, own);
    }

    /// <summary>Stops PostgreSQL, and starts it on the same port after the downtime.</summary>
    public Task RestartAsync(TimeSpan downtime = default) => _own?.Server.RestartAsync(downtime, CancellationToken.None)
        ?? throw new InvalidOperationException($"Other tests use this server: call {nameof(CreateOnOwnServerAsync)}.");

    // A database on the shared server goes with that server: dropping it now would force a checkpoint.
    public ValueTask DisposeAsync() => _own?.DisposeAsync() ?? ValueTask.CompletedTask;

    private static string NewName() => $"test_{Guid.NewGuid():N}";

    private static async Task<TestDatabase> CopyAsync(string template, string name)
    {
        var server = (await Shared.Value).Server;
        await ExecuteAsync(server, $"CREATE DATABASE {name} TEMPLATE {template}");
        return new TestDatabase($"{server.ConnectionString};Database={name}", own: null);
    }

    private static async Task<string> MigrateTemplateAsync()
    {
        var name = NewName();
        var options = new DatabaseOptions { ConnectionString = (await CopyAsync("template1", name)).ConnectionString };
        await (await Database.OpenAsync(options, CancellationToken.None)).DisposeAsync();
        return name;
    }

    private static async Task<TemporaryServer> StartSharedAsync()
    {
        var shared = await TemporaryServer.StartAsync();
        await ExecuteAsync(shared.Server, "ALTER SYSTEM SET fsync = off");
        await ExecuteAsync(shared.Server, "SELECT pg_reload_conf()");
        return shared;
    }

    private static async Task ExecuteAsync(PrivateServer server, string sql)
    {
        await using var connection = new NpgsqlConnection($"{server.ConnectionString};Pooling=false;Command Timeout=120");
        await connection.OpenAsync();
        await using var command = new NpgsqlCommand(sql, connection);
        await command.ExecuteNonQueryAsync();
    }

    private sealed record TemporaryServer(PrivateServer Server, Process Sweeper) : IAsyncDisposable
    {
        // Removes the folder once its input closes and the server has stopped. The test host is killed too soon to do that itself.
        private const string Sweep = """
            trap '' INT HUP; read -r _
            for _ in $(seq 100); do [ -e "$0/postgres/data/postmaster.pid" ] && sleep 0.2; done
            rm -rf "$0"
            """;

        public static async Task<TemporaryServer> StartAsync()
        {
            var home = Directory.CreateTempSubdirectory("morozov-test-").FullName;
            var sweeper = Process.Start(new ProcessStartInfo("/bin/sh", ["-c", Sweep, home])
            {
                RedirectStandardInput = true,
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            })!;
            return new TemporaryServer(await PrivateServer.JoinAsync(home, notify: null, CancellationToken.None), sweeper);
        }

        public async ValueTask DisposeAsync()
        {
            await Server.DisposeAsync();
            Sweeper.StandardInput.Close();
            await Sweeper.WaitForExitAsync();
            Sweeper.Dispose();
        }
    }
}
