using Morozov.Storage.Connecting;
using Morozov.Studies;
using Npgsql;
using NpgsqlTypes;

namespace Morozov.Storage.Work;

/// <param name="Generation">Rises whenever the work that remains was changed from outside.</param>
/// <param name="HasResults">Whether any realisation is stored that did not fail.</param>
public sealed record RunningStudy(long Id, string Name, int Generation, string? TraceParent, long Remaining, bool HasResults)
{
    public int NumericsVersion { get; init; }

    /// <summary>Whether it adds to its own work.</summary>
    public bool Steers { get; init; }
}

/// <param name="Workload">Equal for scenarios of one operator whose realisations cost about the same.</param>
public sealed record PendingScenario(long Id, string OperatorKey, string Workload, long MemoryBytes, IReadOnlyList<ReplicateRange> Missing);

/// <summary>All that the database knows of a scenario's life.</summary>
/// <param name="Spec">The scenario's stored form.</param>
/// <param name="Deaths">Attempts at it that ended in a silo's crash, since it last stored a result.</param>
public sealed record ScenarioRecord(string Hash, string Spec, IReadOnlyList<ReplicateRange> Stored, int Deaths);

/// <summary>What remains to be done, and which silo has it.</summary>
public sealed class WorkStore(ConnectionShare source)
{
    private const string SelectRunning = """
        SELECT id, name, generation, trace_parent, total - done, done > failed, numerics_version, goal IS NOT NULL
        FROM morozov_data.studies WHERE state = 'running'
        """;

    private const string SelectPending = """
        SELECT s.id, s.operator_key, concat_ws(' ', s.method, s.rule, s.noise_model), s.memory_bytes, work.missing
        FROM morozov_data.studies study
        JOIN morozov_data.study_scenarios link ON link.study_id = study.id
        JOIN morozov_data.scenarios s ON s.id = link.scenario_id
        LEFT JOIN morozov_data.progress p ON p.scenario_id = s.id,
        LATERAL (SELECT int4multirange(int4range(0, coalesce(link.replicates, study.replicates))) - coalesce(p.done, '{}') AS missing) work
        WHERE study.id = $1 AND NOT isempty(work.missing)
        """;

    private const string InsertClaims = """
        INSERT INTO morozov_data.claims (silo, scenario_id, first_replicate, attempt)
        SELECT silo, id, first, attempt FROM unnest($1, $2, $3) AS block(silo, id, first),
        LATERAL (SELECT coalesce(max(attempt), 0) + 1 AS attempt FROM morozov_data.deaths WHERE scenario_id = id) next
        """;

    // A claim has to outlive its silo, not the database server, so it does not wait for the disk.
    private const string Hasty = $"set_config('synchronous_commit', 'off', true), {WorkSql.LookUpByIndex}";

    /// <summary>Those of a numerics version or an earlier one.</summary>
    public Task<List<RunningStudy>> ListRunningAsync(int numericsVersion, CancellationToken cancellation) =>
        new NpgsqlBatch().With($"{SelectRunning} AND numerics_version <= $1", numericsVersion).ReadAsync(source, ReadStudy, cancellation);

    public async Task<RunningStudy?> FindRunningAsync(long study, CancellationToken cancellation) =>
        (await new NpgsqlBatch().With($"{SelectRunning} AND id = $1", study).ReadAsync(source, ReadStudy, cancellation)).SingleOrDefault();

    /// <summary>The study's unfinished scenarios in file order, or those among <paramref name="scenarios"/>.</summary>
    public Task<List<PendingScenario>> ReadPendingAsync(long study, long[]? scenarios, CancellationToken cancellation)
    {
        var batch = new NpgsqlBatch().WithEffect(WorkSql.LookUpByIndex);
        batch = scenarios is null
            ? batch.With($"{SelectPending} ORDER BY link.position", study)
            : batch.With($"{SelectPending} AND link.scenario_id = ANY($2)", study, scenarios);
        var texts = new Dictionary<string, string>();
        return batch.ReadAsync(
            source,
            row => new PendingScenario(
                row.GetInt64(0), Pooled(row.GetString(1)), Pooled(row.GetString(2)), row.GetInt64(3),
                ReplicateRange.Of(row.GetFieldValue<NpgsqlRange<int>[]>(4))),
            cancellation);

        string Pooled(string text) => texts.TryAdd(text, text) ? text : texts[text];
    }

    /// <summary>
    /// Reads the scenarios, but for those that were deleted, and records the claims. One that has had a death is left for
    /// <see cref="ClaimAloneAsync"/>, so that it is not blamed again for waiting in a queue.
    /// </summary>
    public async Task<Dictionary<long, ScenarioRecord>> ClaimAsync(IReadOnlyList<Claim> claims, CancellationToken cancellation)
    {
        var records = await new NpgsqlBatch()
            .WithEffect(Hasty)
            .With($"{InsertClaims} WHERE attempt = 1 ON CONFLICT DO NOTHING", WorkSql.Columns(claims))
            .With(
                """
                SELECT s.id, s.hash, s.spec, coalesce(p.done, '{}'),
                       (SELECT count(*)::integer FROM morozov_data.deaths WHERE scenario_id = s.id)
                FROM morozov_data.scenarios s LEFT JOIN morozov_data.progress p ON p.scenario_id = s.id WHERE s.id = ANY($1)
                """,
                claims.Select(claim => claim.ScenarioId).ToArray())
            .ReadAsync(source, row => KeyValuePair.Create(row.GetInt64(0), ReadRecord(row)), cancellation);
        return records.ToDictionary();
    }

    /// <summary>Records the claim of a block that now has its silo to itself.</summary>
    public Task ClaimAloneAsync(Claim claim, CancellationToken cancellation) => new NpgsqlBatch()
        .WithEffect(Hasty)
        .With(
            $"{InsertClaims} ON CONFLICT (silo, scenario_id, first_replicate) DO UPDATE SET attempt = excluded.attempt",
            WorkSql.Columns([claim]))
        .RunAsync(source, cancellation);

    public Task ReleaseAsync(IReadOnlyList<Claim> claims, CancellationToken cancellation) =>
        new NpgsqlBatch().WithEffect(Hasty).WithClaimsReleased(claims).RunAsync(source, cancellation);

    /// <summary>A silo that lives to say so did not crash: its claims go, and so do the deaths that it was taken for.</summary>
    public Task AbsolveAsync(string silo, CancellationToken cancellation) => new NpgsqlBatch()
        .With("DELETE FROM morozov_data.claims WHERE silo = $1", silo)
        .With("DELETE FROM morozov_data.deaths WHERE silo = $1", silo)
        .RunAsync(source, cancellation);

    public Task FailStudyAsync(long study, int generation, string reason, CancellationToken cancellation) => new NpgsqlBatch()
        .With(
            """
            UPDATE morozov_data.studies SET state = 'failed', message = $3, finished_at = now()
            WHERE id = $1 AND generation = $2 AND state = 'running'
            """,
            study, generation, reason)
        .RunAsync(source, cancellation);

    public async Task<InputFile?> FindFileAsync(string hash, CancellationToken cancellation) => (await new NpgsqlBatch()
        .With(
            """
            SELECT coalesce((SELECT min(name) FROM morozov_data.study_files WHERE hash = $1), hash), content
            FROM morozov_data.files WHERE hash = $1
            """,
            hash)
        .ReadAsync(source, row => new InputFile(row.GetString(0), row.GetFieldValue<byte[]>(1)), cancellation)).SingleOrDefault();

    private static ScenarioRecord ReadRecord(NpgsqlDataReader row) =>
        new(row.GetString(1), row.GetString(2), ReplicateRange.Of(row.GetFieldValue<NpgsqlRange<int>[]>(3)), row.GetInt32(4));

    private static RunningStudy ReadStudy(NpgsqlDataReader row) => new(
        row.GetInt64(0), row.GetString(1), row.GetInt32(2), row.IsDBNull(3) ? null : row.GetString(3), row.GetInt64(4), row.GetBoolean(5))
    { NumericsVersion = row.GetInt32(6), Steers = row.GetBoolean(7) };
}
