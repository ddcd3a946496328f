using Npgsql;

namespace Morozov.EndToEnd.Tests;

/// <summary>Looks at a workspace's database as another client of it would.</summary>
internal static class StoredResults
{
    /// <summary>Every number of every realisation, hashed in order, with their count. It leaves out who computed them and when.</summary>
    public const string Fingerprint = """
        SELECT count(*) || ' ' || md5(string_agg(md5((scenario, replicate, status, delta, epsilon, discrepancy, data_norm, perp_norm,
            error_h1, error_obs, integral_solution, curve_discrepancy, curve_error)::text), '' ORDER BY scenario, replicate)) AS fingerprint
        FROM results
        """;

    public static async Task<T> SqlAsync<T>(this Workspace workspace, string sql)
    {
        await using var connection = await ConnectAsync(workspace);
        await using var command = new NpgsqlCommand(sql, connection);
        return (T)(await command.ExecuteScalarAsync())!;
    }

    /// <summary>Waits until a query gives true. The schema need not exist yet.</summary>
    public static async Task WaitUntilAsync(this Workspace workspace, string condition)
    {
        // One connection for all the looks: a new one costs the server many times what the query does.
        await using var connection = await ConnectAsync(workspace);
        await using var command = new NpgsqlCommand($"SELECT coalesce(({condition}), false)", connection);
        await Eventually.HoldsAsync(
            async () =>
            {
                try
                {
                    return await command.ExecuteScalarAsync() is true;
                }
                catch (PostgresException error) when (error.SqlState == PostgresErrorCodes.UndefinedTable)
                {
                    return false;
                }
            },
            () => $"Still not so: {condition}");
    }

    private static async Task<NpgsqlConnection> ConnectAsync(Workspace workspace)
    {
        var connection = new NpgsqlConnection($"{workspace.Database.ConnectionString};Pooling=false;Command Timeout=120");
        await connection.OpenAsync();
        return connection;
    }
}
