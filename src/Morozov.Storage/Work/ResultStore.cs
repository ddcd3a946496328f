using Morozov.Numerics.Regularisation;
using Morozov.Storage.Catalog;
using Morozov.Storage.Catalog.Reading;
using Morozov.Storage.Connecting;
using Morozov.Studies.Scenarios;
using Morozov.Studies.Solving;
using Npgsql;
using NpgsqlTypes;

namespace Morozov.Storage.Work;

public sealed record FinishedBlock(long ScenarioId, RealisationBlock Block);

/// <summary>Who computed a result: the silo's address and the product's version.</summary>
/// <param name="ClockLead">How far the database's clock is ahead of that silo's.</param>
public sealed record Provenance(string Silo, string Version, TimeSpan ClockLead = default);

/// <summary>Stores blocks of results together with the progress that they make, each realisation once.</summary>
public sealed class ResultStore(ConnectionShare source)
{
    private const int MaxCollisions = 8;

    private const string AddProgress = """
        INSERT INTO morozov_data.progress AS p (scenario_id, done)
        SELECT id, range_agg(int4range(low, high)) FROM unnest($1, $2, $3) AS run(id, low, high) GROUP BY id ORDER BY id
        ON CONFLICT (scenario_id) DO UPDATE SET done = p.done + excluded.done
        """;

    // After the progress, whose lock lets the last writer of a chunk see all of it.
    private static readonly string Summarise = $"""
        count(morozov_data.summarise(id, low, high)) FROM (
            SELECT id, min(low) AS low, max(high) AS high FROM unnest($1, $2, $3) AS run(id, low, high) GROUP BY id) touched
        JOIN morozov_data.progress ON scenario_id = id WHERE upper(done) >= {Summaries.Chunk}
        """;

    private static readonly string AddToCounters = $"""
        WITH gained AS (
            SELECT link.study_id, run.status, run.warned,
                greatest(0, least(run.high, coalesce(link.replicates, study.replicates)) - run.low) AS n
            FROM unnest($1, $2, $3, $4, $5) AS run(id, low, high, status, warned)
            JOIN morozov_data.study_scenarios link ON link.scenario_id = run.id
            JOIN morozov_data.studies study ON study.id = link.study_id),
        gain AS (
            SELECT study_id, sum(n) AS n,
                {ForEachStatus((name, counter) => $"coalesce(sum(n) FILTER (WHERE status = '{name}'), 0) AS {counter}")},
                coalesce(sum(n) FILTER (WHERE warned), 0) AS warnings
            FROM gained GROUP BY study_id HAVING sum(n) > 0),
        locked AS (SELECT id FROM morozov_data.studies WHERE id IN (SELECT study_id FROM gain) ORDER BY id FOR NO KEY UPDATE)
        UPDATE morozov_data.studies s SET
            {ForEachStatus((_, counter) => $"{counter} = s.{counter} + gain.{counter}")},
            warnings = s.warnings + gain.warnings,
            state = CASE WHEN s.done + gain.n = s.total THEN 'completed' ELSE s.state END,
            finished_at = CASE WHEN s.done + gain.n = s.total THEN clock_timestamp() ELSE s.finished_at END
        FROM gain JOIN locked ON locked.id = gain.study_id WHERE s.id = gain.study_id
        """;

    /// <summary>
    /// Commits the blocks in one transaction, and returns what was new, by status. Replicates that are stored already,
    /// and scenarios that have been deleted, are passed over.
    /// </summary>
    public async Task<IReadOnlyDictionary<SolveStatus, int>> CommitAsync(
        IReadOnlyList<FinishedBlock> blocks, Provenance provenance, CancellationToken cancellation)
    {
        for (var attempt = 1; ; attempt++)
        {
            try
            {
                // The end of a COPY cannot be cancelled, so an attempt that is given up is left to time out and close its connection.
                var connection = await source.OpenAsync(cancellation);
                return await StatementWatch.RunAsync(
                    connection, 0, watched => TryCommitAsync(connection, blocks, provenance, watched).WaitAsync(watched), cancellation);
            }
            catch (PostgresException error) when (
                attempt < MaxCollisions && error.SqlState is PostgresErrorCodes.UniqueViolation or PostgresErrorCodes.DeadlockDetected)
            {
                // Another silo stored some of these meanwhile; the next attempt sees them.
            }
        }
    }

    private static string ForEachStatus(Func<string, string, string> sql) =>
        string.Join(", ", StudyRow.StatusNames.Zip(StudyRow.Counters, sql));

    private static async Task<IReadOnlyDictionary<SolveStatus, int>> TryCommitAsync(
        NpgsqlConnection connection, IReadOnlyList<FinishedBlock> blocks, Provenance provenance, CancellationToken cancellation)
    {
        await using var owned = connection;
        var stored = await LockAndReadProgressAsync(connection, blocks, provenance.Silo, cancellation);
        var runs = ResultRun.NewIn(blocks, stored);
        await ResultCopy.WriteAsync(connection, runs, provenance, cancellation);

        long[] ids = [.. runs.Select(run => run.ScenarioId)];
        int[] lows = [.. runs.Select(run => run.Range.From)];
        int[] highs = [.. runs.Select(run => run.Range.To)];
        string[] statuses = [.. runs.Select(run => run.Status.ToName())];
        long[] alive = [.. runs.Where(run => run.Status != SolveStatus.Failed).Select(run => run.ScenarioId)];
        await new NpgsqlBatch(connection) { Timeout = 0 }
            .With(AddProgress, ids, lows, highs)
            .WithEffect(Summarise, ids, lows, highs)
            .With("DELETE FROM morozov_data.deaths WHERE scenario_id = ANY($1)", alive)
            .WithClaimsReleased([.. blocks.Select(block => new Claim(provenance.Silo, block.ScenarioId, block.Block.First))])
            .With(AddToCounters, ids, lows, highs, statuses, runs.Select(run => run.HasWarning).ToArray())
            .With("COMMIT")
            .RunAsync(cancellation);
        return runs.GroupBy(run => run.Status).ToDictionary(group => group.Key, group => group.Sum(run => run.Range.Count));
    }

    private static async Task<Dictionary<long, List<ReplicateRange>>> LockAndReadProgressAsync(
        NpgsqlConnection connection, IReadOnlyList<FinishedBlock> blocks, string silo, CancellationToken cancellation)
    {
        // The name lets the cluster end this transaction if the silo freezes inside it.
        var rows = await new NpgsqlBatch(connection) { Timeout = 0 }
            .With("BEGIN")
            .WithEffect($"set_config('application_name', '{WorkSql.WriterPrefix}' || md5($1), true), {WorkSql.LookUpByIndex}", silo)
            .WithEffect("pg_advisory_xact_lock_shared($1)", AdvisoryLocks.Counters)
            .With(
                """
                SELECT s.id, coalesce(p.done, '{}') FROM morozov_data.scenarios s
                LEFT JOIN morozov_data.progress p ON p.scenario_id = s.id WHERE s.id = ANY($1)
                """,
                blocks.Select(block => block.ScenarioId).ToArray())
            .ReadAsync(row => (Id: row.GetInt64(0), Done: ReplicateRange.Of(row.GetFieldValue<NpgsqlRange<int>[]>(1))), cancellation);
        return rows.ToDictionary(row => row.Id, row => row.Done);
    }
}
