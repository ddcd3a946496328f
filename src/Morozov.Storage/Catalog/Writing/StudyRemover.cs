using Morozov.Storage.Server;
using Npgsql;

namespace Morozov.Storage.Catalog.Writing;

/// <summary>
/// Deletes a study in two steps. The first, under the locks, removes the study and the scenarios that are its alone, after which a late
/// writer drops their rows. The second removes their realisations, which nothing can reach, since a scenario's id is never used again.
/// </summary>
internal static class StudyRemover
{
    private const int RowsPerStep = 5000;

    private const string ResultTables = """
        SELECT attrelid::regclass::text FROM pg_attribute JOIN pg_class ON oid = attrelid
        WHERE relnamespace = 'morozov_data'::regnamespace AND relkind = 'r' AND attname = 'replicate'
        """;

    private const string RemoveStudy = """
        WITH study AS (
            DELETE FROM morozov_data.studies WHERE id = $1
        ), members AS (
            DELETE FROM morozov_data.study_scenarios WHERE study_id = $1 RETURNING scenario_id
        ), unused AS (
            DELETE FROM morozov_data.scenarios USING members
            WHERE id = members.scenario_id
              AND NOT EXISTS (SELECT FROM morozov_data.study_scenarios other WHERE other.scenario_id = id AND other.study_id <> $1)
            RETURNING id
        )
        INSERT INTO morozov_data.discarded_scenarios SELECT id FROM unused
        """;

    private const string RemoveUnusedFiles =
        "DELETE FROM morozov_data.files WHERE NOT EXISTS (SELECT FROM morozov_data.study_files WHERE study_files.hash = files.hash)";

    // This also finishes the work of a deletion that was interrupted.
    private const string RemoveResults = """
        WITH discarded AS (DELETE FROM morozov_data.discarded_scenarios RETURNING scenario_id),
             progress AS (DELETE FROM morozov_data.progress WHERE scenario_id IN (SELECT * FROM discarded)),
             summaries AS (DELETE FROM morozov_data.summaries WHERE scenario_id IN (SELECT * FROM discarded)),
             deaths AS (DELETE FROM morozov_data.deaths WHERE scenario_id IN (SELECT * FROM discarded)),
             claims AS (DELETE FROM morozov_data.claims WHERE scenario_id IN (SELECT * FROM discarded)),
             named AS (DELETE FROM morozov_data.scenario_probes WHERE scenario_id IN (SELECT * FROM discarded)),
             probes AS (DELETE FROM morozov_data.realisation_probes WHERE scenario_id IN (SELECT * FROM discarded)),
             unknowns AS (DELETE FROM morozov_data.realisation_unknowns WHERE scenario_id IN (SELECT * FROM discarded)),
             curves AS (DELETE FROM morozov_data.realisation_curves WHERE scenario_id IN (SELECT * FROM discarded))
        DELETE FROM morozov_data.realisations WHERE scenario_id IN (SELECT * FROM discarded)
        """;

    public static async Task DeleteAsync(NpgsqlConnection connection, string name, DiskSpace? disk, CancellationToken cancellation)
    {
        var isCramped = disk?.MakeRoom() == true;
        if (isCramped)
            await connection.Statement("CHECKPOINT").RunAsync(cancellation);

        await connection.BeginLockedAsync(AdvisoryLocks.Catalog, cancellation);
        var study = await StudyRow.GetAsync(connection, name, cancellation);
        await connection.LockCountersAsync(cancellation);
        await connection.Statement(RemoveStudy, study.Id).RunAsync(cancellation);
        await connection.Statement(RemoveUnusedFiles).RunAsync(cancellation);
        await connection.CommitAsync(cancellation);

        if (isCramped)
            await RemoveInStepsAsync(connection, cancellation);
        await connection.Statement(RemoveResults).RunAsync(cancellation);

        // The space is wanted now, not when autovacuum next comes round.
        if (isCramped)
            await connection.Statement("VACUUM (SKIP_LOCKED)").RunAsync(cancellation);
    }

    /// <summary>Deleting writes as much to the log as it frees. A checkpoint after each few megabytes lets the log be reused.</summary>
    private static async Task RemoveInStepsAsync(NpgsqlConnection connection, CancellationToken cancellation)
    {
        foreach (var table in await connection.Statement(ResultTables).RowsAsync(row => row.GetString(0), cancellation))
        {
            var step = $"""
                DELETE FROM {table} WHERE ctid = ANY (ARRAY(
                    SELECT stored.ctid FROM morozov_data.discarded_scenarios JOIN {table} stored USING (scenario_id) LIMIT {RowsPerStep}))
                """;
            while (await connection.Statement(step).RunAsync(cancellation) > 0)
                await connection.Statement("CHECKPOINT").RunAsync(cancellation);
        }
    }
}
