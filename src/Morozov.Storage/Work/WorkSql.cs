using Morozov.Storage.Connecting;
using Npgsql;

namespace Morozov.Storage.Work;

/// <summary>A silo's hold on a block, which is named by its scenario and its first replicate.</summary>
public readonly record struct Claim(string Silo, long ScenarioId, int First);

/// <summary>SQL that the silos' stores share.</summary>
internal static class WorkSql
{
    /// <summary>Starts the application name of a transaction that stores results; the MD5 of its silo's address follows.</summary>
    public const string WriterPrefix = "morozov writer ";

    /// <summary>
    /// Select-list items that keep a transaction to index look-ups. These tables grow a thousandfold between two runs of
    /// ANALYZE, and a plan that scans one of them for every batch makes a long study quadratic.
    /// </summary>
    public const string LookUpByIndex = """
        set_config('enable_seqscan', 'off', true), set_config('enable_hashjoin', 'off', true),
        set_config('enable_mergejoin', 'off', true), set_config('enable_material', 'off', true), set_config('jit', 'off', true)
        """;

    private const string Effect = "effect";

    /// <summary>Appends a statement. A batch is sent whole and is one transaction, so a frozen sender holds no lock.</summary>
    public static NpgsqlBatch With(this NpgsqlBatch batch, string sql, params ReadOnlySpan<object> parameters)
    {
        var command = new NpgsqlBatchCommand(sql);
        foreach (var parameter in parameters)
            command.Parameters.Add(new NpgsqlParameter { Value = parameter });
        batch.BatchCommands.Add(command);
        return batch;
    }

    /// <summary>Appends function calls whose values are of no interest.</summary>
    public static NpgsqlBatch WithEffect(this NpgsqlBatch batch, string calls, params ReadOnlySpan<object> parameters) =>
        batch.With($"SELECT NULL AS {Effect}, {calls}", parameters);

    public static NpgsqlBatch WithClaimsReleased(this NpgsqlBatch batch, IReadOnlyList<Claim> claims) => batch.With(
        """
        DELETE FROM morozov_data.claims c USING unnest($1, $2, $3) AS block(silo, id, first)
        WHERE c.silo = block.silo AND c.scenario_id = block.id AND c.first_replicate = block.first
        """,
        Columns(claims));

    /// <summary>The silos, the scenarios and the first replicates, as three parameters.</summary>
    public static object[] Columns(IReadOnlyList<Claim> claims) =>
    [
        claims.Select(claim => claim.Silo).ToArray(), claims.Select(claim => claim.ScenarioId).ToArray(),
        claims.Select(claim => claim.First).ToArray(),
    ];

    /// <summary>Runs a batch on a connection of the pool, under a <see cref="StatementWatch"/>.</summary>
    public static async Task<List<T>> ReadAsync<T>(
        this NpgsqlBatch batch, ConnectionShare source, Func<NpgsqlDataReader, T> read, CancellationToken cancellation)
    {
        await using var connection = await source.OpenAsync(cancellation);
        (batch.Connection, batch.Timeout) = (connection, 0);
        var bytes = StatementWatch.BytesOf(batch.BatchCommands.SelectMany<NpgsqlBatchCommand, NpgsqlParameter>(one => one.Parameters));
        return await StatementWatch.RunAsync(connection, bytes, watched => batch.ReadAsync(read, watched), cancellation);
    }

    public static Task RunAsync(this NpgsqlBatch batch, ConnectionShare source, CancellationToken cancellation) =>
        batch.ReadAsync(source, _ => 0, cancellation);

    /// <summary>Runs and disposes a batch, and reads the rows of the statement that is not an effect.</summary>
    public static async Task<List<T>> ReadAsync<T>(this NpgsqlBatch batch, Func<NpgsqlDataReader, T> read, CancellationToken cancellation)
    {
        await using (batch)
        {
            var rows = new List<T>();
            await using var reader = await batch.ExecuteReaderAsync(cancellation);
            do
            {
                while (reader.FieldCount > 0 && reader.GetName(0) != Effect && await reader.ReadAsync(cancellation))
                    rows.Add(read(reader));
            }
            while (await reader.NextResultAsync(cancellation));
            return rows;
        }
    }

    public static async Task RunAsync(this NpgsqlBatch batch, CancellationToken cancellation)
    {
        await using (batch)
            await batch.ExecuteNonQueryAsync(cancellation);
    }
}
