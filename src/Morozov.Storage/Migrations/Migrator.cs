using System.Runtime.CompilerServices;
using System.Runtime.ExceptionServices;
using DbUp;
using DbUp.Engine;
using DbUp.Postgresql;
using Morozov.Storage.Membership;
using Npgsql;

namespace Morozov.Storage.Migrations;

/// <summary>Brings a database to this release's schema by running the scripts of this folder that it has not seen, in order.</summary>
internal static class Migrator
{
    private const string ResourcePrefix = "Morozov.Storage.Migrations.";

    public static IReadOnlyList<string> ScriptNames { get; } =
    [
        .. typeof(Migrator).Assembly.GetManifestResourceNames()
            .Where(name => name.StartsWith(ResourcePrefix, StringComparison.Ordinal))
            .Select(name => name[ResourcePrefix.Length..])
            .Order(StringComparer.Ordinal),
    ];

    public static string ReadScript(string name)
    {
        using var reader = new StreamReader(typeof(Migrator).Assembly.GetManifestResourceStream(ResourcePrefix + name)!);
        return reader.ReadToEnd();
    }

    public static async Task EnsureCurrentAsync(Database database, NpgsqlConnection connection, CancellationToken cancellation)
    {
        if (await IsCurrentAsync(connection, cancellation))
            return;

        // The transaction only holds the lock, until the caller closes the connection: DbUp works on a connection of its own.
        await connection.BeginLockedAsync(AdvisoryLocks.Migration, cancellation);
        await using (var other = await database.Requests.OpenAsync(cancellation))
        {
            if (await IsCurrentAsync(other, cancellation))
                return;
            await MembershipStore.RequireNoSilosAsync(other, cancellation);
            await other.Statement("CREATE SCHEMA IF NOT EXISTS morozov_data").RunAsync(cancellation);
        }

        Upgrade(database.DataSource);
    }

    private static async Task<bool> IsCurrentAsync(NpgsqlConnection connection, CancellationToken cancellation)
    {
        List<string> applied;
        try
        {
            applied = await connection.Statement("SELECT scriptname FROM morozov_data.migrations")
                .RowsAsync(row => row.GetString(0), cancellation);
        }
        catch (PostgresException fault) when (fault.SqlState == PostgresErrorCodes.UndefinedTable)
        {
            return false;
        }

        if (applied.Find(name => !ScriptNames.Contains(name)) is { } unknown)
        {
            throw new DatabaseException(
                $"The database '{connection.Database}' was upgraded by a newer release of Morozov, with the migration {unknown}. "
                + "Update Morozov on this machine.");
        }

        return applied.Count == ScriptNames.Count;
    }

    // Kept apart, so that a database that is up to date does not load DbUp.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void Upgrade(NpgsqlDataSource dataSource)
    {
        var result = DeployChanges.To.PostgresqlDatabase(new PostgresqlConnectionManager(dataSource))
            .WithScripts(ScriptNames.Select(name => new SqlScript(name, $"SET LOCAL lock_timeout = '30s';\n{ReadScript(name)}")))
            .JournalToPostgresqlTable("morozov_data", "migrations")
            .WithVariablesDisabled()
            .WithTransaction()
            .WithExecutionTimeout(TimeSpan.Zero)
            .LogToNowhere()
            .Build()
            .PerformUpgrade();
        if (!result.Successful)
            ExceptionDispatchInfo.Throw(result.Error);
    }
}
