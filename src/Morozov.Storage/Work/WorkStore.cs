using Morozov.Studies;
using Npgsql;
using NpgsqlTypes;

namespace Morozov.Storage.Work;

/// <param name="Generation">Rises whenever the work that remains was changed from outside.</param>
/// <param name="HasResults">Whether any realisation is stored that did not fail.</param>
public sealed record RunningStudy(long Id, string Name, int Generation, string? TraceParent, long Remaining, bool HasResults);

/// <param name="Workload">Equal for scenarios of one operator whose realisations cost about the same.</param>
/// <param name="Deaths">Silos that died while they had this scenario, since it last stored a result.</param>
public sealed record PendingScenario(
    long Id, string OperatorKey, string Workload, long MemoryBytes, int Deaths, IReadOnlyList<ReplicateRange> Missing);

/// <summary>What remains to be done, and which silo has it.</summary>
public sealed class WorkStore(NpgsqlDataSource source)
{
    private const string SelectRunning = """
        SELECT id, name, generation, trace_parent, total - done, done > failed FROM morozov_data.studies WHERE state = 'running'
        """;

    private const string SelectPending = """
        SELECT s.id, s.operator_key, concat_ws(' ', s.method, s.rule, s.noise_model), s.memory_bytes, coalesce(k.deaths, 0), work.missing
        FROM morozov_data.studies study
        JOIN morozov_data.study_scenarios link ON link.study_id = study.id
        JOIN morozov_data.scenarios s ON s.id = link.scenario_id
        LEFT JOIN morozov_data.progress p ON p.scenario_id = s.id
        LEFT JOIN morozov_data.strikes k ON k.scenario_id = s.id,
        LATERAL (SELECT int4multirange(int4range(0, study.replicates)) - coalesce(p.done, '{}') AS missing) work
        WHERE study.id = $1 AND NOT isempty(work.missing)
        """;

    public Task<List<RunningStudy>> ListRunningAsync(int numericsVersion, CancellationToken cancellation) =>
        source.CreateBatch().With($"{SelectRunning} AND numerics_version = $1", numericsVersion).ReadAsync(ReadStudy, cancellation);

    public async Task<RunningStudy?> FindRunningAsync(long study, CancellationToken cancellation) =>
        (await source.CreateBatch().With($"{SelectRunning} AND id = $1", study).ReadAsync(ReadStudy, cancellation)).SingleOrDefault();

    /// <summary>The study's unfinished scenarios in file order, or those among <paramref name="scenarios"/>.</summary>
    public Task<List<PendingScenario>> ReadPendingAsync(long study, long[]? scenarios, CancellationToken cancellation)
    {
        var batch = source.CreateBatch().WithEffect(WorkSql.LookUpByIndex);
        batch = scenarios is null
            ? batch.With($"{SelectPending} ORDER BY link.position", study)
            : batch.With($"{SelectPending} AND link.scenario_id = ANY($2)", study, scenarios);
        var texts = new Dictionary<string, string>();
        return batch.ReadAsync(
            row => new PendingScenario(
                row.GetInt64(0), Pooled(row.GetString(1)), Pooled(row.GetString(2)), row.GetInt64(3), row.GetInt32(4),
                ReplicateRange.Of(row.GetFieldValue<NpgsqlRange<int>[]>(5))),
            cancellation);

        string Pooled(string text) => texts.TryAdd(text, text) ? text : texts[text];
    }

    /// <summary>Records that the silo has the <paramref name="claimed"/> blocks, and reads the stored form of the scenarios.</summary>
    public async Task<Dictionary<long, string>> ClaimAsync(
        string silo, IReadOnlyList<BlockStart> claimed, long[] scenarios, CancellationToken cancellation)
    {
        // A claim has to outlive its silo, not the database server, so it does not wait for the disk.
        var specs = await source.CreateBatch()
            .WithEffect($"set_config('synchronous_commit', 'off', true), {WorkSql.LookUpByIndex}")
            .With(
                """
                INSERT INTO morozov_data.claims (silo, scenario_id, first_replicate) SELECT $1, * FROM unnest($2, $3)
                ON CONFLICT DO NOTHING
                """,
                silo, claimed.Select(block => block.ScenarioId).ToArray(), claimed.Select(block => block.First).ToArray())
            .With("SELECT id, spec FROM morozov_data.scenarios WHERE id = ANY($1)", scenarios)
            .ReadAsync(row => (Id: row.GetInt64(0), Spec: row.GetString(1)), cancellation);
        return specs.ToDictionary(row => row.Id, row => row.Spec);
    }

    public Task ReleaseAsync(string silo, IReadOnlyList<BlockStart> blocks, CancellationToken cancellation) =>
        source.CreateBatch().WithEffect(WorkSql.LookUpByIndex).WithClaimsReleased(silo, blocks).RunAsync(cancellation);

    public Task ReleaseAllAsync(string silo, CancellationToken cancellation) =>
        source.CreateBatch().With("DELETE FROM morozov_data.claims WHERE silo = $1", silo).RunAsync(cancellation);

    /// <summary>Turns the claims of dead silos into strikes, and ends the transactions that frozen ones left open.</summary>
    public Task SettleDeadSilosAsync(CancellationToken cancellation) => source.CreateBatch()
        .With($"""
            SELECT pg_terminate_backend(a.pid) FROM pg_stat_activity a
            JOIN morozov_data.silos s ON a.application_name = '{WorkSql.WriterPrefix}' || md5(s.address)
            WHERE s.status = 'Dead' AND a.usename = session_user AND a.datname = current_database()
            """)
        .With("""
            WITH orphan AS (
                DELETE FROM morozov_data.claims c
                WHERE NOT EXISTS (SELECT FROM morozov_data.silos s WHERE s.address = c.silo AND s.status <> 'Dead')
                RETURNING silo, scenario_id)
            INSERT INTO morozov_data.strikes AS k (scenario_id, deaths)
            SELECT DISTINCT scenario_id, 1 FROM orphan ORDER BY scenario_id
            ON CONFLICT (scenario_id) DO UPDATE SET deaths = k.deaths + 1
            """)
        .RunAsync(cancellation);

    public Task FailStudyAsync(long study, int generation, string reason, CancellationToken cancellation) => source.CreateBatch()
        .With(
            """
            UPDATE morozov_data.studies SET state = 'failed', message = $3, finished_at = now()
            WHERE id = $1 AND generation = $2 AND state = 'running'
            """,
            study, generation, reason)
        .RunAsync(cancellation);

    public async Task<InputFile?> FindFileAsync(string hash, CancellationToken cancellation) => (await source.CreateBatch()
        .With(
            """
            SELECT coalesce((SELECT min(name) FROM morozov_data.study_files WHERE hash = $1), hash), content
            FROM morozov_data.files WHERE hash = $1
            """,
            hash)
        .ReadAsync(row => new InputFile(row.GetString(0), row.GetFieldValue<byte[]>(1)), cancellation)).SingleOrDefault();

    private static RunningStudy ReadStudy(NpgsqlDataReader row) => new(
        row.GetInt64(0), row.GetString(1), row.GetInt32(2), row.IsDBNull(3) ? null : row.GetString(3), row.GetInt64(4), row.GetBoolean(5));
}
