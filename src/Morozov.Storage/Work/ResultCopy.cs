using Morozov.Studies.Catalog;
using Morozov.Studies.Scenarios;
using Npgsql;

namespace Morozov.Storage.Work;

/// <summary>Writes realisations, their curves, their probes and their unknowns by binary COPY.</summary>
internal static class ResultCopy
{
    private const string Curves =
        "COPY morozov_data.realisation_curves (scenario_id, replicate, discrepancy, error, score) FROM STDIN (FORMAT binary)";

    private static readonly string[] Columns =
    [
        "scenario_id", "replicate", "status", "computed_at", "version", "silo", "message", "warning", "frame",
        .. Quantities.All.Select(quantity => quantity.Name),
    ];

    private static readonly string Realisations =
        $"COPY morozov_data.realisations ({string.Join(", ", Columns)}) FROM STDIN (FORMAT binary)";

    public static async Task WriteAsync(
        NpgsqlConnection connection, List<ResultRun> runs, Provenance provenance, CancellationToken cancellation)
    {
        // First, so that a writer that has to wait here for another holds no row that the other needs.
        var probed = runs.FindAll(run => run.Block.Probes.Count > 0);
        if (probed.Count > 0)
            await ProbeRows.WriteSharedAsync(connection, probed, cancellation);

        var now = DateTime.UtcNow + provenance.ClockLead;
        await CopyAsync(
            connection, Realisations, runs, (rows, run, replicate) => AddRealisation(rows, run, replicate, provenance, now), cancellation);
        await CopyAsync(connection, Curves, runs.FindAll(run => run.Block.CurveDiscrepancy is not null), AddCurves, cancellation);
        await CopyAsync(connection, ProbeRows.Copy, probed, ProbeRows.Add, cancellation);
        await CopyAsync(connection, UnknownRows.Copy, runs.FindAll(run => UnknownRows.AreIn(run.Block)), UnknownRows.Add, cancellation);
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
        rows.StartRow((short)Columns.Length);
        rows.Add(run.ScenarioId);
        rows.Add(replicate);
        rows.Add(run.Status.ToName());
        rows.Add(now);
        rows.Add(provenance.Version);
        rows.Add(provenance.Silo);
        rows.Add(outcome.Message);
        rows.Add(outcome.Warning);
        rows.Add(run.Block.Frames?[replicate - run.Block.First]);
        foreach (var (quantity, read) in Quantities.Stored)
        {
            if (quantity.Format == QuantityFormat.Whole)
                rows.Add((int?)read(outcome));
            else
                rows.Add(read(outcome));
        }
    }

    private static void AddCurves(CopyRows rows, ResultRun run, int replicate)
    {
        rows.StartRow(5);
        rows.Add(run.ScenarioId);
        rows.Add(replicate);
        foreach (var curves in (ReadOnlySpan<double[]?>)[run.Block.CurveDiscrepancy, run.Block.CurveError, run.Block.CurveScore])
        {
            var points = (curves?.Length ?? 0) / run.Block.Count;
            rows.Add(curves.AsSpan((replicate - run.Block.First) * points, points));
        }
    }
}
