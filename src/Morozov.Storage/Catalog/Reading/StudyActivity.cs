using Morozov.Studies.Catalog;
using Npgsql;

namespace Morozov.Storage.Catalog.Reading;

/// <summary>Completes a status with what the silos say: the long solves of a study that runs, or why it waits.</summary>
internal static class StudyActivity
{
    private const string Solves = $"""
        SELECT address, stage, nullif(share, 'NaN'), seconds + extract(epoch FROM now() - reported_at)::float8 AS age
        FROM morozov_data.silos, unnest(solve_studies, solve_stages, solve_shares, solve_seconds) AS solve(study, stage, share, seconds)
        WHERE {StudyRow.LiveSilo} AND study = $1
        ORDER BY age DESC
        """;

    public static async Task<StudyStatus> DescribeAsync(NpgsqlConnection connection, StudyRow study, CancellationToken cancellation) =>
        study.Status.State switch
        {
            StudyState.Waiting => study.Status with { Message = await WaitingReason.FindAsync(connection, study, cancellation) },
            StudyState.Running when study.HasLongSolves =>
                study.Status with { Solves = await connection.Statement(Solves, study.Id).RowsAsync(Read, cancellation) },
            _ => study.Status,
        };

    private static SolveProgress Read(NpgsqlDataReader row) =>
        new(row.GetString(0), row.GetString(1), row.NumberOrNull<double>(2), row.GetDouble(3));
}
