using System.Globalization;
using Npgsql;

namespace Morozov.Storage.Catalog.Reading;

/// <summary>Says why no silo is working on an unfinished study.</summary>
internal static class WaitingReason
{
    private const string Silos = $"""
        SELECT count(*), count(*) FILTER (WHERE numerics_version >= $1), max(memory_budget) FILTER (WHERE numerics_version >= $1)
        FROM morozov_data.silos WHERE {StudyRow.LiveSilo}
        """;

    private const string Remaining = """
        SELECT memory_bytes
        FROM morozov_data.study_scenarios member
        JOIN morozov_data.scenarios ON scenarios.id = member.scenario_id
        LEFT JOIN morozov_data.progress USING (scenario_id)
        WHERE member.study_id = $1 AND NOT coalesce(progress.done @> int4range(0, coalesce(member.replicates, $2)), false)
        """;

    // The first test usually ends at the first row.
    private const string LeastNeedIfNoneFits = $"""
        SELECT CASE WHEN NOT EXISTS ({Remaining} AND memory_bytes <= $3) THEN (SELECT min(memory_bytes) FROM ({Remaining}) remaining) END
        """;

    public static async Task<string> FindAsync(NpgsqlConnection connection, StudyRow study, CancellationToken cancellation)
    {
        var version = study.Status.NumericsVersion;
        var rows = await connection.Statement(Silos, version)
            .RowsAsync(row => (row.GetInt64(0), row.GetInt64(1), row.NumberOrNull<long>(2)), cancellation);
        var (live, suitable, budget) = rows[0];
        if (live == 0)
            return "No silo is running. Run the study again, or start `morozov serve`.";
        if (suitable == 0)
            return $"It needs numerics version {version}, and every running silo is older. Start a silo of the release that submitted it.";

        var need = await connection.Statement(LeastNeedIfNoneFits, study.Id, study.Status.Replicates, budget ?? long.MaxValue)
            .ValueAsync<long?>(cancellation);
        return need is null || budget is null
            ? "No silo is working on it."
            : $"The remaining scenarios need at least {Size(need.Value)} of memory, and the largest memory budget of a silo is "
              + $"{Size(budget.Value)}. Start a silo with a larger budget, or use a coarser mesh.";
    }

    private static string Size(long bytes) => string.Create(CultureInfo.InvariantCulture, $"{bytes / (double)(1 << 20):N0} MB");
}
