namespace Morozov.Storage.Catalog.Reading;

/// <summary>
/// The SQL of statistics over realisations. Many replicates are read as the stored summaries of their whole chunks, and the rest.
/// </summary>
internal sealed class Summaries
{
    /// <summary>As the migration has it.</summary>
    public const int Chunk = 1024;

    public static readonly string[] Quantities =
    [
        "delta", "epsilon", "sigma", "discrepancy", "solution_norm", "error_h1", "error_h1_rel", "error_obs", "error_obs_rel",
        "error_target_rel", "error_truth_rel",
    ];

    private readonly bool _areUsed;

    public Summaries(StudySnapshot study, IReadOnlyList<ResultColumn> columns, Filters filters)
    {
        _areUsed = study.Status.Replicates >= Chunk && filters.OnRealisations == "true"
            && columns.All(column => column.Level == ColumnLevel.Realisation && Quantities.Contains(column.Name));

        // The warning is the row's last text, and reaching it slows a large study that has none.
        string[] names = study.Status.Warnings > 0 ? ["status", "warning"] : ["status"];
        var needed = names.Select(name => study.Columns.Find(name, "", _ => true)).Concat(columns);
        Join = _areUsed ? JoinChunks(study, columns) : study.JoinRealisations(needed, filters.OnRealisations);
        Stored = _areUsed ? "sum(stored.stored)::bigint" : "count(*)";
        Warnings = _areUsed ? "sum(stored.warnings)::bigint" : study.Status.Warnings > 0 ? "count(stored.warning)" : "0::bigint";
    }

    /// <summary>Follows <see cref="StudySnapshot.Members"/>, and adds the table stored, which has a status.</summary>
    public string Join { get; }

    /// <summary>An aggregate: the number of realisations.</summary>
    public string Stored { get; }

    public string Warnings { get; }

    /// <summary>Three aggregates: count, mean and deviation. Youngs and Cramer's update of the variance does not cancel.</summary>
    /// <param name="filter">A FILTER clause for them.</param>
    public string Statistics(ResultColumn column, string filter = "")
    {
        var moments = _areUsed ? $"morozov_data.pooled({column.Sql}) {filter}" : $"morozov_data.moments({column.Sql}::float8) {filter}";
        return $"({moments})[1]::bigint, float8_avg({moments}), float8_stddev_samp({moments})";
    }

    private static string JoinChunks(StudySnapshot study, IReadOnlyList<ResultColumn> columns)
    {
        var whole = $"morozov_data.summaries WHERE scenario_id = member.scenario_id AND chunk < {study.ReplicatesSql} / {Chunk}";
        var names = string.Concat(columns.Select(column => $", {column.Name}"));
        return $"""
            CROSS JOIN LATERAL (
                SELECT status, stored, warnings {names} FROM {whole}
                UNION ALL
                SELECT status, count(*), count(warning) {string.Concat(columns.Select(column => $", morozov_data.moments({column.Name})"))}
                FROM unnest(int4multirange(int4range(0, {study.ReplicatesSql})) - (
                    SELECT coalesce(range_agg(int4range(chunk * {Chunk}, (chunk + 1) * {Chunk})), int4multirange()) FROM {whole})) gap
                CROSS JOIN LATERAL (
                    SELECT status, warning {names} FROM morozov_data.realisations
                    WHERE scenario_id = member.scenario_id AND replicate >= lower(gap) AND replicate < upper(gap) OFFSET 0) rest
                GROUP BY status) stored
            """;
    }
}
