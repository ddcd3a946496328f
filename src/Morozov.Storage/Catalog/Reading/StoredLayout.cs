using Npgsql;

namespace Morozov.Storage.Catalog.Reading;

/// <summary>A study's probes and frames, which all its scenarios share, as the first that has a result shows them.</summary>
internal sealed record StoredLayout(IReadOnlyList<string> Probes, bool HasFrames, bool InTime, bool IsOfOperator = false)
{
    /// <summary>The probes that are numbers to find. A sweep may state in one scenario what it seeks in another.</summary>
    public IReadOnlyList<string> Numbers { get; init; } = [];

    public static async Task<StoredLayout> ReadAsync(NpgsqlConnection connection, StudyRow study, CancellationToken cancellation)
    {
        var mayDiffer = study.Status.Axes.Any(axis => axis.Name == "problem");
        var inTime = mayDiffer
            ? $"EXISTS (SELECT FROM {StudySnapshot.Members} WHERE member.study_id = {study.Id} AND scenario.time_steps IS NOT NULL)"
            : "scenario.time_steps IS NOT NULL";
        var found = await connection.Statement(
            $"""
            SELECT coalesce(named.names, ARRAY[]::text[]), stored.frame IS NOT NULL, {inTime}, scenario.problem = 'operator'
            FROM {StudySnapshot.Members}
            CROSS JOIN LATERAL (
                SELECT frame FROM morozov_data.realisations WHERE scenario_id = member.scenario_id AND status <> 'failed' LIMIT 1) stored
            WHERE member.study_id = {study.Id} AND {study.Status.Done} > 0 ORDER BY member.position LIMIT 1
            """).RowsAsync(
            row => new StoredLayout(row.GetFieldValue<string[]>(0), row.GetBoolean(1), row.GetBoolean(2), row.GetBoolean(3)), cancellation);
        if (found is not [var layout])
            return new StoredLayout([], HasFrames: false, InTime: false);
        var numbers = await connection.Statement(
            $"""
            SELECT listed.name FROM {StudySnapshot.Members}
            CROSS JOIN LATERAL unnest(named.names[cardinality(named.names) - named.numbers + 1:]) WITH ORDINALITY AS listed (name, place)
            WHERE member.study_id = {study.Id} AND named.numbers > 0 GROUP BY 1 ORDER BY min(member.position), min(place)
            """).RowsAsync(row => row.GetString(0), cancellation);
        return layout with { Probes = [.. layout.Probes.Union(numbers)], Numbers = numbers };
    }
}
