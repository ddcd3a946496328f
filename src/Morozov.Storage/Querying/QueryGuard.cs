using System.Diagnostics;
using System.Globalization;
using Morozov.Storage.Connecting;
using Npgsql;

namespace Morozov.Storage.Querying;

/// <summary>
/// Watches a user's query from another connection, and ends its backend at the time limit or as soon as it holds what others could
/// wait for. A query can catch the error of statement_timeout, but not this.
/// </summary>
internal sealed class QueryGuard : IAsyncDisposable
{
    // A transaction has an id only once it writes, as the large-object functions of older releases do even when it is read-only.
    private const string HoldsLocks = "SELECT EXISTS (SELECT FROM pg_locks WHERE pid = $1 AND locktype IN ('advisory', 'transactionid'))";

    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(200);

    private readonly Database _database;
    private readonly NpgsqlConnectionStringBuilder _reader;
    private readonly int _backend;
    private readonly CancellationTokenSource _done = new();
    private readonly Task _watching;

    public QueryGuard(Database database, NpgsqlConnectionStringBuilder reader, int backend)
    {
        _database = database;
        _reader = reader;
        _backend = backend;
        _watching = WatchAsync(_done.Token);
    }

    /// <summary>Why the query was ended, if it was.</summary>
    public string? Verdict { get; private set; }

    public static string TooSlow(TimeSpan limit) => string.Create(
        CultureInfo.InvariantCulture,
        $"The query was stopped at its time limit of {limit.TotalSeconds} s. Narrow it, or use `morozov export` for whole studies.");

    public async Task TerminateAsync()
    {
        const string Terminate = "SELECT pg_terminate_backend($1)";
        try
        {
            await using var connection = await _database.Guards.OpenAsync(CancellationToken.None);
            await connection.Statement(Terminate, _backend).RunAsync(CancellationToken.None);
        }
        catch (PostgresException refusal) when (refusal.SqlState == PostgresErrorCodes.InsufficientPrivilege)
        {
            // We are no member of a role that an administrator made, but a role may end its own backends.
            await _database.Link.Spare.WaitAsync();
            try
            {
                await using var peer = await DatabaseLink.OpenAsync(_reader.ConnectionString, CancellationToken.None);
                await peer.Statement(Terminate, _backend).RunAsync(CancellationToken.None);
            }
            finally
            {
                _database.Link.Spare.Release();
            }
        }
    }

    public async ValueTask DisposeAsync()
    {
        await _done.CancelAsync();
        await _watching.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        _done.Dispose();
    }

    private async Task WatchAsync(CancellationToken done)
    {
        var clock = Stopwatch.StartNew();
        var limit = _database.Options.QueryTimeLimit;
        while (true)
        {
            await Task.Delay(Interval, done);
            try
            {
                if (clock.Elapsed >= limit)
                    Verdict ??= TooSlow(limit);
                else if (await HoldsLocksAsync())
                    Verdict ??= "The query was stopped, because it took a lock or began to write. SQL here can only read.";
                if (Verdict is null)
                    continue;
                await TerminateAsync();
                return;
            }
            catch (Exception fault) when (fault is NpgsqlException or DatabaseException)
            {
                // The server may be out of connections for a moment; the query must still be ended.
            }
        }
    }

    private async Task<bool> HoldsLocksAsync()
    {
        await using var connection = await _database.Guards.OpenAsync(CancellationToken.None);
        return await connection.Statement(HoldsLocks, _backend).ValueAsync<bool>(CancellationToken.None);
    }
}
