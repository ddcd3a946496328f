using Morozov.Numerics;
using Morozov.Storage.Catalog;
using Morozov.Storage.Connecting;
using Morozov.Storage.Querying;
using Morozov.Storage.Tests.Support;
using Npgsql;

namespace Morozov.Storage.Tests.Querying;

public class ReaderLoginTests
{
    private const string Endless =
        "DO $$ BEGIN LOOP BEGIN PERFORM pg_sleep(600); EXCEPTION WHEN query_canceled THEN NULL; END; END LOOP; END $$";

    [Fact]
    public async Task Each_database_of_a_server_gets_its_own_reader_even_when_first_used_at_once()
    {
        await using var first = await TestDatabase.CreateAsync();
        await using var second = await TestDatabase.CreateAsync();
        await using var ours = await OpenAsync(await Administrator.CreateLoginAsync(first, owner: true, "CREATEROLE"));
        await using var theirs = await OpenAsync(second.ConnectionString);

        var users = await Task.WhenAll(
            new[] { ours, theirs, ours, theirs }.Select(database => Task.Run(() => ValueAsync(database, "SELECT user"))));

        Assert.Equal((users[0], users[1]), (users[2], users[3]));
        Assert.NotEqual(users[0], users[1]);
        var elsewhere = ConnectionStrings.Parse(await ReaderLogin.GetUrlAsync(ours, default));
        elsewhere.Database = new NpgsqlConnectionStringBuilder(second.ConnectionString).Database;
        await using var source = NpgsqlDataSource.Create(elsewhere);
        await using var command = source.CreateCommand("SELECT * FROM results");
        Assert.Equal(
            PostgresErrorCodes.InsufficientPrivilege, (await Assert.ThrowsAsync<PostgresException>(command.ExecuteScalarAsync)).SqlState);
    }

    [Fact]
    public async Task A_reader_that_was_altered_or_dropped_is_mended()
    {
        await using var server = await TestDatabase.CreateAsync();
        await using var database = await OpenAsync(server.ConnectionString);
        var reader = await ValueAsync(database, "SELECT user");

        foreach (var damage in new[] { $"ALTER ROLE {reader} PASSWORD 'lost'", $"DROP OWNED BY {reader}; DROP ROLE {reader}" })
        {
            await Administrator.RunAsync(server, damage);
            Assert.Equal(0L, await ValueAsync(database, "SELECT count(*) FROM results"));
        }
    }

    [Fact]
    public async Task A_user_who_may_not_create_roles_is_told_what_to_ask_for_and_that_works()
    {
        await using var server = await TestDatabase.CreateAsync();
        var owner = await Administrator.CreateLoginAsync(server, owner: true);
        await using var plain = await OpenAsync(owner);
        await new PostgresCatalog(plain).SubmitAsync(Sample.Study("alpha", [5], [5], 1), default);

        Assert.Matches(
            "CREATE ROLE.*MOROZOV_READER_DATABASE",
            (await Assert.ThrowsAsync<DatabaseException>(() => ValueAsync(plain, "SELECT 1"))).Message);

        var reader = await Administrator.CreateLoginAsync(server, owner: false);
        await using var helped = await OpenAsync(owner, reader);
        Assert.Equal("alpha", await ValueAsync(helped, "SELECT name FROM studies"));

        await using var hasty = await OpenAsync(owner, reader, seconds: 0.3);
        Assert.Contains("time limit", (await Assert.ThrowsAsync<InputException>(() => ValueAsync(hasty, Endless))).Message);

        foreach (var powerful in new[] { owner, server.ConnectionString })
        {
            await using var careless = await OpenAsync(owner, powerful);
            Assert.Contains("not safe", (await Assert.ThrowsAsync<DatabaseException>(() => ValueAsync(careless, "SELECT 1"))).Message);
        }
    }

    private static Task<Database> OpenAsync(string address, string? reader = null, double seconds = 30) => Database.OpenAsync(
        new() { ConnectionString = address, ReaderConnectionString = reader, QueryTimeLimit = TimeSpan.FromSeconds(seconds) }, default);

    private static async Task<object?> ValueAsync(Database database, string sql)
    {
        await using var rows = await new PostgresCatalog(database).QueryAsync(sql, default);
        return (await rows.Rows.SingleAsync())[0];
    }
}
