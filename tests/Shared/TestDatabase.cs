using System.Diagnostics;
using Morozov.Storage.Server;
using Npgsql;

namespace Morozov.Testing;

/// <summary>A new, empty database on a real PostgreSQL in a temporary folder.</summary>
internal sealed class TestDatabase : IAsyncDisposable
{
    private static readonly Lazy<Task<TemporaryServer>> Shared = new(() => Task.Run(StartSharedAsync));

    private readonly TemporaryServer? _own;

    private TestDatabase(string connectionString, TemporaryServer? own)
    {
        ConnectionString = connectionString;
        _own = own;
    }

    /// <summary>A superuser's, in Npgsql's form.</summary>
    public string ConnectionString { get; }

    /// <summary>A database on the server that this test process shares.</summary>
    public static async Task<TestDatabase> CreateAsync()
    {
        var server = (await Shared.Value).Server;
        var name = $"test_{Guid.NewGuid():N}";
        await ExecuteAsync(server, $"CREATE DATABASE {name}");
        return new TestDatabase($"{server.ConnectionString};Database={name}", own: null);
    }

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
