using System.Collections.Concurrent;
using Morozov.Storage.Catalog;
using Morozov.Storage.Tests.Support;
using Npgsql;

namespace Morozov.Storage.Tests.Connecting;

public sealed class StatementWatchTests
{
    private readonly ConcurrentQueue<string> _told = [];

    [Fact]
    public async Task A_statement_that_works_for_long_is_left_alone()
    {
        await using var empty = await TestDatabase.CreateAsync();
        await using var database = await OpenAsync(empty.ConnectionString);
        await using var connection = await database.DataSource.OpenConnectionAsync();

        Assert.Equal(1, await connection.Statement("SELECT 1 FROM pg_sleep(0.7)").ValueAsync<int>(default));
        Assert.Empty(_told);
    }

    [Fact]
    public async Task A_silent_connection_fails_once_and_the_next_command_has_a_new_one()
    {
        await using var empty = await TestDatabase.CreateAsync();
        using var relay = Relay.ToDatabase(empty.ConnectionString);
        await using var database = await OpenAsync($"{empty.ConnectionString};Port={relay.Port}");
        var catalog = new PostgresCatalog(database);
        await Task.WhenAll(Enumerable.Range(0, 4).Select(_ => catalog.ListAsync(default)));

        relay.Silence();

        Assert.Contains("gone silent", (await Assert.ThrowsAsync<NpgsqlException>(() => catalog.ListAsync(default))).Message);
        Assert.Empty(await catalog.ListAsync(default));
    }

    [Fact]
    public async Task The_transaction_of_a_suspended_command_is_ended()
    {
        await using var empty = await TestDatabase.CreateAsync();
        await using var database = await OpenAsync(empty.ConnectionString);
        await using var suspended = await database.DataSource.OpenConnectionAsync();
        await suspended.BeginTransactionAsync();
        await suspended.LockAsync(AdvisoryLocks.Catalog, default);

        await new PostgresCatalog(database).SubmitAsync(Sample.Study("next", [9], [5], 1), default);

        Assert.Collection(
            _told,
            waiting => Assert.StartsWith($"Waiting for a lock in the database, which PostgreSQL's process {suspended.ProcessID} ", waiting),
            ended => Assert.StartsWith("Ended the transaction", ended));
        await Assert.ThrowsAnyAsync<NpgsqlException>(() => suspended.Statement("SELECT 1").RunAsync(default));
    }

    [Fact]
    public async Task The_transaction_of_another_program_is_named_and_never_ended()
    {
        await using var empty = await TestDatabase.CreateAsync();
        await using var database = await OpenAsync(empty.ConnectionString);
        await using var stranger = new NpgsqlConnection($"{empty.ConnectionString};Pooling=false;Application Name=psql");
        await stranger.OpenAsync();
        await stranger.Statement("BEGIN; LOCK morozov_data.studies").RunAsync(default);

        var error = await Assert.ThrowsAsync<NpgsqlException>(() => new PostgresCatalog(database).ListAsync(default));

        Assert.Contains($"process {stranger.ProcessID} (psql at 127.0.0.1), which has been idle", error.Message);
        await stranger.Statement("COMMIT").RunAsync(default);
    }

    private Task<Database> OpenAsync(string address) =>
        Database.OpenAsync(new DatabaseOptions { ConnectionString = address, Notify = _told.Enqueue, Time = new HastyTime(50) }, default);
}
