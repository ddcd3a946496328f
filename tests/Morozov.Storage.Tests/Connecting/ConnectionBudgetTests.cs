using System.Collections.Concurrent;
using Morozov.Storage.Catalog;
using Morozov.Storage.Connecting;
using Morozov.Storage.Tests.Support;
using Morozov.Storage.Work;
using Npgsql;

namespace Morozov.Storage.Tests.Connecting;

public sealed class ConnectionBudgetTests
{
    private readonly ConcurrentQueue<string> _told = [];

    [Fact]
    public async Task Forty_requests_share_four_connections_and_leave_the_silo_its_own()
    {
        await using var empty = await TestDatabase.CreateMigratedAsync();
        await using var database = await OpenAsync(empty.ConnectionString);
        await using var holder = await ConnectAsync(empty.ConnectionString);
        await holder.Statement("SELECT pg_advisory_lock(1)").RunAsync(default);

        var requests = Enumerable.Range(0, 40).Select(async _ =>
        {
            await using var connection = await database.Requests.OpenAsync(default);
            return await connection.Statement("SELECT pg_backend_pid() FROM pg_advisory_xact_lock_shared(1)").ValueAsync<int>(default);
        }).ToList();
        const string Waiting = """
            SELECT count(*) FROM pg_locks JOIN pg_database ON oid = database WHERE NOT granted AND datname = current_database()
            """;
        await Eventually.HoldsAsync(async () => await holder.Statement(Waiting).ValueAsync<long>(default) >= 4, () => "Too few wait.");
        Assert.Empty(await new WorkStore(database.QueueForSilo(workers: 1)).ListRunningAsync(1, default));
        Assert.Equal(4, await holder.Statement(Waiting).ValueAsync<long>(default));
        await holder.Statement("SELECT pg_advisory_unlock(1)").RunAsync(default);

        // The silo's connection has gone back to the same pool.
        Assert.InRange((await Task.WhenAll(requests)).Distinct().Count(), 4, 5);
    }

    [Fact]
    public async Task Rows_that_were_read_are_disposed_of_without_touching_their_connections_next_user()
    {
        await using var empty = await TestDatabase.CreateMigratedAsync();
        await using var database = await OpenAsync(empty.ConnectionString);
        var catalog = new PostgresCatalog(database);
        await catalog.SubmitAsync(Sample.Study("s", [9], [5], 1), default);
        database.DataSource.Clear();
        var results = await catalog.ReadResultsAsync("s", new(), default);
        await results.Rows.ToListAsync();

        await using var next = await database.Requests.OpenAsync(default);
        await using var reader = await next.Statement("SELECT generate_series(1, 3)").ExecuteReaderAsync();
        await results.DisposeAsync();

        Assert.True(await reader.ReadAsync());
        Assert.Equal(1, reader.GetInt32(0));
    }

    [Fact]
    public async Task A_place_comes_back_from_a_broken_connection_a_caller_that_left_and_rows_that_were_read()
    {
        await using var empty = await TestDatabase.CreateMigratedAsync();
        await using var database = await OpenAsync(empty.ConnectionString);
        var catalog = new PostgresCatalog(database);
        await catalog.SubmitAsync(Sample.Study("s", [9], [5], 1), default);

        await using (var broken = await database.Requests.OpenAsync(default))
        {
            var ending = broken.Statement("SELECT pg_terminate_backend(pg_backend_pid())");
            await Assert.ThrowsAnyAsync<NpgsqlException>(() => ending.RunAsync(default));
        }

        await using var results = await catalog.ReadResultsAsync("s", new(), default);
        Assert.Empty(await results.Rows.ToListAsync());

        var all = await Task.WhenAll(Enumerable.Range(0, 4).Select(_ => database.Requests.OpenAsync(default).AsTask()));
        using var leaving = new CancellationTokenSource(100);
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => catalog.ListAsync(leaving.Token));
        await all[0].DisposeAsync();
        Assert.Single(await catalog.ListAsync(default));
        Array.ForEach(all, connection => connection.Dispose());
    }

    [Theory]
    [InlineData("")]
    [InlineData(";Host=127.0.0.1,localhost;Host Recheck Seconds=1")]
    public async Task A_full_server_is_named_and_waited_for(string hosts)
    {
        await using var empty = await TestDatabase.CreateAsync();
        var login = await Administrator.CreateLoginAsync(empty, owner: true, "CONNECTION LIMIT 2");
        await using NpgsqlConnection first = await ConnectAsync(login), second = await ConnectAsync(login);

        var opening = OpenAsync(login + hosts);
        await Eventually.HoldsAsync(() => !_told.IsEmpty || opening.IsCompleted, () => "Nothing is said.");
        await Task.WhenAll(first.CloseAsync(), second.CloseAsync());

        await using var database = await opening;
        Assert.Empty(await new PostgresCatalog(database).ListAsync(default));
        Assert.Matches(@"has no free connection \(too many connections for role .*\)\. Waiting for one\.$", Assert.Single(_told));
    }

    [Fact]
    public async Task A_server_that_stays_full_is_given_up_with_the_remedy()
    {
        await using var empty = await TestDatabase.CreateAsync();
        var time = new HastyTime();

        var opening = OpenAsync(await Administrator.CreateLoginAsync(empty, owner: true, "CONNECTION LIMIT 0"), time);
        await Eventually.HoldsAsync(() => !_told.IsEmpty || opening.IsCompleted, () => "Nothing is said.");
        time.Advance(TimeSpan.FromMinutes(2));

        var error = await Assert.ThrowsAsync<DatabaseBusyException>(() => opening);
        Assert.Matches("has no free connection .* raise max_connections", error.Message);
    }

    private static Task<NpgsqlConnection> ConnectAsync(string address) => DatabaseLink.OpenAsync($"{address};Pooling=false", default);

    private Task<Database> OpenAsync(string address, TimeProvider? time = null) => Database.OpenAsync(
        new DatabaseOptions { ConnectionString = address, Notify = _told.Enqueue, Time = time ?? TimeProvider.System }, default);
}
