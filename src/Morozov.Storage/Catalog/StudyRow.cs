using System.Text.Json;
using System.Text.Json.Serialization;
using Morozov.Numerics.Regularisation;
using Morozov.Studies;
using Morozov.Studies.Catalog;
using Morozov.Studies.Scenarios;
using Npgsql;

namespace Morozov.Storage.Catalog;

/// <summary>A row of the studies table.</summary>
internal sealed record StudyRow(long Id, string Fingerprint, string Layout, StudyStatus Status, bool HasLongSolves)
{
    /// <summary>The condition for a row of the silos table to be a silo that is working now.</summary>
    public const string LiveSilo = "silos.status = 'Active' AND silos.reported_at > now() - interval '5 seconds'";

    private const int NamesInMessage = 20;
    private const int FirstCounter = 23;

    public static IReadOnlyList<string> StatusNames { get; } = [.. Enum.GetValues<SolveStatus>().Select(status => status.ToName())];

    public static IReadOnlyList<string> Counters { get; } = [.. StatusNames.Select(name => name.Replace('-', '_'))];

    private static readonly string Select = $"""
        SELECT id, fingerprint, layout, name,
               CASE WHEN state = 'running' AND NOT EXISTS (SELECT FROM morozov_data.silos WHERE {LiveSilo} AND study.id = ANY (studies))
                    THEN 'waiting' ELSE state END,
               axes, scenarios, replicates, done, done_at_start, submitted_at, started_at, finished_at, numerics_version, message,
               warnings, EXISTS (SELECT FROM morozov_data.silos WHERE study.id = ANY (solve_studies)),
               replicates > 1 AND EXISTS (
                   SELECT FROM morozov_data.study_scenarios WHERE study_id = study.id AND position = 0 AND data_file IS NOT NULL),
               total, goal, shortfall, earlier_seconds, units, {string.Join(", ", Counters)}
        FROM morozov_data.studies study
        """;

    public StudyUnits Units { get; private init; } = new();

    public static Task<List<StudyRow>> ListAsync(NpgsqlConnection connection, CancellationToken cancellation) =>
        connection.Statement($"{Select} ORDER BY submitted_at, id").RowsAsync(Read, cancellation);

    public static async Task<StudyRow?> FindAsync(NpgsqlConnection connection, string name, CancellationToken cancellation)
    {
        if (name.Contains('\0', StringComparison.Ordinal))
            return null;
        var rows = await connection.Statement($"{Select} WHERE name = $1", name).RowsAsync(Read, cancellation);
        return rows.FirstOrDefault();
    }

    public static async Task<StudyRow> GetAsync(NpgsqlConnection connection, string name, CancellationToken cancellation)
    {
        if (await FindAsync(connection, name, cancellation) is { } study)
            return study;
        var names = await connection.Statement("SELECT name FROM morozov_data.studies ORDER BY id DESC LIMIT $1", NamesInMessage + 1)
            .RowsAsync(row => $"'{row.GetString(0)}'", cancellation);
        var listed = string.Join(", ", names.Take(NamesInMessage)) + (names.Count > NamesInMessage ? " and older ones" : "");
        var stored = names.Count == 0 ? "No study has been run yet." : $"Stored: {listed}.";
        throw new NotFoundException($"There is no study named '{name}'. {stored}");
    }

    public static string ToJson(IReadOnlyList<StudyAxis> axes) => JsonSerializer.Serialize(axes, StudyJson.Default.IReadOnlyListStudyAxis);

    public static string? ToJson(Goal? goal) => goal is null ? null : JsonSerializer.Serialize(goal, StudyJson.Default.Goal);

    public static string ToJson(StudyUnits units) => JsonSerializer.Serialize(units, StudyJson.Default.StudyUnits);

    private static StudyRow Read(NpgsqlDataReader row)
    {
        var status = new StudyStatus(
            Name: row.GetString(3),
            State: Enum.Parse<StudyState>(row.GetString(4), ignoreCase: true),
            Axes: JsonSerializer.Deserialize(row.GetString(5), StudyJson.Default.IReadOnlyListStudyAxis)!,
            Scenarios: row.GetInt32(6),
            Replicates: row.GetInt32(7),
            Total: row.GetInt64(18),
            Done: row.GetInt64(8),
            Counts: ReadCounts(row, FirstCounter),
            DoneAtStart: row.GetInt64(9),
            SubmittedAt: row.GetDateTime(10),
            StartedAt: row.GetDateTime(11),
            FinishedAt: row.NumberOrNull<DateTimeOffset>(12),
            NumericsVersion: row.GetInt32(13),
            Message: row.TextOrNull(14))
        {
            Warnings = row.GetInt64(15),
            HasFrames = row.GetBoolean(17),
            Goal = row.TextOrNull(19) is { } goal
                ? JsonSerializer.Deserialize(goal, StudyJson.Default.Goal)! with { Shortfall = row.TextOrNull(20) }
                : null,
            EarlierSeconds = row.NumberOrNull<double>(21),
        };
        return new StudyRow(row.GetInt64(0), row.GetString(1), row.GetString(2), status, row.GetBoolean(16))
        {
            Units = row.TextOrNull(22) is { } units ? JsonSerializer.Deserialize(units, StudyJson.Default.StudyUnits)! : new(),
        };
    }

    /// <summary>Reads one count for each of <see cref="StatusNames"/>, and leaves out the zeros.</summary>
    public static Dictionary<string, long> ReadCounts(NpgsqlDataReader row, int first) => StatusNames
        .Select((name, index) => KeyValuePair.Create(name, row.NumberOrNull<long>(first + index) ?? 0))
        .Where(count => count.Value > 0)
        .ToDictionary();
}

[JsonSourceGenerationOptions(PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower)]
[JsonSerializable(typeof(IReadOnlyList<StudyAxis>))]
[JsonSerializable(typeof(Goal))]
[JsonSerializable(typeof(StudyUnits))]
internal sealed partial class StudyJson : JsonSerializerContext;
