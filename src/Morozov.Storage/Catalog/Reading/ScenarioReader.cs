using Morozov.Numerics;
using Morozov.Studies;
using Morozov.Studies.Catalog;
using Morozov.Studies.Scenarios;
using Npgsql;

namespace Morozov.Storage.Catalog.Reading;

internal static class ScenarioReader
{
    private const int IdsInMessage = 5;

    /// <summary>A filter on realisations keeps the scenarios that have at least one which meets it.</summary>
    public static Task<List<ScenarioEntry>> ListAsync(StudySnapshot study, ScenariosRequest request, CancellationToken cancellation)
    {
        if (request.Offset < 0 || request.Limit < 0)
            throw new InputException("The offset and the limit cannot be negative.");
        var filters = new Filters(study, request.Where);
        return study.Connection.Statement(
            $"{SelectEntries(study)} WHERE {filters.OnScenarios} AND {filters.HasMatch} "
            + $"ORDER BY member.position OFFSET {request.Offset} LIMIT {request.Limit}",
            filters.Values).RowsAsync(ReadEntry, cancellation);
    }

    public static async Task<ScenarioEntry> AtAsync(StudySnapshot study, int position, CancellationToken cancellation) => (await study
        .Connection.Statement($"{SelectEntries(study)} WHERE member.study_id = {study.Id} AND member.position = {position}")
        .RowsAsync(ReadEntry, cancellation))[0];

    public static async Task<ScenarioEntry> FindAsync(StudySnapshot study, string prefix, CancellationToken cancellation)
    {
        var request = new ScenariosRequest { Limit = IdsInMessage };
        var matches = prefix.Length > 0 && prefix.All(char.IsAsciiHexDigit)
            ? await ListAsync(study, request with { Where = [$"scenario={prefix}"] }, cancellation)
            : [];
        if (matches is [var only])
            return only;
        if (matches.Count > 1)
            throw new InputException($"Several scenarios start with '{prefix}', such as {Ids(matches)}. Give more of the id.");
        var examples = Ids(await ListAsync(study, request, cancellation));
        var more = study.Status.Scenarios > IdsInMessage ? " and more" : "";
        throw new NotFoundException($"The study '{study.Status.Name}' has no scenario '{prefix}'. It has {examples}{more}.");
    }

    public static async Task<StoredScenario> LoadAsync(StudySnapshot study, ScenarioEntry entry, CancellationToken cancellation)
    {
        var member = $"member.study_id = {study.Id} AND member.position = {entry.Position}";
        var (scenario, version) = (await study.Connection
            .Statement($"SELECT scenario.spec, scenario.numerics_version FROM {StudySnapshot.Members} WHERE {member}")
            .RowsAsync(row => (ScenarioIdentity.FromJson(row.GetString(0)), row.GetInt32(1)), cancellation))[0];
        var files = await study.Connection.Statement(
            $"""
            SELECT link.name, files.content FROM morozov_data.study_files link JOIN morozov_data.files USING (hash)
            WHERE link.study_id = {study.Id} AND link.hash = ANY ($1)
            """,
            [scenario.FileHashes().ToArray()])
            .RowsAsync(row => new InputFile(row.GetString(0), row.GetFieldValue<byte[]>(1)), cancellation);
        return new StoredScenario(entry, scenario, version, files);
    }

    /// <summary>Reads pairs of columns, each a label and a number.</summary>
    public static AxisValue?[] ReadCoordinates(NpgsqlDataReader row, int first, int count)
    {
        var values = new AxisValue?[count];
        for (var i = 0; i < count; i++)
        {
            var column = first + (2 * i);
            values[i] = row.TextOrNull(column) is { } label ? new AxisValue(label, row.NumberOrNull<double>(column + 1)) : null;
        }

        return values;
    }

    private static string SelectEntries(StudySnapshot study)
    {
        var coordinates = study.Status.Axes.Select(axis => $", {ResultColumns.LabelSql(axis)}, {ResultColumns.NumberSql(axis)}");
        return $"SELECT scenario.hash, member.position {string.Concat(coordinates)} FROM {StudySnapshot.Members}";
    }

    private static ScenarioEntry ReadEntry(NpgsqlDataReader row) =>
        new(row.GetString(0), row.GetInt32(1), ReadCoordinates(row, 2, (row.FieldCount - 2) / 2));

    private static string Ids(IEnumerable<ScenarioEntry> entries) => string.Join(", ", entries.Select(entry => entry.Id));
}
