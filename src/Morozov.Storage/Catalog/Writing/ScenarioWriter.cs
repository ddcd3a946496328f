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
        var ids = await StoreAsync(connection, study.Points, cancellation);
        await connection.Statement("DELETE FROM morozov_data.study_scenarios WHERE study_id = $1", studyId).RunAsync(cancellation);
        var replicates = study.Study.Goal is null ? (int?)null : study.Study.FirstReplicates;
        await CopyPositionsAsync(connection, studyId, study.Points.Index(), ids, replicates, cancellation);

        // Until autovacuum comes round, the planner would take a large new study for an empty one.
        if (study.Points.Count >= 500)
        {
            const string Analyse =
                "ANALYZE (SKIP_LOCKED) morozov_data.scenarios (id), morozov_data.study_scenarios (study_id, position, scenario_id)";
            await connection.Statement(Analyse).RunAsync(cancellation);
        }
    }

    /// <summary>Adds those of some scenarios that the study lacks, with no replicates yet, and returns their number.</summary>
    public static async Task<int> AppendAsync(
        NpgsqlConnection connection, long studyId, PreparedStudy more, int firstPosition, CancellationToken cancellation)
    {
        var points = more.Points.DistinctBy(point => point.Hash).ToList();
        var ids = await StoreAsync(connection, points, cancellation);
        var members = await connection.Statement(
            "SELECT scenario_id FROM morozov_data.study_scenarios WHERE study_id = $1 AND scenario_id = ANY ($2)",
            studyId, ids.Values.ToArray())
            .RowsAsync(row => row.GetInt64(0), cancellation);
        points.RemoveAll(point => members.Contains(ids[point.Hash]));
        var placed = points.Select((point, index) => (firstPosition + index, point));
        await CopyPositionsAsync(connection, studyId, placed, ids, replicates: 0, cancellation);
        return points.Count;
    }

    /// <summary>Stores those that are new, and gives the id of each by its hash.</summary>
    private static async Task<Dictionary<string, long>> StoreAsync(
        NpgsqlConnection connection, IReadOnlyList<PreparedPoint> points, CancellationToken cancellation)
    {
        var hashes = points.Select(point => point.Hash).ToArray();
        var known = await connection
            .Statement("SELECT hash, id FROM unnest($1) AS wanted (hash) JOIN morozov_data.scenarios USING (hash)", [hashes])
            .RowsAsync(row => KeyValuePair.Create(row.GetString(0), row.GetInt64(1)), cancellation);
        var ids = known.ToDictionary();
        var fresh = points.Where(point => !ids.ContainsKey(point.Hash)).ToList();
        if (fresh.Count > 0)
        {
            var next = await ReserveIdsAsync(connection, fresh.Count, cancellation);
            foreach (var point in fresh)
                ids[point.Hash] = next++;
            await CopyScenariosAsync(connection, fresh, ids, cancellation);
        }

        return ids;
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
        NpgsqlConnection connection, long studyId, IEnumerable<(int, PreparedPoint)> placed, Dictionary<string, long> ids, int? replicates,
        CancellationToken cancellation)
    {
        await using var copy = await connection.BeginBinaryImportAsync(
            """
            COPY morozov_data.study_scenarios (study_id, position, scenario_id, axes, labels, mesh_file, data_file, replicates)
            FROM STDIN (FORMAT binary)
            """,
            cancellation);
        copy.Timeout = LongestSilence;
        foreach (var (position, point) in placed)
        {
            await copy.StartRowAsync(cancellation);
            copy.Write(studyId);
            copy.Write(position);
            copy.Write(ids[point.Hash]);
            copy.Write(point.Axes, NpgsqlDbType.Jsonb);
            copy.Write(point.Labels, NpgsqlDbType.Jsonb);
            copy.Write(point.MeshFile, NpgsqlDbType.Text);
            copy.Write(point.DataFile, NpgsqlDbType.Text);
            copy.Write(replicates, NpgsqlDbType.Integer);
        }

        await copy.CompleteAsync(cancellation);
    }

    private static TValue Remember<TKey, TValue>(Dictionary<TKey, TValue> memory, TKey key, Func<TValue> compute) where TKey : notnull =>
        memory.TryGetValue(key, out var value) ? value : memory[key] = compute();
}
