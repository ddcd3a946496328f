using System.Collections.Concurrent;
using Morozov.Storage.Catalog;
using Morozov.Storage.Tests.Support;
using Morozov.Storage.Work;
using Npgsql;

namespace Morozov.Storage.Tests.Connecting;

public sealed class StatementWatchTests
{
    private readonly ConcurrentQueue<string> _told = [];

    [Fact]
    public async Task A_statement_that_works_for_long_is_left_alone()
    {
        await using var empty = await TestDatabase.CreateMigratedAsync();
        await using var database = await OpenAsync(empty.ConnectionString);
        await using var connection = await database.DataSource.OpenConnectionAsync();

        Assert.Equal(1, await connection.Statement("SELECT 1 FROM pg_sleep(0.7)").ValueAsync<int>(default));
        Assert.Empty(_told);
    }

    [Theory]
    [InlineData("statement")]
    [InlineData("snapshot")]
    [InlineData("transaction")]
    [InlineData("results")]
    public async Task A_silent_connection_fails_once_and_the_next_command_has_a_new_one(string work)
    {
        await using var empty = await TestDatabase.CreateMigratedAsync();
        using var relay = Relay.ToDatabase(empty.ConnectionString);
        await using var database = await OpenAsync($"{empty.ConnectionString};Port={relay.Port};Cancellation Timeout=100");
        var catalog = new PostgresCatalog(database);
        await catalog.SubmitAsync(Sample.Study("s", [9], [5], 1), default);
        await Task.WhenAll(Enumerable.Range(0, 4).Select(_ => catalog.ListAsync(default)));
        Task WorkAsync() => work switch
        {
            "statement" => catalog.ListAsync(default),
            "snapshot" => catalog.AggregateAsync("s", new() { Columns = ["epsilon"] }, default),
            "transaction" => catalog.DeleteAsync("s", default),
            _ => StoreAsync(database),
        };

        relay.Silence();

        await AssertGivenUpAsync(WorkAsync());
        await WorkAsync();
    }

    [Fact]
    public async Task Results_are_stored_again_when_the_end_of_their_copy_is_never_answered()
    {
        await using var empty = await TestDatabase.CreateMigratedAsync();
        using var relay = Relay.ToDatabase(empty.ConnectionString);
        await using var database = await OpenAsync($"{empty.ConnectionString};Port={relay.Port};Command Timeout=0");
        await new PostgresCatalog(database).SubmitAsync(Sample.Study("s", [9], [5], 1), default);
        await using var holder = new NpgsqlConnection($"{empty.ConnectionString};Pooling=false");
        await holder.OpenAsync();

        // The trigger fires once the last row has arrived, and waits there for the holder.
        await holder.Statement("""
            SELECT pg_advisory_lock(1);
            CREATE FUNCTION hold() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN PERFORM pg_advisory_xact_lock(1); RETURN NULL; END';
            CREATE TRIGGER hold AFTER INSERT ON morozov_data.realisations EXECUTE FUNCTION hold()
            """).RunAsync(default);
        var storing = StoreAsync(database);
        await Eventually.HoldsAsync(() => !_told.IsEmpty, () => "The writer does not wait.");
        relay.Silence();
        await holder.Statement("SELECT pg_advisory_unlock(1)").RunAsync(default);

        await AssertGivenUpAsync(storing);
        await StoreAsync(database);
        Assert.Equal(1, await holder.Statement("SELECT count(*) FROM results").ValueAsync<long>(default));
    }

    [Fact]
    public async Task The_transaction_of_a_suspended_command_is_ended()
    {
        await using var empty = await TestDatabase.CreateMigratedAsync();
        await using var database = await OpenAsync(empty.ConnectionString);
        await using var suspended = await database.DataSource.OpenConnectionAsync();
        await suspended.BeginLockedAsync(AdvisoryLocks.Catalog, default);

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
        await using var empty = await TestDatabase.CreateMigratedAsync();
        await using var database = await OpenAsync(empty.ConnectionString);
        await using var stranger = new NpgsqlConnection($"{empty.ConnectionString};Pooling=false;Application Name=psql");
        await stranger.OpenAsync();
        await stranger.Statement("BEGIN; LOCK morozov_data.studies").RunAsync(default);

        var error = await Assert.ThrowsAsync<NpgsqlException>(() => new PostgresCatalog(database).ListAsync(default));

        Assert.Contains($"process {stranger.ProcessID} (psql at 127.0.0.1), which has been idle", error.Message);
        await stranger.Statement("COMMIT").RunAsync(default);
    }

    // The limit only ends a hang.
    private static async Task AssertGivenUpAsync(Task work) =>
        Assert.Contains("gone silent", (await Assert.ThrowsAsync<NpgsqlException>(() => work.WaitAsync(TimeSpan.FromMinutes(2)))).Message);

    // The first scenario of an empty database has the id 1.
    private static async Task StoreAsync(Database database) => await new ResultStore(database.Requests)
        .CommitAsync([new FinishedBlock(1, new(0, [new()], null, null))], new Provenance("silo", "1"), default);

    private Task<Database> OpenAsync(string address) =>
        Database.OpenAsync(new DatabaseOptions { ConnectionString = address, Notify = _told.Enqueue, Time = new HastyTime(50) }, default);
}
