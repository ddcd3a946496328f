using System.Data;
using System.Runtime.CompilerServices;
using Morozov.Numerics;
using Morozov.Studies.Catalog;
using Npgsql;
using NpgsqlTypes;

namespace Morozov.Storage.Querying;

/// <summary>
/// One statement of a user's SQL. Its text is never inspected: it runs under the restricted login, as a single prepared statement,
/// in a read-only transaction that is never committed, on a connection of its own, watched by a <see cref="QueryGuard"/>.
/// </summary>
internal sealed class UserQuery(NpgsqlConnection connection, QueryGuard guard, TimeSpan limit) : IAsyncDisposable
{
    private const int MaxRowBytes = 64 << 20;

    // The SELECT fixes the transaction's snapshot, after which it cannot be made writable.
    private const string Begin = """
        SELECT pg_backend_pid(), set_config('statement_timeout', $1, true), set_config('search_path', 'public', true),
               set_config('TimeZone', 'UTC', true), set_config('DateStyle', 'ISO', true), set_config('extra_float_digits', '1', true),
               set_config('jit', 'off', true)
        """;

    private NpgsqlDataReader? _reader;
    private bool _finished;
    private bool _disposed;

    public static async Task<RowSet> StartAsync(Database database, string sql, CancellationToken cancellation)
    {
        if (string.IsNullOrWhiteSpace(sql) || sql.Contains('\0', StringComparison.Ordinal))
            throw new InputException("The query is empty or holds a NUL character. Try: SELECT * FROM studies");

        var limit = database.Options.QueryTimeLimit;
        var (connection, settings) = await ReaderLogin.OpenAsync(database, cancellation);
        UserQuery? query = null;
        try
        {
            await connection.Statement("BEGIN READ ONLY").RunAsync(cancellation);
            var backend = await connection.Statement(Begin, $"{(long)limit.TotalMilliseconds}ms").ValueAsync<int>(cancellation);
            query = new UserQuery(connection, new QueryGuard(database, settings, backend), limit);
            return await query.ExecuteAsync(sql, cancellation);
        }
        catch
        {
            await (query?.DisposeAsync() ?? connection.DisposeAsync());
            throw;
        }
    }

    public async ValueTask DisposeAsync()
    {
        if (_disposed)
            return;
        _disposed = true;
        try
        {
            // Closing a reader would otherwise wait for all the rest.
            if (!_finished && connection.FullState != ConnectionState.Open)
                await guard.TerminateAsync();
            await (_reader?.DisposeAsync() ?? ValueTask.CompletedTask);
        }
        catch (Exception fault) when (fault is NpgsqlException or DatabaseException)
        {
            // The backend has been ended, which is all that was wanted.
        }

        await guard.DisposeAsync();
        await connection.DisposeAsync();
    }

    private async Task<RowSet> ExecuteAsync(string sql, CancellationToken cancellation)
    {
        // With a positional parameter Npgsql sends the text as it is, instead of splitting it, and PostgreSQL refuses a second statement.
        var command = connection.Statement(sql);
        command.Parameters.Add(new NpgsqlParameter { NpgsqlDbType = NpgsqlDbType.Text, Value = DBNull.Value });
        command.AllResultTypesAreUnknown = true;

        // The guard ends the backend, but a connection that has gone silent would never hear of it.
        command.CommandTimeout = (int)limit.TotalSeconds + connection.CommandTimeout;
        try
        {
            _reader = await command.ExecuteReaderAsync(CommandBehavior.SequentialAccess, cancellation);
        }
        catch (Exception fault) when (Explain(fault, sql) is { } explained)
        {
            throw explained;
        }

        if (_reader.FieldCount == 0)
            throw new InputException("The statement gives no table. SQL here can only read, and nothing that it sets or does is kept.");
        var columns = new Column[_reader.FieldCount];
        for (var i = 0; i < columns.Length; i++)
            columns[i] = new Column(_reader.GetName(i), TextCells.KindOf(_reader.GetDataTypeOID(i)));
        return new RowSet(columns, ReadAsync(_reader, columns, cancellation), this);
    }

    private async IAsyncEnumerable<object?[]> ReadAsync(
        NpgsqlDataReader reader, Column[] columns, [EnumeratorCancellation] CancellationToken cancellation)
    {
        var last = new (string? Text, object? Cell)[columns.Length];
        while (await ReadRowAsync(reader, columns, last, cancellation) is { } row)
            yield return row;
        _finished = true;
    }

    private async ValueTask<object?[]?> ReadRowAsync(
        NpgsqlDataReader reader, Column[] columns, (string? Text, object? Cell)[] last, CancellationToken cancellation)
    {
        try
        {
            if (!await reader.ReadAsync(cancellation))
                return null;
            var row = new object?[columns.Length];
            var bytes = 0L;
            for (var i = 0; i < row.Length; i++)
            {
                if (await reader.IsDBNullAsync(i, cancellation))
                    continue;
                if ((bytes += reader.GetBytes(i, 0, null, 0, 0)) > MaxRowBytes)
                    throw new InputException($"A row of the result is larger than {MaxRowBytes >> 20} MB. Select less in each row.");

                // A scenario's settings and its grid of ε come again in every row.
                var text = await reader.GetFieldValueAsync<string>(i, cancellation);
                if (text != last[i].Text)
                    last[i] = (text, TextCells.Parse(text, columns[i].Kind));
                row[i] = last[i].Cell;
            }

            return row;
        }
        catch (Exception fault) when (Explain(fault, sql: "") is { } explained)
        {
            throw explained;
        }
    }

    private InputException? Explain(Exception fault, string sql) => fault switch
    {
        NpgsqlException when guard.Verdict is { } verdict => new InputException(verdict),
        PostgresException { SqlState: PostgresErrorCodes.QueryCanceled } => new InputException(QueryGuard.TooSlow(limit)),
        PostgresException error => new InputException(Describe(error, sql)),
        NotSupportedException => new InputException("COPY cannot be used here. Write a SELECT, and choose the format with --format."),
        _ => null,
    };

    private static string Describe(PostgresException error, string sql)
    {
        var before = sql[..Math.Clamp(error.Position - 1, 0, sql.Length)];
        var place = error.Position > 0 ? $" at line {before.Count('\n') + 1}, column {before.Length - before.LastIndexOf('\n')}" : "";
        var advice = error.SqlState switch
        {
            PostgresErrorCodes.UndefinedTable => $"The views are {string.Join(", ", ReaderLogin.ViewNames)}.",
            PostgresErrorCodes.UndefinedColumn =>
                $"{error.Hint} An axis with no column of its own is in `axes`, as in (axes -> 'disk1_x')::float8 or axes ->> 'name'; "
                .TrimStart() + "a probe is a row of the view probes.",
            PostgresErrorCodes.InsufficientPrivilege or PostgresErrorCodes.ReadOnlySqlTransaction => "SQL here can only read the views.",
            _ => error.Hint,
        };
        return $"SQL error{place}: {error.MessageText}. {advice}".TrimEnd();
    }
}
