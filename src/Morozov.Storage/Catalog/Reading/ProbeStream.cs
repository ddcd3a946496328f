using Morozov.Numerics;
using Morozov.Studies.Catalog;

namespace Morozov.Storage.Catalog.Reading;

/// <summary>Streams a study's probes, a row for each value: by scenario, replicate, probe and time.</summary>
internal static class ProbeStream
{
    public static Task<RowSet> OpenAsync(StudySnapshot study, ProbesRequest request, CancellationToken cancellation)
    {
        if (request.Limit < 0)
            throw new InputException("The limit cannot be negative.");
        var probes = request.Probes is null or [] ? study.Layout.Probes : [.. request.Probes.Select(name => Find(study, name))];
        var filters = new Filters(study, request.Where);
        ResultColumn Known(string name) => study.Columns.Find(name, "", _ => true);
        static ResultColumn Point(string name, string sql) => new(name, CellKind.Number, ColumnLevel.Probe, $"nullif({sql}, 'NaN')");

        ResultColumn[] columns =
        [
            Known("study"),
            Known("scenario"),
            Known("replicate"),
            new("probe", CellKind.Text, ColumnLevel.Probe, "probe.name"),
            Point("time", "scenario.time_end * (point.ordinality - 1) / scenario.time_steps"),
            Point("value", "point.value"),
            Point("sd", "point.sd"),
            Point("exact", "point.exact"),
            Known("frame"),
            Known("status"),
            .. study.Status.Axes.Select(axis => Known(axis.Name)),
        ];
        var command = study.Connection.Statement(
            $"""
            SELECT {string.Join(", ", columns.Select(column => column.Sql))}
            FROM {StudySnapshot.Members} {study.JoinRealisations(columns, filters.OnRealisations)}
            CROSS JOIN LATERAL (
                SELECT name, (place - 1) * named.levels + 1 AS low, place * named.levels AS high
                FROM unnest(${filters.Values.Count + 1}::text[]) name, array_position(named.names, name) place) probe
            CROSS JOIN LATERAL unnest(probed.value[low:high], probed.sd[low:high], named.exact[low:high])
                WITH ORDINALITY AS point (value, sd, exact)
            WHERE {filters.OnScenarios} AND probed.replicate IS NOT DISTINCT FROM stored.replicate
            ORDER BY member.position LIMIT {request.Limit ?? long.MaxValue}
            """,
            [.. filters.Values, probes.Distinct().ToArray()]);
        return ResultStream.OpenAsync(study, command, columns, cancellation);
    }

    private static string Find(StudySnapshot study, string name)
    {
        var probes = study.Layout.Probes;
        return probes.FirstOrDefault(probe => probe == name)
            ?? probes.FirstOrDefault(probe => ResultColumns.Matches(probe, name) || ResultColumns.Matches($"probes.{probe}", name))
            ?? throw new InputException(
                $"The study '{study.Status.Name}' has no probe '{name}'. "
                + (probes.Count == 0 ? "It has stored none." : $"It has: {string.Join(", ", probes)}."));
    }
}
