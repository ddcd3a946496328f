using Morozov.Storage.Steering;
using Morozov.Studies;
using Morozov.Studies.Catalog;
using Morozov.Studies.Scenarios;
using Npgsql;

namespace Morozov.Storage.Catalog.Writing;

/// <summary>Stores a study in one transaction.</summary>
internal sealed class StudySubmitter(NpgsqlConnection connection, PreparedStudy prepared, CancellationToken cancellation)
{
    private Study Study => prepared.Study;

    /// <summary>Returns the name under which an earlier, different study is now kept.</summary>
    public async Task<string?> SubmitAsync()
    {
        await connection.BeginLockedAsync(AdvisoryLocks.Catalog, cancellation);
        var earlier = await StudyRow.FindAsync(connection, Study.Name, cancellation);
        var same = earlier?.Fingerprint == prepared.Fingerprint && earlier.Status.Replicates <= Study.Replicates
            && Searched(earlier.Status.Goal) <= Searched(Study.Goal) ? earlier : null;
        if (earlier is not null && same is null && !Study.MayDisplace)
            throw new NameTakenException($"A different study named '{Study.Name}' is stored.");

        var id = same?.Id ?? await connection.Statement("SELECT nextval(pg_get_serial_sequence('morozov_data.studies', 'id'))")
            .ValueAsync<long>(cancellation);
        var rearranged = same is null || (Study.Goal is null && same.Layout != prepared.Layout);
        if (rearranged)
            await ScenarioWriter.WriteAsync(connection, id, prepared, cancellation);
        await StoreFileContentsAsync();

        // Only now may rows of studies be touched: a writer that holds the shared lock would wait for them, and we for it.
        await connection.LockCountersAsync(cancellation);
        var earlierName = earlier is not null && same is null ? await SetAsideAsync(earlier) : null;
        var further = same is null ? 0 : (long)(Searched(Study.Goal) - Searched(same.Status.Goal)) * Study.FirstReplicates;
        await WriteStudyAsync(id, further);
        if (same is null)
            await TrialRows.WriteAsync(connection, id, [.. Study.FirstTrials], cancellation);
        await LinkFilesAsync(id);
        var grown = same?.Status.Replicates != Study.Replicates;
        if (grown)
            await StudyRestarter.RecountAsync(connection, id, cancellation);
        await StudyRestarter.RestartAsync(
            connection, id, workChanged: same is not null && (grown || rearranged || further > 0), cancellation);
        await connection.CommitAsync(cancellation);
        return earlierName;
    }

    private static int Searched(Goal? goal) => goal?.Search is { } search ? search.Searches * search.Scenarios : 0;

    private async Task<string> SetAsideAsync(StudyRow earlier)
    {
        await StudyRestarter.CancelAsync(connection, earlier.Id, cancellation);
        var name = await connection.Statement(
            """
            UPDATE morozov_data.studies
            SET name = (SELECT $2 || '@' || number FROM generate_series(1, (SELECT count(*) FROM morozov_data.studies)) number
                        WHERE NOT EXISTS (SELECT FROM morozov_data.studies taken WHERE taken.name = $2 || '@' || number)
                        ORDER BY number LIMIT 1)
            WHERE id = $1
            RETURNING name
            """,
            earlier.Id, Study.Name).ValueAsync<string>(cancellation);
        return name!;
    }

    /// <param name="further">The realisations that a stored search is to go further by.</param>
    private Task<int> WriteStudyAsync(long id, long further)
    {
        var ahead = Study.Goal is null ? 0 : Math.Max(1, (long)(Searched(Study.Goal) - Study.FirstTrials.Count()) * Study.FirstReplicates);
        return connection.Statement(
            """
            INSERT INTO morozov_data.studies AS study (
                id, name, fingerprint, layout, source, axes, scenarios, replicates, numerics_version, state, goal, ahead, total, units)
            OVERRIDING SYSTEM VALUE
            VALUES ($1, $2, $3, $4, $5, $6::jsonb, $7, $8, $9, 'running', $10::jsonb, $11, $11 + $12, $14::jsonb)
            ON CONFLICT (id) DO UPDATE SET layout = $4, source = $5, axes = $6::jsonb, replicates = $8, goal = excluded.goal,
                units = excluded.units,
                ahead = study.ahead + $13, total = CASE WHEN study.goal IS NULL THEN $12 ELSE study.total + $13 END
            """,
            id, Study.Name, prepared.Fingerprint, prepared.Layout, Study.Source, prepared.AxesJson, Study.Points.Count, Study.Replicates,
            ResultVersions.Current, StudyRow.ToJson(Study.Goal), ahead, (long)Study.Points.Count * Study.FirstReplicates, further,
            StudyRow.ToJson(Study.Units)).RunAsync(cancellation);
    }

    private async Task StoreFileContentsAsync()
    {
        foreach (var file in Study.Files)
        {
            var isStored = connection.Statement("SELECT true FROM morozov_data.files WHERE hash = $1", file.Hash);
            if (await isStored.ValueAsync<bool>(cancellation))
                continue;
            await connection.Statement("INSERT INTO morozov_data.files VALUES ($1, $2)", file.Hash, file.Content).RunAsync(cancellation);
        }
    }

    private async Task LinkFilesAsync(long id)
    {
        var files = Study.Files.DistinctBy(file => file.Name).ToList();
        await connection.Statement("DELETE FROM morozov_data.study_files WHERE study_id = $1", id).RunAsync(cancellation);
        await connection.Statement(
            "INSERT INTO morozov_data.study_files (study_id, name, hash) SELECT $1, * FROM unnest($2, $3)",
            id, files.Select(file => file.Name).ToArray(), files.Select(file => file.Hash).ToArray()).RunAsync(cancellation);
    }
}
