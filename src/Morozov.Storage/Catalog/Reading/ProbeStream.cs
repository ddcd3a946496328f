using Morozov.Numerics;
using Morozov.Studies.Catalog;

namespace Morozov.Storage.Catalog.Reading;

/// <summary>Streams a study's probes, a row for each value: by scenario, replicate, probe and time.</summary>
internal static class ProbeStream
{
    private const string IsNumber = "probe.place > cardinality(named.names) - named.numbers";

    private static readonly string[] SeriesArrays = ["probed.value", "probed.sd", "named.exact"];

    public static async Task<RowSet> OpenAsync(StudySnapshot study, ProbesRequest request, CancellationToken cancellation)
    {
        if (request.Limit < 0)
            throw new InputException("The limit cannot be negative.");
        var against = request.Against is null ? null : Find(study, request.Against);
        var probes = request.Probes is null or []
            ? study.Layout.Probes.Where(probe => probe != against)
            : request.Probes.Select(name => Find(study, name));
        var filters = new Filters(study, request.Where);
        ResultColumn Known(string name) => study.Columns.Find(name, "", _ => true);
        static ResultColumn Point(string name, string sql) => new(name, CellKind.Number, ColumnLevel.Probe, $"nullif({sql}, 'NaN')");

        ResultColumn[] columns =
        [
            Known("study"),
            Known("scenario"),
            Known("replicate"),
            new("probe", CellKind.Text, ColumnLevel.Probe, "probe.name"),
            Point("time", $"CASE WHEN NOT {IsNumber} THEN scenario.time_end * (point.ordinality - 1) / scenario.time_steps END"),
            Point("value", "point.value"),
            Point("sd", "point.sd"),
            Point("exact", "point.exact"),
            Known("frame"),
            Known("status"),
            .. study.Status.Axes.Select(axis => Known(axis.Name)),
            new("cause", CellKind.Text, ColumnLevel.Probe, "probed.causes[array_position(chief.shares, chief.share)]"),
            Point("cause_share", "chief.share"),
            .. against is null ? [] : (ResultColumn[])
            [
                new("against", CellKind.Text, ColumnLevel.Probe, Sql.Literal(against)),
                Point("against_value", "point.against_value"),
                Point("against_sd", "point.against_sd"),
                Point("against_exact", "point.against_exact"),
            ],
        ];
        var other = against is null ? "NULL::integer" : $"array_position(named.names, {Sql.Literal(against)})";
        var cells = await RowCells.PrepareAsync(study, columns, request.Limit, cancellation);
        var command = study.Connection.Statement(
            $"""
            SELECT {cells.Sql}
            FROM {StudySnapshot.Members} {study.JoinRealisations(columns, filters.OnRealisations)}
            CROSS JOIN LATERAL (
                SELECT name, place FROM unnest(${filters.Values.Count + 1}::text[]) name, array_position(named.names, name) place) probe
            CROSS JOIN LATERAL (
                SELECT shares, (SELECT max(share) FROM unnest(shares) share WHERE share <> 'NaN') AS share
                FROM (SELECT probed.shares[{Slice("probe.place", "cardinality(probed.causes)")}]) own OFFSET 0) chief
            CROSS JOIN LATERAL unnest({Series("probe.place")}, {Series(other)})
                WITH ORDINALITY AS point (value, sd, exact, against_value, against_sd, against_exact)
            WHERE {filters.OnScenarios} AND probed.replicate IS NOT DISTINCT FROM stored.replicate
                AND (point.ordinality = 1 OR NOT {IsNumber})
            ORDER BY member.position LIMIT {request.Limit ?? long.MaxValue}
            """,
            [.. filters.Values, probes.Distinct().ToArray()]);
        return await ResultStream.OpenAsync(study, command, cells, cancellation);
    }

    /// <summary>The bounds of one probe's part of an array that holds so many items of each.</summary>
    private static string Slice(string place, string width) => $"({place} - 1) * {width} + 1 : {place} * {width}";

    private static string Series(string place) =>
        string.Join(", ", SeriesArrays.Select(array => $"{array}[{Slice(place, "named.levels")}]"));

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
