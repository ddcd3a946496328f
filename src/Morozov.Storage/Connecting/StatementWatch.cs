using Morozov.Storage.Work;
using Npgsql;

namespace Morozov.Storage.Connecting;

/// <summary>
/// Bounds the wait for a statement without bounding its work, since deleting a large study rightly takes minutes. While the answer
/// is outstanding, a new connection asks the server what the backend is doing. If it waits for us, the connection has gone silent.
/// If it waits for the transaction of a suspended Morozov, that transaction is ended.
/// </summary>
internal sealed class StatementWatch
{
    private const int LooksForSilence = 2;

    // A silo sends its results again, so ending its transaction costs nothing. A command would fail, and gets longer.
    private const int LooksForWriter = 2;
    private const int LooksForCommand = 6;
    private const int LooksForStranger = 48;

    private const int LookSeconds = 5;

    // The server shows nothing of a statement until all of it has arrived.
    private const int SlowestBytesPerLook = 100_000;

    // The migration's lock is held by a connection that is idle while another does the work.
    private static readonly string Inspect = $"""
        WITH RECURSIVE chain (pid) AS (SELECT $1 UNION SELECT unnest(pg_blocking_pids(pid)) FROM chain)
        SELECT pid, coalesce(a.wait_event, ''), concat(a.state_change, ' ', copy.bytes_processed), coalesce(a.application_name, ''),
               coalesce(host(a.client_addr), 'this server'), a.usename IS NOT DISTINCT FROM session_user,
               EXISTS (SELECT FROM pg_locks l WHERE l.pid = a.pid AND l.locktype = 'advisory' AND l.granted
                       AND l.classid = {AdvisoryLocks.Class} AND l.objid <> {unchecked((uint)AdvisoryLocks.Migration)})
        FROM chain JOIN pg_stat_activity a USING (pid) LEFT JOIN pg_stat_progress_copy copy USING (pid)
        WHERE pid <> $1 OR a.backend_start <= $2
        """;

    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(2.5);

    private readonly Backend _backend;
    private readonly long _looksForSilence;
    private Dictionary<int, (string Progress, int Looks)> _stalled = [];
    private int _looksUnseen;
    private bool _told;
    private volatile string? _verdict;

    private StatementWatch(Backend backend, long bytesSent) =>
        (_backend, _looksForSilence) = (backend, LooksForSilence + (bytesSent / SlowestBytesPerLook));

    public static async Task<T> RunAsync<T>(
        NpgsqlConnection connection, long bytesSent, Func<CancellationToken, Task<T>> run, CancellationToken cancellation)
    {
        if (DatabaseLink.BackendOf(connection) is not { } backend)
            return await run(cancellation);

        using var watched = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        var work = run(watched.Token);
        if (await new StatementWatch(backend, bytesSent).JudgeAsync(work) is not { } verdict)
            return await work;

        // What silenced this connection has most likely silenced the idle ones too.
        backend.Link.Pool.Clear();
        await watched.CancelAsync();
        await ((Task)work).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        throw verdict;
    }

    /// <summary>A generous estimate of what the parameters take on the wire.</summary>
    public static long BytesOf(IEnumerable<NpgsqlParameter> parameters) => parameters.Sum(parameter => parameter.Value switch
    {
        byte[] bytes => bytes.LongLength,
        string text => text.Length,
        string[] texts => texts.Sum(text => 4L + (text?.Length ?? 0)),
        Array array => 12 * array.LongLength,
        _ => 0,
    });

    /// <summary>Null once the work has ended by itself.</summary>
    private async Task<NpgsqlException?> JudgeAsync(Task work)
    {
        while (true)
        {
            await work.WaitAsync(Interval, _backend.Link.Time).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            if (work.IsCompleted)
                return null;
            var look = LookAsync(work);
            await Task.WhenAny(work, look);
            if (_verdict is not null && !work.IsCompletedSuccessfully)
                return new NpgsqlException(_verdict, new TimeoutException());
        }
    }

    private async Task LookAsync(Task work)
    {
        const string Silent = "The connection has gone silent";
        await _backend.Link.Spare.WaitAsync();
        try
        {
            if (work.IsCompleted)
                return;
            await using var connection = await _backend.Link.OpenUnpooledAsync(CancellationToken.None);

            // Other watches wait for their turn, so this look must not hang for long.
            var seen = await new NpgsqlBatch(connection) { Timeout = LookSeconds }.With(Inspect, _backend.ProcessId, _backend.SeenAt)
                .ReadAsync(Sighting.Read, CancellationToken.None);
            _stalled = seen.Where(backend => backend.MayBeStalled).ToDictionary(backend => backend.ProcessId, Count);

            var own = seen.Find(backend => backend.ProcessId == _backend.ProcessId);
            _looksUnseen = own is null ? _looksUnseen + 1 : 0;
            _verdict = _looksUnseen >= LooksForSilence || (own?.Wait == "ClientRead" && LooksStalled(own) >= _looksForSilence)
                ? Silent
                : await DealWithAsync(seen.FindAll(backend => backend != own && backend.Wait != "advisory"), connection);

            // The server might not notice for hours that we have gone, and would keep our locks.
            if (_verdict is not null && own is not null && !work.IsCompleted)
                await EndAsync(own, connection);
        }
        catch (PostgresException)
        {
            // The server is there, but has no connection to spare, for example.
        }
        catch (Exception fault) when (ConnectionFaults.Covers(fault))
        {
            if (++_looksUnseen >= LooksForSilence)
                _verdict = $"{Silent}, and no new one can be made";
        }
        finally
        {
            _backend.Link.Spare.Release();
        }
    }

    /// <summary>Returns the reason to give up, if there is one.</summary>
    private async Task<string?> DealWithAsync(List<Sighting> blockers, NpgsqlConnection connection)
    {
        foreach (var blocker in blockers)
        {
            if (!_told)
                _backend.Link.Notify?.Invoke($"Waiting for a lock in the database, which {blocker} holds.");
            _told = true;

            var looks = LooksStalled(blocker);
            if (looks >= LooksForStranger)
                return $"A lock is held by {blocker}, which has been idle for minutes. Resume or end that program";
            var isWriter = blocker.Application.StartsWith(WorkSql.WriterPrefix, StringComparison.Ordinal);
            if (blocker is { IsVisible: true, HoldsOurLock: true } && looks >= (isWriter ? LooksForWriter : LooksForCommand))
            {
                await EndAsync(blocker, connection);
                _backend.Link.Notify?.Invoke($"Ended the transaction of {blocker}, whose program is suspended or cut off.");
            }
        }

        return null;
    }

    private static Task EndAsync(Sighting backend, NpgsqlConnection connection) =>
        new NpgsqlBatch(connection) { Timeout = LookSeconds }.WithEffect("pg_terminate_backend($1)", backend.ProcessId)
            .RunAsync(CancellationToken.None);

    private (string Progress, int Looks) Count(Sighting backend) =>
        (backend.Progress, _stalled.TryGetValue(backend.ProcessId, out var was) && was.Progress == backend.Progress ? was.Looks + 1 : 1);

    private int LooksStalled(Sighting backend) => _stalled.GetValueOrDefault(backend.ProcessId).Looks;

    /// <param name="Progress">Changes with every statement, and with the data of a COPY.</param>
    /// <param name="IsVisible">PostgreSQL shows what a backend does only to the same user.</param>
    private sealed record Sighting(
        int ProcessId, string Wait, string Progress, string Application, string Client, bool IsVisible, bool HoldsOurLock)
    {
        public bool MayBeStalled => Wait is "ClientRead" or "ClientWrite" || !IsVisible;

        public static Sighting Read(NpgsqlDataReader row) => new(
            row.GetInt32(0), row.GetString(1), row.GetString(2), row.GetString(3), row.GetString(4), row.GetBoolean(5), row.GetBoolean(6));

        public override string ToString() =>
            $"PostgreSQL's process {ProcessId} ({Application.Split(' ')[0]}{(IsVisible ? $" at {Client}" : "")})";
    }
}
