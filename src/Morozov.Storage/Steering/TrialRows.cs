using Morozov.Studies.Catalog;
using Morozov.Studies.Scenarios;
using Morozov.Studies.Steering;
using Npgsql;

namespace Morozov.Storage.Steering;

/// <summary>The table of what searches have proposed.</summary>
internal static class TrialRows
{
    /// <summary>The points travel end to end, since unnest would flatten them anyway.</summary>
    private const string Upsert = """
        INSERT INTO morozov_data.trials (study_id, search, number, batch, point, scenario_id, replicates, state, mean, half_width)
        SELECT $1, search, number, batch, ($2::float8[])[(place - 1) * $3 + 1:place * $3],
               (SELECT id FROM morozov_data.scenarios WHERE hash = trial.scenario), replicates, state, mean, half_width
        FROM unnest($4, $5, $6, $7, $8, $9, $10, $11)
            WITH ORDINALITY AS trial (search, number, batch, scenario, replicates, state, mean, half_width, place)
        ON CONFLICT (study_id, search, number) DO UPDATE
        SET (replicates, state, mean, half_width) = (excluded.replicates, excluded.state, excluded.mean, excluded.half_width)
        """;

    private const string Select = """
        SELECT search, number, batch, point, hash, replicates, state, mean, half_width
        FROM morozov_data.trials JOIN morozov_data.scenarios ON id = scenario_id WHERE study_id = $1 ORDER BY search, number
        """;

    public static async Task WriteAsync(
        NpgsqlConnection connection, long study, IReadOnlyList<Trial> trials, CancellationToken cancellation)
    {
        T[] Each<T>(Func<Trial, T> read) => [.. trials.Select(read)];
        if (trials.Count == 0)
            return;
        await connection.Statement(
            Upsert, study, trials.SelectMany(trial => trial.Point).ToArray(), trials[0].Point.Length, Each(trial => trial.Search),
            Each(trial => trial.Number), Each(trial => trial.Batch), Each(trial => trial.Scenario), Each(trial => trial.Replicates),
            Each(trial => trial.State.ToName()), Each(trial => trial.Mean), Each(trial => trial.HalfWidth)).RunAsync(cancellation);
    }

    /// <summary>By search and number.</summary>
    public static Task<List<Trial>> ReadAsync(NpgsqlConnection connection, long study, CancellationToken cancellation) =>
        connection.Statement(Select, study).RowsAsync(Read, cancellation);

    private static Trial Read(NpgsqlDataReader row) =>
        new(row.GetInt32(0), row.GetInt32(1), row.GetInt32(2), row.GetFieldValue<double[]>(3), row.GetString(4), row.GetInt32(5))
        {
            State = Enum.Parse<TrialState>(row.GetString(6), ignoreCase: true),
            Mean = row.NumberOrNull<double>(7),
            HalfWidth = row.NumberOrNull<double>(8),
        };
}
