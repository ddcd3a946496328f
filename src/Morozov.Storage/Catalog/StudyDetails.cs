using Morozov.Storage.Catalog.Reading;
using Morozov.Studies;
using Morozov.Studies.Catalog;

namespace Morozov.Storage.Catalog;

/// <param name="Count">The distinct values of the axis.</param>
/// <param name="Values">The first of them, in the order of the study file.</param>
public sealed record AxisValues(StudyAxis Axis, int Count, IReadOnlyList<AxisValue> Values);

/// <param name="Name">As the study gives it.</param>
public sealed record StudyFile(string Name, string Hash, long Bytes);

/// <param name="Source">The text of the study file.</param>
public sealed record StudyDetails(string Source, IReadOnlyList<AxisValues> Axes, IReadOnlyList<StudyFile> Files)
{
    private const string FilesOfStudy = "morozov_data.study_files link JOIN morozov_data.files USING (hash) WHERE link.study_id = $1";

    public static async Task<StudyDetails> ReadAsync(Database database, string name, int maxValues, CancellationToken cancellation)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(maxValues);
        await using var study = await StudySnapshot.OpenAsync(database, name, cancellation);
        var source = await study.SourceAsync(cancellation);
        var axes = new List<AxisValues>();
        foreach (var axis in study.Status.Axes)
            axes.Add(await ReadAxisAsync(study, axis, maxValues, cancellation));
        var files = await study.Connection
            .Statement($"SELECT link.name, hash, octet_length(content) FROM {FilesOfStudy} ORDER BY link.name", study.Id)
            .RowsAsync(row => new StudyFile(row.GetString(0), row.GetString(1), row.GetInt32(2)), cancellation);
        return new StudyDetails(source, axes, files);
    }

    public static async Task<byte[]> ReadFileAsync(Database database, string name, string path, CancellationToken cancellation)
    {
        await using var study = await StudySnapshot.OpenAsync(database, name, cancellation);
        var found = path.Contains('\0') ? [] : await study.Connection
            .Statement($"SELECT content FROM {FilesOfStudy} AND link.name = $2", study.Id, path)
            .RowsAsync(row => row.GetFieldValue<byte[]>(0), cancellation);
        return found is [var content] ? content : throw new NotFoundException($"The study '{name}' has no file '{path}'.");
    }

    private static async Task<AxisValues> ReadAxisAsync(StudySnapshot study, StudyAxis axis, int maxValues, CancellationToken cancellation)
    {
        var label = ResultColumns.LabelSql(axis);
        var rows = await study.Connection.Statement(
            $"""
            SELECT {label}, {ResultColumns.NumberSql(axis)}, (count(*) OVER ())::integer
            FROM morozov_data.study_scenarios member WHERE member.study_id = {study.Id} AND {label} IS NOT NULL
            GROUP BY 1, 2 ORDER BY min(member.position) LIMIT {maxValues}
            """)
            .RowsAsync(row => (Value: ScenarioReader.ReadCoordinates(row, 0, 1)[0]!, Count: row.GetInt32(2)), cancellation);
        return new AxisValues(axis, rows.FirstOrDefault().Count, [.. rows.Select(row => row.Value)]);
    }
}
