using Morozov.Storage.Migrations;
using Npgsql;

namespace Morozov.Storage.Tests.Connecting;

/// <summary>A silo of release 0.1.0 is played by the statements that it sends.</summary>
public class EarlierReleaseTests
{
    private const string Join = """
        INSERT INTO morozov_data.silos (address, name, host, status, suspicions, started_at, alive_at, etag, reported_at)
        VALUES ($1, 'old', 'node7', 'Active', '{}', now(), now(), 0, now() + interval '1 hour')
        """;

    private const string Lock = "SELECT pg_advisory_lock_shared(('x' || left(md5($1), 15))::bit(60)::bigint)";
    private const string Address = "127.0.0.1:11111@1";

    [Fact]
    public async Task Its_silos_keep_the_database_from_being_upgraded_and_are_refused_once_it_is()
    {
        await using var released = await TestDatabase.CreateAsync();
        await using var silo = new NpgsqlConnection($"{released.ConnectionString};Pooling=false");
        await silo.OpenAsync();
        foreach (var script in Migrator.ScriptNames.Take(2))
            await silo.Statement(Migrator.ReadScript(script)).RunAsync(default);
        await silo.Statement(
            "CREATE TABLE morozov_data.migrations AS SELECT unnest('{0001_tables.sql,0002_views.sql}'::text[]) scriptname, now() applied")
            .RunAsync(default);
        await silo.Statement(Lock, Address).RunAsync(default);
        await silo.Statement(Join, Address).RunAsync(default);
        var options = new DatabaseOptions { ConnectionString = released.ConnectionString };

        var refusal = await Assert.ThrowsAsync<DatabaseException>(() => Database.OpenAsync(options, default));

        Assert.Matches(@"earlier release.*node7 \(127.0.0.1:11111\).*Stop them", refusal.Message);
        Assert.Equal(2, await silo.Statement("SELECT count(*) FROM morozov_data.migrations").ValueAsync<long>(default));

        // It is suspended, the database is upgraded, and it wakes.
        await silo.Statement("UPDATE morozov_data.silos SET reported_at = now() - interval '1 minute'").RunAsync(default);
        await using var upgraded = await Database.OpenAsync(options, default);

        foreach (var sql in new[] { "UPDATE morozov_data.silos SET reported_at = now() WHERE address = $1", Join })
        {
            var error = await Assert.ThrowsAsync<PostgresException>(() => silo.Statement(sql, "127.0.0.1:11111@2").RunAsync(default));
            Assert.Contains("upgraded by a newer release", error.MessageText);
        }

        // Each of its commits of results holds this statement, so it can store nothing that it has misread.
        await Assert.ThrowsAsync<PostgresException>(() => silo.Statement("DELETE FROM morozov_data.strikes").RunAsync(default));
    }
}
