using static Morozov.Benchmarks.Figures;

namespace Morozov.Benchmarks;

/// <summary>Many noise draws of a twin experiment, which share all that does not depend on the readings.</summary>
internal static class TwinBenchmarks
{
    private const string Bar = """
        domain:
          box: {x: 100, y: 30}
          unit: mm
          h: 2.5
          sensors: [{x: 10, y: 22}, {x: 25, y: 22}, {x: 40, y: 22}, {x: 55, y: 22}, {x: 65, y: 22}, {x: 75, y: 22}, {x: 90, y: 22}]
        equation: {conductivity: 45}
        boundary: {left+right: {flux: 0}, bottom: {transfer: 2000, ambient: 293}}
        truth: {boundary: {top: {flux: 2e4 + 1e5*exp(-((x - 65)/15)^2)}}}
        probes: {heating: {flux: top}}
        """;

    private const string Wall = """
        problem: heat
        domain: {box: {x: 12}, unit: mm, h: 0.5, sensors: [{x: 4}]}
        equation: {conductivity: 16, capacity: 3.9e6}
        boundary: {right: {transfer: 40, ambient: 293}}
        time: {end: 300, steps: 150, initial: 293}
        truth: {boundary: {left: {flux: 3e4*exp(-((t - 100)/25)^2)}}}
        probes: {heating: {flux: left}}
        """;

    public static async Task DrawsAsync(Bench bench)
    {
        await bench.WarmAsync();
        await TimeAsync(bench, "bar", "A bar with seven sensors", Bar, draws: 10_000);
        await TimeAsync(bench, "wall", "A wall with one sensor over 150 steps", Wall, draws: 100);
    }

    private static async Task TimeAsync(Bench bench, string name, string work, string study, int draws)
    {
        // The seeds differ, or the second run would find the first one's draw stored.
        Task<StudyRun> RunAsync(int seed, int replicates) =>
            StudyRun.OursAsync(bench, $"{name}-{seed}", $"{study}\nnoise: {{sigma: 0.1, seed: {seed}, replicates: {replicates}}}");

        var (one, many) = (await RunAsync(1, 1), await RunAsync(2, draws));
        var measured = $"{await many.DescribeAsync()}; one draw {Seconds(one.Seconds)}";
        Below($"{work}, {draws:N0} draws", measured, many.Seconds / one.Seconds, 5, "times as long");
        var covered = await many.ResultAsync("avg((abs(value - exact) <= 2 * sd)::int)", "probes");
        Note("The share of its heat within ± 2 sd", "", $"{Number(100 * covered)}%");
    }
}
