using Morozov.Storage.Catalog;
using Morozov.Studies.Solving;
using Npgsql;

namespace Morozov.Storage.Work;

/// <summary>Turns a block's probes, each an array over its replicates, into the stored arrays, each over the probes.</summary>
internal static class ProbeRows
{
    public const string Copy =
        "COPY morozov_data.realisation_probes (scenario_id, replicate, summaries, value, sd, causes, shares) FROM STDIN (FORMAT binary)";

    private const string AddShared = """
        INSERT INTO morozov_data.scenario_probes (scenario_id, names, levels, exact, numbers)
        VALUES ($1, $2, $3, nullif($4, '{}'::float8[]), $5)
        ON CONFLICT DO NOTHING
        """;

    /// <summary>Stores what a scenario's replicates share, unless an earlier block did.</summary>
    public static Task WriteSharedAsync(NpgsqlConnection connection, List<ResultRun> runs, CancellationToken cancellation)
    {
        var batch = new NpgsqlBatch(connection);
        foreach (var run in runs.DistinctBy(run => run.ScenarioId))
        {
            var names = run.Block.Probes.Select(probe => probe.Name.Replace('\0', ' ')).ToArray();
            var exact = UnlessBlank(Gather(run.Block, probe => probe.Exact));
            batch.With(AddShared, run.ScenarioId, names, run.Block.Levels, exact, run.Block.Numbers);
        }

        return batch.RunAsync(cancellation);
    }

    public static void Add(CopyRows rows, ResultRun run, int replicate)
    {
        var (block, index) = (run.Block, replicate - run.Block.First);
        rows.StartRow(7);
        rows.Add(run.ScenarioId);
        rows.Add(replicate);
        rows.Add(block.Levels > 1 ? Summaries(block, index) : []);
        rows.Add(Gather(block, probe => Series(block, probe.Values, index)));
        rows.Add(UnlessBlank(Gather(block, probe => Series(block, probe.Deviations, index))));
        var (causes, shares) = Budget(block, index);
        rows.Add(causes);
        rows.Add(shares);
    }

    /// <summary>The causes that any probe has, and each probe's share of each, end to end.</summary>
    private static (string[] Causes, double[] Shares) Budget(RealisationBlock block, int index)
    {
        var budgets = block.Probes.Select(probe => probe.Budgets.ElementAtOrDefault(index) ?? []).ToList();
        string[] causes = [.. budgets.SelectMany(budget => budget.Select(part => part.Cause)).Distinct()];
        return (causes, [.. budgets.SelectMany(
            _ => causes, (budget, cause) => budget.FirstOrDefault(part => part.Cause == cause)?.Share ?? double.NaN)]);
    }

    private static ReadOnlySpan<double> Series(RealisationBlock block, double[] all, int index) =>
        all.AsSpan(index * (all.Length / block.Count), all.Length / block.Count);

    /// <summary>One series of each probe, end to end. A number fills its levels with its one value.</summary>
    private static double[] Gather(RealisationBlock block, Func<ProbeValues, ReadOnlySpan<double>> choose)
    {
        var levels = block.Levels;
        var gathered = new double[block.Probes.Count * levels];
        for (var probe = 0; probe < block.Probes.Count; probe++)
        {
            var series = choose(block.Probes[probe]);
            for (var level = 0; level < levels; level++)
            {
                var value = series.IsEmpty ? double.NaN : series[Math.Min(level, series.Length - 1)];
                gathered[(probe * levels) + level] = double.IsFinite(value) ? value : double.NaN;
            }
        }

        return gathered;
    }

    private static double[] UnlessBlank(double[] values) => Array.Exists(values, double.IsFinite) ? values : [];

    private static double[] Summaries(RealisationBlock block, int index)
    {
        var summaries = new double[block.Probes.Count * ProbeSummaries.Count];
        foreach (var (place, probe) in block.Probes.Index())
        {
            ProbeSummaries.Write(
                Series(block, probe.Values, index), Series(block, probe.Deviations, index), probe.Exact,
                summaries.AsSpan(place * ProbeSummaries.Count, ProbeSummaries.Count));
        }

        return summaries;
    }
}
