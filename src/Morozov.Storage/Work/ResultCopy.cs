using Morozov.Studies.Scenarios;
using Npgsql;

namespace Morozov.Storage.Work;

/// <summary>Writes realisations and their curves by binary COPY.</summary>
internal static class ResultCopy
{
    private const string Realisations = """
        COPY morozov_data.realisations (scenario_id, replicate, status, delta, epsilon, discrepancy, data_norm, perp_norm, solution_norm,
            error_h1, error_h1_rel, error_obs, error_obs_rel, integral_data, integral_solution, constraint_norm, discrepancy_floor,
            duality_gap, iterations, computed_at, version, silo, message) FROM STDIN (FORMAT binary)
        """;

    private const string Curves =
        "COPY morozov_data.realisation_curves (scenario_id, replicate, discrepancy, error) FROM STDIN (FORMAT binary)";

    public static async Task WriteAsync(
        NpgsqlConnection connection, List<ResultRun> runs, Provenance provenance, CancellationToken cancellation)
    {
        var now = DateTime.UtcNow;
        await CopyAsync(
            connection, Realisations, runs, (rows, run, replicate) => AddRealisation(rows, run, replicate, provenance, now), cancellation);
        await CopyAsync(connection, Curves, runs.FindAll(run => run.Block.CurveDiscrepancy is not null), AddCurves, cancellation);
    }

    private static async Task CopyAsync(
        NpgsqlConnection connection, string command, List<ResultRun> runs, Action<CopyRows, ResultRun, int> addRow,
        CancellationToken cancellation)
    {
        if (runs.Count == 0)
            return;
        using var rows = new CopyRows();
        await using var stream = await connection.BeginRawBinaryCopyAsync(command, cancellation);
        foreach (var run in runs)
        {
            for (var replicate = run.Range.From; replicate < run.Range.To; replicate++)
            {
                addRow(rows, run, replicate);
                if (rows.IsFull)
                    await rows.FlushAsync(stream, cancellation);
            }
        }

        rows.End();
        await rows.FlushAsync(stream, cancellation);
    }

    private static void AddRealisation(CopyRows rows, ResultRun run, int replicate, Provenance provenance, DateTime now)
    {
        ref readonly var outcome = ref run.Block.Outcomes[replicate - run.Block.First];
        rows.StartRow(23);
        rows.Add(run.ScenarioId);
        rows.Add(replicate);
        rows.Add(run.Status.ToName());
        rows.Add(outcome.Delta);
        rows.Add(outcome.Epsilon);
        rows.Add(outcome.Discrepancy);
        rows.Add(outcome.DataNorm);
        rows.Add(outcome.PerpNorm);
        rows.Add(outcome.SolutionNorm);
        rows.Add(outcome.ErrorH1);
        rows.Add(outcome.ErrorH1Rel);
        rows.Add(outcome.ErrorObs);
        rows.Add(outcome.ErrorObsRel);
        rows.Add(outcome.IntegralData);
        rows.Add(outcome.IntegralSolution);
        rows.Add(outcome.ConstraintNorm);
        rows.Add(outcome.Floor);
        rows.Add(outcome.DualityGap);
        rows.Add(outcome.Iterations);
        rows.Add(now);
        rows.Add(provenance.Version);
        rows.Add(provenance.Silo);
        rows.Add(outcome.Message);
    }

    private static void AddCurves(CopyRows rows, ResultRun run, int replicate)
    {
        rows.StartRow(4);
        rows.Add(run.ScenarioId);
        rows.Add(replicate);
        foreach (var curves in (ReadOnlySpan<double[]?>)[run.Block.CurveDiscrepancy, run.Block.CurveError])
        {
            var points = (curves?.Length ?? 0) / run.Block.Count;
            rows.Add(curves.AsSpan((replicate - run.Block.First) * points, points));
        }
    }
}
