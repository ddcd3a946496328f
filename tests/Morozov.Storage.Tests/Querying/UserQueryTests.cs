using Morozov.Numerics;
using Morozov.Storage.Catalog;
using Morozov.Storage.Tests.Support;
using Morozov.Studies.Catalog;

namespace Morozov.Storage.Tests.Querying;

public class UserQueryTests : CatalogTest
{
    private const string ReaderBackends = "pg_stat_activity WHERE datname = current_database() AND usename LIKE 'morozov_reader%'";

    [Fact]
    public async Task Every_type_comes_out_as_some_kind_of_cell()
    {
        (string Sql, CellKind Kind, object? Value)[] cases =
        [
            ("1::int2", CellKind.WholeNumber, 1L), ("-9223372036854775807", CellKind.WholeNumber, -long.MaxValue),
            ("1 / 3::float8", CellKind.Number, 1.0 / 3), ("1e60::numeric / 4", CellKind.Number, 2.5e59),
            ("'NaN'::numeric", CellKind.Number, double.NaN), ("true", CellKind.Flag, true),
            ("'-inf'::float4", CellKind.Number, double.NegativeInfinity), ("NULL::float8", CellKind.Number, null),
            ("'2030-01-31 12:00:00.25+02'::timestamptz", CellKind.Time, new DateTime(2030, 1, 31, 10, 0, 0, 250, DateTimeKind.Utc)),
            ("'infinity'::timestamp", CellKind.Time, null), ("'0044-03-15 BC'::timestamp", CellKind.Time, null),
            ("'[0:1][1:2]={{1,2},{3,NULL}}'::int[]", CellKind.Numbers, new[] { 1, 2, 3, double.NaN }),
            ("'{}'::float8[]", CellKind.Numbers, Array.Empty<double>()), ("'{\"a\": 1}'::jsonb", CellKind.Json, "{\"a\": 1}"),
            ("'ε; @x $1'", CellKind.Text, "ε; @x $1"), ("''", CellKind.Text, ""), ("ROW(1, 'a')", CellKind.Text, "(1,a)"),
            ("'1 month'::interval", CellKind.Text, "1 mon"), ("ARRAY['a']", CellKind.Text, "{a}"),
            ("'\\x00ff'::bytea", CellKind.Text, "\\x00ff"),
            ("pg_sleep(0)", CellKind.Text, ""), ("'results'::regclass", CellKind.Text, "results"), ("@ -2", CellKind.WholeNumber, 2L),
        ];

        await using var rows = await Catalog.QueryAsync($"SELECT {string.Join(", ", cases.Select(cell => cell.Sql))}; -- done", default);

        Assert.Equal(cases.Select(cell => cell.Kind), rows.Columns.Select(column => column.Kind));
        Assert.Equal(cases.Select(cell => cell.Value), await rows.Rows.SingleAsync());
    }

    [Fact]
    public async Task Nothing_but_reading_the_views_is_allowed()
    {
        await FinishAsync(await SubmitAsync(Sample.Study("alpha", [5], [5], 2)));
        var file = await ValueAsync<string>("SHOW hba_file");
        (string Sql, string Expected)[] cases =
        [
            ("DELETE FROM studies", "permission denied|read-only"), ("SELECT * FROM morozov_data.reader_login", "permission denied"),
            ("SELECT cluster_key FROM morozov_data.membership_version", "permission denied"),
            ("CREATE TABLE public.t ()", "read-only"), ("CREATE TEMP TABLE t ()", "read-only"), ("SELECT 1 INTO t", "read-only"),
            ("ALTER ROLE CURRENT_USER PASSWORD 'changed'", "read-only"), ("SET ROLE morozov", "permission denied"),
            ("SELECT 1; SELECT 2", "multiple commands"), ("COMMIT; CREATE TEMP TABLE t ()", "multiple commands"), ("COMMIT", "no table"),
            ("DO $$ BEGIN COMMIT; END $$", "invalid transaction termination"), ("SET statement_timeout = 0", "no table"),
            ("SELECT set_config('transaction_read_only', 'off', true)", "before any query"),
            ($"SELECT pg_read_file('{file}')", "permission denied"),
            ("COPY (SELECT 1) TO PROGRAM 'true'", "superuser|permission denied"), ("COPY (SELECT 1) TO STDOUT", "COPY cannot"),
            ("SELECT lo_create(0)", "permission denied"), ("SELECT pg_advisory_lock(1)", "permission denied"),
            ("SELECT pg_terminate_backend(pg_backend_pid())", "permission denied"), ("LOCK results", "permission denied"),
            ("SELECT rolpassword FROM pg_authid", "permission denied"), ("SELECT repeat('x', 70000000)", "larger than 64 MB"),
        ];

        foreach (var (sql, expected) in cases)
            Assert.Matches(expected, await RefusalAsync(Catalog, sql));

        Assert.Equal(2, (await RecordsAsync(Catalog.QueryAsync("SELECT * FROM results", default))).Count);
    }

    [Fact]
    public async Task An_error_has_the_message_and_the_place_from_PostgreSQL()
    {
        Assert.Matches(
            "line 2, column 3: column \"epsilom\" does not exist.*results.epsilon",
            await RefusalAsync(Catalog, "SELECT\n  epsilom FROM results"));
        Assert.Contains("(axes -> ", await RefusalAsync(Catalog, "SELECT disk1_x FROM results"), StringComparison.Ordinal);
        Assert.Contains("scenario_summaries", await RefusalAsync(Catalog, "SELECT * FROM result"), StringComparison.Ordinal);
        Assert.Contains("division by zero", await RefusalAsync(Catalog, "SELECT 1 / (5000 - n) FROM generate_series(1, 5000) n"));
        Assert.Contains("empty", await RefusalAsync(Catalog, " "), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("SELECT set_config('statement_timeout', '0', false), pg_sleep(600)")]
    [InlineData("DO $$ BEGIN LOOP BEGIN PERFORM pg_sleep(600); EXCEPTION WHEN query_canceled THEN NULL; END; END LOOP; END $$")]
    public async Task A_query_cannot_outlast_the_time_limit(string sql)
    {
        var options = new DatabaseOptions { ConnectionString = Database.ConnectionString, QueryTimeLimit = TimeSpan.FromSeconds(0.3) };
        await using var hasty = await Database.OpenAsync(options, default);

        Assert.Contains("time limit of 0.3 s", await RefusalAsync(new PostgresCatalog(hasty), sql), StringComparison.Ordinal);
        await BackendsAsync(0);
    }

    [Fact]
    public async Task Beside_another_application_functions_are_left_alone_and_the_guard_ends_a_query_that_locks()
    {
        await RunAsync("CREATE TABLE public.invoices (total numeric)");

        Assert.Contains("took a lock", await RefusalAsync(Catalog, $"SELECT pg_advisory_lock({AdvisoryLocks.Counters}), pg_sleep(600)"));
        Assert.Contains("permission denied", await RefusalAsync(Catalog, "SELECT * FROM invoices"));
        Assert.True(await ValueAsync<bool>("SELECT has_function_privilege('public', 'pg_advisory_lock(bigint)', 'EXECUTE')"));
        Assert.True((await Catalog.SubmitAsync(Sample.Study("alpha", [5], [5], 2), default)).Study.IsActive);
    }

    [Fact]
    public async Task Abandoning_or_cancelling_a_query_ends_its_backend()
    {
        await using (var rows = await Catalog.QueryAsync("SELECT generate_series(1, 1e15::bigint)", default))
            Assert.Equal(1L, (await rows.Rows.FirstAsync())[0]);
        await BackendsAsync(0);

        using var interrupt = new CancellationTokenSource();
        var sleeping = Catalog.QueryAsync("SELECT pg_sleep(600)", interrupt.Token);
        await BackendsAsync(1, "wait_event = 'PgSleep'");
        await interrupt.CancelAsync();

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => sleeping);
        await BackendsAsync(0);
    }

    private Task BackendsAsync(int count, string condition = "true") => Eventually.HoldsAsync(
        async () => await CountAsync($"{ReaderBackends} AND {condition}") == count, () => $"The reader never had {count} backends.");

    private static async Task<string> RefusalAsync(PostgresCatalog catalog, string sql) =>
        (await Assert.ThrowsAsync<InputException>(() => RecordsAsync(catalog.QueryAsync(sql, default)))).Message;
}
