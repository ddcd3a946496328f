using Morozov.Storage.Connecting;
using Morozov.Studies.Catalog;
using Morozov.Studies.Scenarios;
using Npgsql;

namespace Morozov.Storage.Work;

/// <summary>A scenario with stored results, to which a correction has since given a new identity.</summary>
public sealed record SupersededScenario(long Id, string Hash, Scenario Scenario, long MemoryBytes);

/// <summary>What a silo reads and writes to take over an unfinished study of an earlier release.</summary>
public sealed class UpgradeStore(ConnectionShare source)
{
    // New rows also join every study that shares their scenario, so the results of those studies count too.
    private const string SelectScenarios = """
        SELECT id, hash, spec, numerics_version, memory_bytes
        FROM morozov_data.scenarios JOIN morozov_data.progress ON progress.scenario_id = id
        WHERE id IN (
            SELECT scenario_id FROM morozov_data.study_scenarios
            WHERE study_id IN (SELECT other.study_id FROM morozov_data.study_scenarios own
                               JOIN morozov_data.study_scenarios other USING (scenario_id) WHERE own.study_id = $1))
        ORDER BY id
        """;

    private static readonly string SelectResults = $"""
        SELECT replicate, coalesce(probes.value, ARRAY[]::float8[]), {string.Join(", ", StoredResult.Columns)}
        FROM morozov_data.realisations LEFT JOIN morozov_data.realisation_probes probes USING (scenario_id, replicate)
        WHERE scenario_id = $1 AND status <> 'failed' ORDER BY replicate LIMIT $2
        """;

    public async Task<List<SupersededScenario>> ReadSupersededAsync(long study, CancellationToken cancellation)
    {
        var scenarios = await new NpgsqlBatch().With(SelectScenarios, study).ReadAsync(source, IfSuperseded, cancellation);
        return [.. scenarios.OfType<SupersededScenario>()];
    }

    public Task<List<(int Replicate, StoredResult Result)>> ReadResultsAsync(long scenario, int limit, CancellationToken cancellation) =>
        new NpgsqlBatch().With(SelectResults, scenario, limit).ReadAsync(source, ReadResult, cancellation);

    /// <summary>From now on it is a study of this program's version, which no silo checks again and no older one works on.</summary>
    public Task TakeOverAsync(long study, CancellationToken cancellation) => new NpgsqlBatch()
        .With("UPDATE morozov_data.studies SET numerics_version = greatest(numerics_version, $2) WHERE id = $1",
            study, ResultVersions.Current)
        .RunAsync(source, cancellation);

    /// <summary>An older scenario does not say what format its mesh is in, so any mesh may be one that is now read otherwise.</summary>
    private static SupersededScenario? IfSuperseded(NpgsqlDataReader row) =>
        ScenarioIdentity.FromJson(row.GetString(2)) is var scenario
        && (ResultVersions.Of(scenario) != row.GetInt32(3) || scenario.MeshFile is not null)
            ? new(row.GetInt64(0), row.GetString(1), scenario, row.GetInt64(4))
            : null;

    private static (int, StoredResult) ReadResult(NpgsqlDataReader row)
    {
        var values = new object[row.FieldCount];
        row.GetValues(values);
        return ((int)values[0], new StoredResult(values[2..]) { Probes = (double[])values[1] });
    }
}
