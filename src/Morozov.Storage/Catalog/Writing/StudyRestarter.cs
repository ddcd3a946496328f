using System.Diagnostics;
using Npgsql;

namespace Morozov.Storage.Catalog.Writing;

/// <summary>Changes a study's state. All but cancelling need the exclusive counters lock.</summary>
internal static class StudyRestarter
{
    private const string Replicates = "coalesce(member.replicates, study.replicates)";

    private static readonly string Recount = $"""
        UPDATE morozov_data.studies study
        SET ({string.Join(", ", StudyRow.Counters)}, warnings) = (
            SELECT {string.Join(", ", StudyRow.StatusNames.Select(name => $"count(*) FILTER (WHERE status = '{name}')"))}, count(warning)
            FROM morozov_data.study_scenarios member
            CROSS JOIN LATERAL (SELECT status, warning FROM morozov_data.realisations
                                WHERE scenario_id = member.scenario_id AND replicate < {Replicates} OFFSET 0) stored
            WHERE member.study_id = $1)
        WHERE id = $1
        """;

    // A completed study that shares the failures is unfinished again, and one that is running has to read its work afresh.
    private const string ClearFailures = $"""
        WITH failures AS (
            DELETE FROM morozov_data.realisations stored
            USING morozov_data.study_scenarios member, morozov_data.studies study
            WHERE study.id = $1 AND study.failed > 0 AND member.study_id = $1
              AND stored.scenario_id = member.scenario_id AND stored.status = 'failed' AND stored.replicate < {Replicates}
            RETURNING stored.scenario_id, stored.replicate
        ), curves AS (
            DELETE FROM morozov_data.realisation_curves WHERE (scenario_id, replicate) IN (SELECT * FROM failures)
        ), probes AS (
            DELETE FROM morozov_data.realisation_probes WHERE (scenario_id, replicate) IN (SELECT * FROM failures)
        ), unknowns AS (
            DELETE FROM morozov_data.realisation_unknowns WHERE (scenario_id, replicate) IN (SELECT * FROM failures)
        ), progress AS (
            UPDATE morozov_data.progress SET done = done - cleared.replicates
            FROM (SELECT scenario_id, range_agg(int4range(replicate, replicate + 1)) AS replicates FROM failures GROUP BY 1) cleared
            WHERE progress.scenario_id = cleared.scenario_id
        ), losses AS (
            SELECT study.id, count(*) AS lost
            FROM failures
            JOIN morozov_data.study_scenarios member USING (scenario_id)
            JOIN morozov_data.studies study ON study.id = member.study_id AND failures.replicate < {Replicates}
            GROUP BY study.id
        )
        UPDATE morozov_data.studies study
        SET failed = failed - lost,
            done_at_start = CASE WHEN state = 'completed' THEN done - lost ELSE least(done_at_start, done - lost) END,
            started_at = CASE WHEN state = 'completed' THEN now() ELSE started_at END,
            finished_at = CASE WHEN state = 'completed' THEN NULL ELSE finished_at END,
            state = CASE WHEN state = 'completed' THEN 'running' ELSE state END,
            generation = generation + (study.id <> $1)::integer
        FROM losses
        WHERE study.id = losses.id
        """;

    private const string ForgiveDeaths = $"""
        WITH members AS (
            SELECT scenario_id FROM morozov_data.study_scenarios WHERE study_id = $1
        ), deaths AS (
            DELETE FROM morozov_data.deaths WHERE scenario_id IN (SELECT * FROM members)
        )
        DELETE FROM morozov_data.claims
        WHERE scenario_id IN (SELECT * FROM members)
          AND NOT EXISTS (SELECT FROM morozov_data.silos WHERE address = claims.silo AND {StudyRow.LiveSilo})
        """;

    // What comes of the failures that were cleared may change a study's best scenario, or the replicates that it needs.
    private const string SteerAgain =
        "UPDATE morozov_data.studies SET ahead = 1, total = total + 1 WHERE id = $1 AND goal IS NOT NULL AND ahead = 0 AND done < total";

    // A completed study with nothing left to do keeps its times.
    private const string Start = """
        UPDATE morozov_data.studies
        SET state = CASE WHEN done = total THEN 'completed' ELSE 'running' END,
            generation = generation + (done < total AND ($2 OR state <> 'running'))::integer,
            message = NULL,
            trace_parent = $3,
            done_at_start = CASE WHEN done = total AND state = 'completed' THEN done_at_start ELSE done END,
            started_at = CASE WHEN done = total AND state = 'completed' THEN started_at ELSE now() END,
            finished_at = CASE WHEN done < total THEN NULL WHEN state = 'completed' THEN finished_at ELSE now() END
        WHERE id = $1
        """;

    public static Task RecountAsync(NpgsqlConnection connection, long id, CancellationToken cancellation) =>
        connection.Statement(Recount, id).RunAsync(cancellation);

    /// <summary>Sets the study running, with its failures to be tried afresh; or completed, if nothing is left.</summary>
    public static async Task RestartAsync(NpgsqlConnection connection, long id, bool workChanged, CancellationToken cancellation)
    {
        workChanged |= await connection.Statement(ClearFailures, id).RunAsync(cancellation) > 0;
        await connection.Statement(ForgiveDeaths, id).RunAsync(cancellation);
        await connection.Statement(SteerAgain, id).RunAsync(cancellation);
        await connection.Statement(Start, id, workChanged, Activity.Current?.Id).RunAsync(cancellation);
    }

    public static Task CancelAsync(NpgsqlConnection connection, long id, CancellationToken cancellation) => connection
        .Statement("UPDATE morozov_data.studies SET state = 'cancelled', finished_at = now() WHERE id = $1 AND state = 'running'", id)
        .RunAsync(cancellation);
}
