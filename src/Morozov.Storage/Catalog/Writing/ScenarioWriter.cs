using Morozov.Studies.Scenarios;
using Npgsql;
using NpgsqlTypes;

namespace Morozov.Storage.Catalog.Writing;

/// <summary>The bulk of a submission. It does without the counters lock, so results go on being stored meanwhile.</summary>
internal static class ScenarioWriter
{
    // Of one write to the network, not of the whole COPY.
    private static readonly TimeSpan LongestSilence = TimeSpan.FromMinutes(1);

    /// <summary>Stores the scenarios that are new, and makes the study's list of scenarios that of <paramref name="study"/>.</summary>
    public static async Task WriteAsync(NpgsqlConnection connection, long studyId, PreparedStudy study, CancellationToken cancellation)
    {
        var hashes = study.Points.Select(point => point.Hash).ToArray();
        var known = await connection
            .Statement("SELECT hash, id FROM unnest($1) AS wanted (hash) JOIN morozov_data.scenarios USING (hash)", [hashes])
            .RowsAsync(row => KeyValuePair.Create(row.GetString(0), row.GetInt64(1)), cancellation);
        var ids = known.ToDictionary();
        var fresh = study.Points.Where(point => !ids.ContainsKey(point.Hash)).ToList();
        if (fresh.Count > 0)
        {
            var next = await ReserveIdsAsync(connection, fresh.Count, cancellation);
            foreach (var point in fresh)
                ids[point.Hash] = next++;
            await CopyScenariosAsync(connection, fresh, ids, cancellation);
        }

        await connection.Statement("DELETE FROM morozov_data.study_scenarios WHERE study_id = $1", studyId).RunAsync(cancellation);
        await CopyPositionsAsync(connection, studyId, study, ids, cancellation);

        // Until autovacuum comes round, the planner would take a large new study for an empty one.
        if (study.Points.Count >= 500)
        {
            const string Analyse =
                "ANALYZE (SKIP_LOCKED) morozov_data.scenarios (id), morozov_data.study_scenarios (study_id, position, scenario_id)";
            await connection.Statement(Analyse).RunAsync(cancellation);
        }
    }

    private static Task<long> ReserveIdsAsync(NpgsqlConnection connection, int count, CancellationToken cancellation) => connection
        .Statement(
            "SELECT setval(ids, nextval(ids) + $1 - 1) - $1 + 1 FROM pg_get_serial_sequence('morozov_data.scenarios', 'id') ids", count)
        .ValueAsync<long>(cancellation);

    // Writes into COPY's buffer are synchronous: there are millions, and only one in hundreds touches the network.
    private static async Task CopyScenariosAsync(
        NpgsqlConnection connection, List<PreparedPoint> points, Dictionary<string, long> ids, CancellationToken cancellation)
    {
        var settings = string.Join(", ", ScenarioColumns.All.Select(column => column.Name));
        await using var copy = await connection.BeginBinaryImportAsync(
            $"""
            COPY morozov_data.scenarios (id, hash, spec, operator_key, memory_bytes, numerics_version, curve_epsilon, {settings})
            FROM STDIN (FORMAT binary)
            """,
            cancellation);
        copy.Timeout = LongestSilence;
        var grids = new Dictionary<CurveSpec, double[]>();
        var operators = new Dictionary<Scenario, string>();
        foreach (var point in points)
        {
            var scenario = point.Point.Scenario;
            await copy.StartRowAsync(cancellation);
            copy.Write(ids[point.Hash]);
            copy.Write(point.Hash);
            copy.Write(point.Spec);
            copy.Write(Remember(operators, scenario.OperatorSettings(), scenario.OperatorKey));
            copy.Write(point.Point.MemoryBytes);
            copy.Write(ResultVersions.Of(scenario));
            copy.Write(Remember(grids, scenario.Curve, scenario.Curve.Epsilons));
            foreach (var column in ScenarioColumns.All)
                copy.Write(column.Read(scenario));
        }

        await copy.CompleteAsync(cancellation);
    }

    private static async Task CopyPositionsAsync(
        NpgsqlConnection connection, long studyId, PreparedStudy study, Dictionary<string, long> ids, CancellationToken cancellation)
    {
        await using var copy = await connection.BeginBinaryImportAsync(
            """
            COPY morozov_data.study_scenarios (study_id, position, scenario_id, axes, labels, mesh_file, data_file)
            FROM STDIN (FORMAT binary)
            """,
            cancellation);
        copy.Timeout = LongestSilence;
        foreach (var (position, point) in study.Points.Index())
        {
            await copy.StartRowAsync(cancellation);
            copy.Write(studyId);
            copy.Write(position);
            copy.Write(ids[point.Hash]);
            copy.Write(point.Axes, NpgsqlDbType.Jsonb);
            copy.Write(point.Labels, NpgsqlDbType.Jsonb);
            copy.Write(point.MeshFile, NpgsqlDbType.Text);
            copy.Write(point.DataFile, NpgsqlDbType.Text);
        }

        await copy.CompleteAsync(cancellation);
    }

    private static TValue Remember<TKey, TValue>(Dictionary<TKey, TValue> memory, TKey key, Func<TValue> compute) where TKey : notnull =>
        memory.TryGetValue(key, out var value) ? value : memory[key] = compute();
}
