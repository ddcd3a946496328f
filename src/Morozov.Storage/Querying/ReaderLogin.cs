using Morozov.Numerics;
using Morozov.Storage.Connecting;
using Npgsql;

namespace Morozov.Storage.Querying;

/// <summary>The login that can only read the views. It is created on first use, so all else works without that right.</summary>
public static class ReaderLogin
{
    internal static readonly string[] ViewNames =
        ["results", "curves", "probes", "budget", "unknowns", "correlations", "scenario_summaries", "trials", "studies", "silos"];

    private static readonly string Views = string.Join(", ", ViewNames.Select(view => $"public.{view}"));

    // A protocol violation, which is how PgBouncer reports a login that it does not know.
    private const string Unknown = PostgresErrorCodes.ProtocolViolation;

    // Roles belong to the whole server, so the name is random, and a dump restored elsewhere lacks its role. The password is made
    // on the server, to stay out of its log of statements. Membership lets our user end the reader's queries.
    private const string CreateOrMend = """
        DO $$
        DECLARE
            login morozov_data.reader_login;
        BEGIN
            INSERT INTO morozov_data.reader_login (name, password)
            VALUES ('morozov_reader_' || left(md5(gen_random_uuid()::text), 12), replace(gen_random_uuid()::text, '-', ''))
            ON CONFLICT DO NOTHING;
            SELECT * INTO login FROM morozov_data.reader_login;
            IF to_regrole(login.name) IS NULL THEN
                EXECUTE format('CREATE ROLE %I NOINHERIT', login.name);
                EXECUTE format('GRANT %I TO %I', login.name, current_user);
            END IF;
            EXECUTE format('ALTER ROLE %I LOGIN PASSWORD %L', login.name, login.password);
            EXECUTE format('ALTER ROLE %I SET default_transaction_read_only = on', login.name);
            EXECUTE format('GRANT CONNECT ON DATABASE %I TO %I', current_database(), login.name);
            IF current_setting('is_superuser')::boolean THEN
                EXECUTE format('ALTER ROLE %I SET temp_file_limit = %L', login.name, '8GB');
            END IF;
        END $$
        """;

    // Every role may call these by default, even in a read-only transaction. Only a superuser can change that, and only for a whole
    // database, so it is left alone if another application has tables here. QueryGuard covers that case.
    private const string WithdrawFunctions = """
        DO $$
        DECLARE
            routine regprocedure;
            schema_owner regrole := (SELECT nspowner FROM pg_namespace WHERE nspname = 'morozov_data');
        BEGIN
            IF NOT current_setting('is_superuser')::boolean
               OR EXISTS (SELECT FROM pg_tables WHERE schemaname !~ '^(morozov_data|information_schema|pg_.*)$') THEN
                RETURN;
            END IF;
            FOR routine IN
                SELECT oid FROM pg_proc
                WHERE pronamespace = 'pg_catalog'::regnamespace AND has_function_privilege('public', oid, 'EXECUTE')
                  AND proname ~ '^(pg_(try_)?advisory_|lo_|lowrite$|pg_(terminate|cancel)_backend$|pg_logical_emit_message$|pg_notify$)'
            LOOP
                EXECUTE format('REVOKE EXECUTE ON FUNCTION %s FROM PUBLIC', routine);
                EXECUTE format('GRANT EXECUTE ON FUNCTION %s TO pg_database_owner, %s', routine, schema_owner);
            END LOOP;
        END $$
        """;

    private static readonly string Inspect = $"""
        SELECT EXISTS (SELECT FROM pg_roles role
                       WHERE pg_has_role(role.oid, 'MEMBER')
                         AND (role.rolsuper OR role.rolcreaterole OR role.rolreplication
                              OR role.rolname ~ '^pg_(.*_server_|signal_backend)'
                              OR has_schema_privilege(role.oid, 'morozov_data', 'USAGE'))),
               CASE WHEN has_schema_privilege('public', 'USAGE')
                    THEN (SELECT bool_and(has_table_privilege(name, 'SELECT')) FROM string_to_table('{Views}', ', ') name)
                    ELSE false END
        """;

    /// <summary>The login as a URL for psql, pandas or Grafana. It holds the password.</summary>
    public static async Task<string> GetUrlAsync(Database database, CancellationToken cancellation)
    {
        var (connection, settings) = await OpenAsync(database, cancellation);
        await connection.DisposeAsync();
        return ConnectionStrings.ToUrl(settings);
    }

    /// <summary>A connection outside the pool, so that nothing a query sets or locks can outlive it.</summary>
    internal static async Task<(NpgsqlConnection Connection, NpgsqlConnectionStringBuilder Settings)> OpenAsync(
        Database database, CancellationToken cancellation)
    {
        var (connection, settings) = string.IsNullOrWhiteSpace(database.Options.ReaderConnectionString)
            ? await OpenOwnAsync(database, cancellation)
            : await ConnectAsync(database, ParseGiven(database, database.Options.ReaderConnectionString), cancellation);
        try
        {
            await VerifyAsync(database, connection, cancellation);
            return (connection, settings);
        }
        catch
        {
            await connection.DisposeAsync();
            throw;
        }
    }

    private static NpgsqlConnectionStringBuilder ParseGiven(Database database, string text)
    {
        var (given, main) = (ConnectionStrings.Parse(text), new NpgsqlConnectionStringBuilder(database.ConnectionString));
        var name = main.Database ?? main.Username;
        given.Database ??= name;
        ConnectionStrings.TakeTargetOfSingleHost(given);
        return name is null || database.Link.HasPooler || given.Database == name
            ? given
            : throw new InputException($"MOROZOV_READER_DATABASE names the database '{given.Database}', but the studies are in '{name}'.");
    }

    private static async Task<(NpgsqlConnection, NpgsqlConnectionStringBuilder)> OpenOwnAsync(
        Database database, CancellationToken cancellation)
    {
        if (await ReadStoredAsync(database, cancellation) is { } stored)
        {
            try
            {
                return await ConnectAsync(database, stored, cancellation);
            }
            catch (DatabaseException refusal) when (refusal.InnerException is PostgresException { SqlState: ['2', '8', ..] or Unknown })
            {
                // The role was dropped, or its password changed.
            }
        }

        await AdministerAsync(database, [CreateOrMend, WithdrawFunctions], cancellation);
        var login = (await ReadStoredAsync(database, cancellation))!;
        try
        {
            return await ConnectAsync(database, login, cancellation);
        }
        catch (DatabaseException refusal) when (database.Link.HasPooler && refusal.InnerException is PostgresException)
        {
            throw new DatabaseException(
                $"SQL runs under the restricted login '{login.Username}', which the pooler in front of PostgreSQL does not know. Add it "
                + "to PgBouncer's auth_file, with the password from SELECT password FROM morozov_data.reader_login; or give PgBouncer "
                + "an auth_user; or set MOROZOV_READER_DATABASE to a login with no rights of its own. Other commands do not need it.",
                refusal);
        }
    }

    private static async Task<NpgsqlConnectionStringBuilder?> ReadStoredAsync(Database database, CancellationToken cancellation)
    {
        await using var connection = await database.Requests.OpenAsync(cancellation);
        var logins = await connection.Statement("SELECT name, password, current_database()::text FROM morozov_data.reader_login").RowsAsync(
            row => new NpgsqlConnectionStringBuilder(database.ConnectionString)
            {
                Username = row.GetString(0),
                Password = row.GetString(1),
                // A pooler may know the database by another name.
                Database = database.Link.HasPooler ? connection.Database : row.GetString(2),
                Options = null,
                SearchPath = null,
            },
            cancellation);
        return logins.FirstOrDefault();
    }

    private static async Task<(NpgsqlConnection, NpgsqlConnectionStringBuilder)> ConnectAsync(
        Database database, NpgsqlConnectionStringBuilder settings, CancellationToken cancellation)
    {
        settings.Pooling = false;
        settings.ApplicationName = "morozov query";

        // To this login, every host is read-only.
        if (settings.TargetSessionAttributes == "read-write")
            settings.TargetSessionAttributes = "primary";
        try
        {
            var address = settings.ConnectionString;
            return (await database.Link.Vacancy.AwaitAsync(() => DatabaseLink.OpenAsync(address, cancellation), cancellation), settings);
        }
        catch (Exception fault) when (ConnectionFaults.Covers(fault) && fault is not DatabaseBusyException)
        {
            throw new DatabaseException(
                $"The restricted login for SQL does not work. {ConnectionFaults.Explain(fault, settings).Message} "
                + "MOROZOV_READER_DATABASE can name another login.",
                fault);
        }
    }

    private static async Task VerifyAsync(Database database, NpgsqlConnection reader, CancellationToken cancellation)
    {
        var findings = await reader.Statement(Inspect).RowsAsync(row => (row.GetBoolean(0), row.GetBoolean(1)), cancellation);
        var (powerful, seesViews) = findings[0];
        if (powerful)
        {
            throw new DatabaseException(
                $"The login '{reader.UserName}' can do more than read the views, so it is not safe for users' SQL. "
                + "Set MOROZOV_READER_DATABASE to a login with no rights of its own.");
        }

        var role = '"' + reader.UserName!.Replace("\"", "\"\"", StringComparison.Ordinal) + '"';
        string[] grants = [$"GRANT USAGE ON SCHEMA public TO {role}", $"GRANT SELECT ON {Views} TO {role}"];
        if (!seesViews)
            await AdministerAsync(database, grants, cancellation);
    }

    private static async Task AdministerAsync(Database database, string[] statements, CancellationToken cancellation)
    {
        await using var connection = await database.Requests.OpenAsync(cancellation);
        await connection.BeginLockedAsync(AdvisoryLocks.Reader, cancellation);
        try
        {
            foreach (var statement in statements)
                await connection.Statement(statement).RunAsync(cancellation);
        }
        catch (PostgresException refusal) when (refusal.SqlState == PostgresErrorCodes.InsufficientPrivilege)
        {
            // Not kept as the cause: its context quotes the statement, password and all.
            throw new DatabaseException(
                $"SQL runs under a restricted login, which user '{connection.UserName}' may not set up ({refusal.MessageText}). Ask the "
                + "administrator to run CREATE ROLE morozov_reader LOGIN PASSWORD '…', and set MOROZOV_READER_DATABASE to "
                + $"postgres://morozov_reader:…@{connection.Host}:{connection.Port}/{connection.Database}. Other commands do not need it.");
        }

        await connection.CommitAsync(cancellation);
    }
}
