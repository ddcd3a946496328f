using Morozov.Storage.Catalog;
using Morozov.Storage.Catalog.Writing;
using Morozov.Storage.Work;
using Morozov.Studies;
using Morozov.Studies.Steering;
using Npgsql;

namespace Morozov.Storage.Steering;

/// <summary>Stores a step in one transaction, unless the study has moved on since its results were read.</summary>
internal static class StepWriter
{
    // A silo that freezes must not keep the lock.
    private static readonly string Begin =
        $"BEGIN; SET LOCAL idle_in_transaction_session_timeout = '15s'; SELECT pg_advisory_xact_lock({AdvisoryLocks.Catalog})";

    private const string IsCurrent = """
        SELECT scenarios FROM morozov_data.studies WHERE id = $1 AND generation = $2 AND steps = $3 AND state = 'running' FOR NO KEY UPDATE
        """;

    // Other studies may have stored some of the replicates that a scenario gains or loses. Only those are counted.
    private static readonly string SetReplicates = $"""
        WITH change AS (
            SELECT member.position, member.scenario_id, member.replicates AS had, wanted.replicates AS has
            FROM unnest($2, $3) AS wanted (hash, replicates)
            JOIN morozov_data.scenarios USING (hash)
            JOIN morozov_data.study_scenarios member ON member.scenario_id = scenarios.id AND member.study_id = $1
        ), members AS (
            UPDATE morozov_data.study_scenarios member SET replicates = has
            FROM change WHERE member.study_id = $1 AND member.position = change.position
        ), counted AS (
            SELECT CASE WHEN has > had THEN 1 ELSE -1 END AS sign, status, warning
            FROM change CROSS JOIN LATERAL (
                SELECT status, warning FROM morozov_data.realisations
                WHERE scenario_id = change.scenario_id AND replicate >= least(had, has) AND replicate < greatest(had, has) OFFSET 0) stored
        )
        UPDATE morozov_data.studies
        SET ({string.Join(", ", StudyRow.Counters)}, warnings) = (
                SELECT {string.Join(", ", StudyRow.Counters.Zip(StudyRow.StatusNames.Select(name => $"status = '{name}'"), Plus))},
                       {Plus("warnings", "warning IS NOT NULL")}
                FROM counted),
            total = total - ahead + (SELECT coalesce(sum(has - had), 0) FROM change) + $4,
            ahead = $4, shortfall = $5, steps = steps + 1, scenarios = $6
        WHERE id = $1
        """;

    private const string Complete =
        "UPDATE morozov_data.studies SET state = 'completed', finished_at = clock_timestamp() WHERE id = $1 AND done = total";

    /// <param name="steps">Those that had been taken when the results were read.</param>
    /// <param name="study">The study as loaded, if it has a search.</param>
    public static async Task WriteAsync(
        NpgsqlConnection connection, RunningStudy running, int steps, Study? study, NextStep step, CancellationToken cancellation)
    {
        await connection.Statement(Begin).RunAsync(cancellation);
        await connection.LockCountersAsync(cancellation);
        var current = connection.Statement(IsCurrent, running.Id, running.Generation, steps);
        if (await current.ValueAsync<int?>(cancellation) is not { } scenarios)
            return;
        await connection.Statement($"SELECT {WorkSql.LookUpByIndex}").RunAsync(cancellation);
        if (step.Points.Count > 0)
        {
            var prepared = new PreparedStudy(study! with { Points = step.Points }, cancellation);
            scenarios += await ScenarioWriter.AppendAsync(connection, running.Id, prepared, scenarios, cancellation);
        }

        await TrialRows.WriteAsync(connection, running.Id, step.Trials, cancellation);
        await connection.Statement(
            SetReplicates, running.Id, step.Replicates.Keys.ToArray(), step.Replicates.Values.ToArray(), step.Ahead, step.Shortfall,
            scenarios).RunAsync(cancellation);
        await connection.Statement(Complete, running.Id).RunAsync(cancellation);
        await connection.CommitAsync(cancellation);
    }

    private static string Plus(string counter, string condition) => $"{counter} + coalesce(sum(sign) FILTER (WHERE {condition}), 0)";
}
