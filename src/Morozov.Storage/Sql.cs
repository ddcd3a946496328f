using Morozov.Storage.Connecting;
using Npgsql;

namespace Morozov.Storage;

/// <summary>Statements with positional parameters, under a <see cref="StatementWatch"/> in place of a time limit.</summary>
internal static class Sql
{
    public static NpgsqlCommand Statement(this NpgsqlConnection connection, string sql, params IEnumerable<object?> values)
    {
        var command = new NpgsqlCommand(sql, connection);
        if (DatabaseLink.IsOfPool(connection))
            command.CommandTimeout = 0;
        foreach (var value in values)
            command.Parameters.Add(new NpgsqlParameter { Value = value ?? DBNull.Value });
        return command;
    }

    public static async Task<int> RunAsync(this NpgsqlCommand command, CancellationToken cancellation)
    {
        await using (command)
            return await command.WatchAsync(command.ExecuteNonQueryAsync, cancellation);
    }

    /// <summary>The first cell, or the default if it is null or there is no row.</summary>
    public static async Task<T?> ValueAsync<T>(this NpgsqlCommand command, CancellationToken cancellation)
    {
        var values = await command.RowsAsync(row => row.IsDBNull(0) ? default : row.GetFieldValue<T>(0), cancellation);
        return values.FirstOrDefault();
    }

    public static async Task<List<T>> RowsAsync<T>(
        this NpgsqlCommand command, Func<NpgsqlDataReader, T> read, CancellationToken cancellation)
    {
        await using (command)
            return await command.WatchAsync(ReadAllAsync, cancellation);

        async Task<List<T>> ReadAllAsync(CancellationToken watched)
        {
            await using var reader = await command.ExecuteReaderAsync(watched);
            var rows = new List<T>();
            while (await reader.ReadAsync(watched))
                rows.Add(read(reader));
            return rows;
        }
    }

    public static Task<T> WatchAsync<T>(this NpgsqlCommand command, Func<CancellationToken, Task<T>> run, CancellationToken cancellation) =>
        StatementWatch.RunAsync(command.Connection!, StatementWatch.BytesOf(command.Parameters), run, cancellation);

    public static T? NumberOrNull<T>(this NpgsqlDataReader row, int column) where T : struct =>
        row.IsDBNull(column) ? null : row.GetFieldValue<T>(column);

    public static string? TextOrNull(this NpgsqlDataReader row, int column) => row.IsDBNull(column) ? null : row.GetString(column);

    /// <summary>Text as a constant, for a piece of SQL that is built before its statement's parameters are known.</summary>
    public static string Literal(string text) =>
        $"E'{text.Replace(@"\", @"\\", StringComparison.Ordinal).Replace("'", "''", StringComparison.Ordinal)}'::text";

    /// <summary>
    /// Begins a transaction that holds an advisory lock, exclusively. Closing the connection rolls it back. Npgsql's own transactions
    /// send BEGIN ahead of the next statement, which the watch then cannot break off.
    /// </summary>
    public static Task BeginLockedAsync(this NpgsqlConnection connection, long key, CancellationToken cancellation) =>
        connection.Statement($"BEGIN; SELECT pg_advisory_xact_lock({key})").RunAsync(cancellation);

    public static Task CommitAsync(this NpgsqlConnection connection, CancellationToken cancellation) =>
        connection.Statement("COMMIT").RunAsync(cancellation);

    /// <summary>Holds up every writer until the transaction ends, which the server sees to if this process is suspended.</summary>
    public static Task LockCountersAsync(this NpgsqlConnection connection, CancellationToken cancellation) => connection.Statement(
        """
        SELECT set_config('idle_in_transaction_session_timeout', '15s', true), set_config('jit', 'off', true), pg_advisory_xact_lock($1)
        """,
        AdvisoryLocks.Counters).RunAsync(cancellation);
}
