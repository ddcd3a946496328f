using Morozov.Studies.Scenarios;
using Morozov.Studies.Solving;

namespace Morozov.Storage.Work;

/// <summary>Turns a realisation's unknowns and their correlations into one row of arrays.</summary>
internal static class UnknownRows
{
    public const string Copy = """
        COPY morozov_data.realisation_unknowns (scenario_id, replicate, names, kinds, sd, length, duration, firsts, seconds, correlation)
        FROM STDIN (FORMAT binary)
        """;

    public static bool AreIn(RealisationBlock block) => block.Unknowns.Count > 0 || block.Correlations.Count > 0;

    public static void Add(CopyRows rows, ResultRun run, int replicate)
    {
        var index = replicate - run.Block.First;
        var unknowns = run.Block.Unknowns.ElementAtOrDefault(index) ?? [];
        var pairs = run.Block.Correlations.ElementAtOrDefault(index) ?? [];
        rows.StartRow(10);
        rows.Add(run.ScenarioId);
        rows.Add(replicate);
        rows.Add(unknowns.Select(unknown => unknown.Name).ToArray());
        rows.Add(unknowns.Select(unknown => unknown.Kind.ToName()).ToArray());
        rows.Add(unknowns.Select(unknown => unknown.Sd ?? double.NaN).ToArray());
        rows.Add(unknowns.Select(unknown => unknown.Length).ToArray());
        rows.Add(unknowns.Select(unknown => unknown.Duration).ToArray());
        rows.Add(pairs.Select(pair => pair.First).ToArray());
        rows.Add(pairs.Select(pair => pair.Second).ToArray());
        rows.Add(pairs.Select(pair => pair.Correlation).ToArray());
    }
}
