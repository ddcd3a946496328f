using Morozov.Studies;
using Morozov.Studies.Catalog;
using Npgsql;

namespace Morozov.Storage.Catalog.Reading;

/// <summary>One study as it stood at one moment, with the pieces of SQL that reach its rows.</summary>
internal sealed class StudySnapshot : IAsyncDisposable
{
    /// <summary>The joins are left ones so that PostgreSQL drops them when no setting or probe is read.</summary>
    public const string Members = """
        morozov_data.study_scenarios member LEFT JOIN morozov_data.scenarios scenario ON scenario.id = member.scenario_id
        LEFT JOIN morozov_data.scenario_probes named ON named.scenario_id = member.scenario_id
        """;

    private const string JoinProbes = """
        LEFT JOIN morozov_data.realisation_probes probed ON probed.scenario_id = member.scenario_id AND probed.replicate = stored.replicate
        """;

    // Statistics lag far behind tables that grow by thousands of rows a second. Every query here is best as index scans nested
    // in the order written, at any size, so the planner is left no other choice. Rows then come in order with no sort.
    private const string PlanByIndex = """
        SELECT set_config('join_collapse_limit', '1', true), set_config('jit', 'off', true),
               count(set_config('enable_' || method, 'off', true))
        FROM unnest('{seqscan, bitmapscan, hashjoin, mergejoin, material, memoize, sort, incremental_sort}'::text[]) method
        """;

    private StudySnapshot(NpgsqlConnection connection, StudyRow row, StoredLayout layout)
    {
        Connection = connection;
        Id = row.Id;
        Status = row.Status;
        Layout = layout;
        Units = row.Units;
        Columns = new ResultColumns(row.Status, layout, row.Units);
    }

    public NpgsqlConnection Connection { get; }

    public long Id { get; }

    public StudyStatus Status { get; }

    public StoredLayout Layout { get; }

    public StudyUnits Units { get; }

    public ResultColumns Columns { get; }

    /// <summary>The replicates that the study wants of a member.</summary>
    public string ReplicatesSql => Status.Goal is null ? $"{Status.Replicates}" : "member.replicates";

    public static async Task<StudySnapshot> OpenAsync(Database database, string name, CancellationToken cancellation)
    {
        var connection = await database.Requests.OpenAsync(cancellation);
        try
        {
            await connection.Statement("BEGIN ISOLATION LEVEL REPEATABLE READ").RunAsync(cancellation);
            var row = await StudyRow.GetAsync(connection, name, cancellation);
            await connection.Statement(PlanByIndex).RunAsync(cancellation);
            return new StudySnapshot(connection, row, await StoredLayout.ReadAsync(connection, row, cancellation));
        }
        catch
        {
            await connection.DisposeAsync();
            throw;
        }
    }

    /// <summary>The text of the study file.</summary>
    public async Task<string> SourceAsync(CancellationToken cancellation) =>
        (await Connection.Statement("SELECT source FROM morozov_data.studies WHERE id = $1", Id).ValueAsync<string>(cancellation))!;

    /// <summary>Follows <see cref="Members"/>, and adds each member's realisations in order as the tables stored and probed.</summary>
    public string JoinRealisations(IEnumerable<ResultColumn> columns, string condition, int? limit = null)
    {
        var needed = columns.Where(column => column.Level == ColumnLevel.Realisation).Select(column => column.Sql);
        return $"""
            CROSS JOIN LATERAL (
                SELECT {string.Join(", ", needed.Prepend("stored.replicate").Distinct())} FROM morozov_data.realisations stored {JoinProbes}
                WHERE stored.scenario_id = member.scenario_id AND stored.replicate < {ReplicatesSql} AND {condition}
                ORDER BY stored.replicate OFFSET 0 {(limit is null ? "" : $"LIMIT {limit}")}) stored
            {JoinProbes}
            """;
    }

    /// <summary>A condition on members: that the scenario's id starts with the prefix.</summary>
    public string IdStartsWith(string prefix)
    {
        var start = Sql.Literal(prefix);
        string Bound(string extreme) => $"""
            (SELECT {extreme}((SELECT position FROM morozov_data.study_scenarios WHERE scenario_id = found.id AND study_id = {Id}))
             FROM morozov_data.scenarios found WHERE found.hash >= {start} AND found.hash < {start} || 'g')
            """;

        // The bounds let the scan of members, which has to stay in order, begin and end at the right place.
        return $"member.position BETWEEN {Bound("min")} AND {Bound("max")} AND coalesce(starts_with(scenario.hash, {start}), false)";
    }

    /// <summary>Closing the connection ends its transaction.</summary>
    public ValueTask DisposeAsync() => Connection.DisposeAsync();
}
