using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography;
using System.Text;
using Morozov.Storage.Catalog;
using Morozov.Storage.Connecting;
using Morozov.Storage.Migrations;
using Morozov.Storage.Tests.Support;
using Npgsql;

namespace Morozov.Storage.Tests.Connecting;

public class OpeningTests
{
    [Fact]
    public void Released_migrations_are_never_edited()
    {
        // Databases that ran a script do not run it again. To change the schema, add a script, and its line here.
        string[] released =
        [
            "0001_tables.sql 57fe2e9c2d1ea81d",
            "0002_views.sql 5d7ade0476b86359",
            "0003_probes.sql f6583f0523628301",
            "0004_cluster.sql 1b1f73d42033e994",
            "0005_curve_ends.sql 26c7a17e9d97afda",
            "0006_result_versions.sql da6ed8aec4db5f72",
            "0007_unknowns.sql 2ae793d43a668e23",
            "0008_numbers.sql d9c2348066770d4d",
            "0009_cluster_key.sql 4ab6907d2fe8ff34",
            "0011_units.sql b6cf877bc0e89b04",
            "0012_steering.sql be05c3e12c20a88e",
            "0013_time_taken.sql 63ef214d4050f9d3",
            "0014_summaries.sql bb9a4a4994e18cdd",
        ];
        static string Checksum(string name) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(Migrator.ReadScript(name))));

        Assert.Equal(released, Migrator.ScriptNames.Select(name => $"{name} {Checksum(name)[..16]}"));
    }

    [Fact]
    public async Task Several_openings_at_once_migrate_once()
    {
        await using var empty = await TestDatabase.CreateAsync();
        var url = ConnectionStrings.ToUrl(new NpgsqlConnectionStringBuilder(empty.ConnectionString));

        var opened = await Task.WhenAll(Enumerable.Range(0, 4).Select(_ => Task.Run(() => OpenAsync(url))));

        await using (var count = opened[0].DataSource.CreateCommand("SELECT count(*) FROM morozov_data.migrations"))
            Assert.Equal((long)Migrator.ScriptNames.Count, await count.ExecuteScalarAsync());
        foreach (var database in opened)
            await database.DisposeAsync();
    }

    [Fact]
    public async Task An_upgrade_rewrites_no_table_and_lets_earlier_readers_see_the_later_views()
    {
        await using var old = await TestDatabase.CreateAsync();
        var reader = $"Reader {Guid.NewGuid():N}";
        await Administrator.RunAsync(old, $"""
            {Migrator.ReadScript("0001_tables.sql")} {Migrator.ReadScript("0002_views.sql")}
            CREATE TABLE morozov_data.migrations (schemaversionsid serial, scriptname text, applied timestamp);
            INSERT INTO morozov_data.migrations (scriptname) VALUES ('0001_tables.sql'), ('0002_views.sql');
            CREATE ROLE "{reader}";
            GRANT SELECT ON results TO "{reader}";
            CREATE TABLE files_before AS SELECT oid AS id, relfilenode FROM pg_class WHERE relnamespace = 'morozov_data'::regnamespace
            """);

        await using var database = await OpenAsync(old.ConnectionString);

        await using var check = database.DataSource.CreateCommand($"""
            SELECT ARRAY[
                (SELECT bool_and(has_table_privilege('{reader}', name, 'SELECT'))
                 FROM unnest(ARRAY['probes', 'budget', 'unknowns', 'correlations']) name),
                bool_and(relfilenode = pg_relation_filenode(id))]
            FROM files_before WHERE pg_relation_filenode(id) IS NOT NULL
            """);
        var findings = Assert.IsType<bool[]>(await check.ExecuteScalarAsync());
        Assert.Equal([true, true], findings);
    }

    [Fact]
    public async Task A_migration_that_fails_leaves_nothing_and_runs_later()
    {
        await using var taken = await TestDatabase.CreateAsync();
        await Administrator.RunAsync(taken, "CREATE TABLE public.studies ()");

        Assert.Matches("\"studies\" already exists.*of its own", await RefusalAsync(taken.ConnectionString));

        await Administrator.RunAsync(taken, "DROP TABLE public.studies");
        await using var database = await OpenAsync(taken.ConnectionString);
        Assert.Empty(await new PostgresCatalog(database).ListAsync(default));

        await Administrator.RunAsync(taken, "INSERT INTO morozov_data.migrations (scriptname, applied) VALUES ('9999_future.sql', now())");
        Assert.Matches("newer release.*9999_future", await RefusalAsync(taken.ConnectionString));
    }

    [Fact]
    public async Task Each_refusal_by_the_server_names_its_cause()
    {
        await using var server = await TestDatabase.CreateAsync();
        var stranger = await Administrator.CreateLoginAsync(server, owner: false);

        Assert.Contains("refused the password", await RefusalAsync($"{stranger};Password={Administrator.Password}x"));
        Assert.Matches("'absent' at 127.0.0.1:\\d+ does not exist", await RefusalAsync($"{stranger};Database=absent"));
        Assert.Matches("too few rights.*owner of the database", await RefusalAsync(stranger));
    }

    [Fact]
    public async Task A_port_that_is_closed_or_silent_or_not_PostgreSQL_is_named()
    {
        using var socket = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
        socket.Bind(new IPEndPoint(IPAddress.Loopback, 0));
        var url = $"postgres://ann:{Administrator.Password}@{socket.LocalEndPoint}/lab?connect_timeout=";

        Assert.Contains($"'lab' at {socket.LocalEndPoint}: the connection was refused", await RefusalAsync(url + 30));

        socket.Listen();
        var asking = RefusalAsync(url + 30 + "&sslmode=disable");
        using (var client = await socket.AcceptAsync())
        {
            await client.SendAsync("HTTP/1.1 400 Bad Request\r\n\r\n"u8.ToArray());
            client.Shutdown(SocketShutdown.Send);
            Assert.Contains("that PostgreSQL is running there", await asking);
        }

        Assert.Contains("did not answer in time", await RefusalAsync(url + 1));
    }

    [Fact]
    public async Task The_kind_of_session_is_honoured_for_one_host_and_for_several()
    {
        await using var server = await TestDatabase.CreateAsync();
        var settings = new NpgsqlConnectionStringBuilder(server.ConnectionString);
        using var closed = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
        closed.Bind(new IPEndPoint(IPAddress.Loopback, 0));
        string Url(string others, string target) => $"postgres://{settings.Username}:{settings.Password}@{others}127.0.0.1:{settings.Port}"
            + $"/{settings.Database}?keepalives=1&target_session_attrs={target}";

        foreach (var others in new[] { "", $"{closed.LocalEndPoint}," })
        {
            await using var database = await OpenAsync(Url(others, "read-write"));
            await using var rows = await new PostgresCatalog(database).QueryAsync("SELECT 1", default);
            Assert.Equal(1, await rows.Rows.CountAsync());
            Assert.Contains("standby, as target_session_attrs demands", await RefusalAsync(Url(others, "standby")));
        }
    }

    [Theory]
    [InlineData(13, "UTF8", "PostgreSQL 14 or later")]
    [InlineData(14, "LATIN1", "ENCODING 'UTF8'")]
    public void An_unsuitable_server_is_refused(int major, string encoding, string expected)
    {
        var error = Assert.Throws<DatabaseException>(
            () => Database.RequireSupported(new Version(major, 2), encoding, new() { Host = "db.example" }));

        Assert.Contains(expected, error.Message, StringComparison.Ordinal);
    }

    private static Task<Database> OpenAsync(string address) =>
        Database.OpenAsync(new DatabaseOptions { ConnectionString = address }, default);

    private static async Task<string> RefusalAsync(string address)
    {
        var error = await Assert.ThrowsAsync<DatabaseException>(() => OpenAsync(address));
        Assert.DoesNotContain(Administrator.Password, error.ToString(), StringComparison.Ordinal);
        return error.Message;
    }
}
