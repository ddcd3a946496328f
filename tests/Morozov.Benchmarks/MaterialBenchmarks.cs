using static Morozov.Benchmarks.Figures;

namespace Morozov.Benchmarks;

/// <summary>Parts whose properties follow their temperature, as whole commands.</summary>
internal static class MaterialBenchmarks
{
    private const string PeersAnswer = "transfer.csv";

    /// <summary>The three records of tests/nonlinear/quench, beside nonlinear.py on each in turn.</summary>
    public static async Task QuenchAsync(Bench bench)
    {
        var records = Array.ConvertAll([1, 2, 3], number => Bench.PeerFile($"quench/data-{number}.csv"));
        await bench.WarmAsync();
        var text = await File.ReadAllLinesAsync(Bench.PeerFile("quench/study.yaml"));
        var run = await StudyRun.OursAsync(bench, "quench", string.Join('\n', text
            .Where(line => !line.StartsWith("name:", StringComparison.Ordinal))
            .Select(line => records.Aggregate(line, (partial, path) => partial.Replace(Path.GetFileName(path), $"'{path}'")))));
        var theirs = 0.0;
        foreach (var record in records)
            theirs += (await TransientBenchmarks.SciPyAsync(bench, "nonlinear.py", record)).Find(@"solved in ([\d.]+)")[0];
        Ratio("A quench, three records of 200 steps", $"{await run.DescribeAsync()}; SciPy {Seconds(theirs)}", theirs / run.Seconds, 5);

        // A time means nothing beside a peer that found another answer.
        var (ours, deviations) = (await run.ProbeAsync("h", "axes->>'data_file' like '%data-3.csv'"), bench.Column(PeersAnswer, 1));
        var apart = TransientBenchmarks.Distance(ours, bench.Column(PeersAnswer, 0)) / Math.Sqrt(deviations.Average(sd => sd * sd));
        Below("Its h against SciPy's", "", apart, 1, "sd apart");
    }

    /// <summary>A twin whose conductivity doubles between its start and its hottest place, beside one with the mean of the two.</summary>
    public static async Task SolidAsync(Bench bench)
    {
        await bench.WarmAsync();
        var linear = await StudyRun.OursAsync(bench, "linear", Block("30"));
        var curved = await StudyRun.OursAsync(bench, "curved", Block("20 + (u - 300)/15"));
        var measured = $"{await curved.DescribeAsync()}; linear {await linear.DescribeAsync()}";
        Below("A solid of 5,000 nodes × 100 steps, 8 sensors", measured, curved.Seconds / linear.Seconds, 10, "× linear");
        var hottest = await curved.ResultAsync("max(exact) filter (where probe = 'spot')", "probes");
        Note("Its conductivity, greatest over least", "", Number(1 + ((hottest - 300) / 300)));
        var covered = await curved.ResultAsync("avg((abs(value - exact) <= 2 * sd)::int) filter (where probe = 'heating')", "probes");
        Note("The share of its heat within ± 2 sd", "", $"{Number(100 * covered)}%");
    }

    /// <summary>25 × 20 × 10 nodes. The truth is on the same mesh, so that making it is a small share of either time.</summary>
    private static string Block(string conductivity) => $$$"""
        problem: heat
        domain:
          box: {x: 48, y: 38, z: 18}
          unit: mm
          h: 2
          refine: 0
          sensors:
            [{x: 6, y: 10, z: 4}, {x: 18, y: 10, z: 4}, {x: 30, y: 10, z: 4}, {x: 42, y: 10, z: 4},
             {x: 6, y: 28, z: 4}, {x: 18, y: 28, z: 4}, {x: 30, y: 28, z: 4}, {x: 42, y: 28, z: 4}]
        equation: {conductivity: {{{conductivity}}}, capacity: 3.8e6}
        boundary: {left+right+top+bottom: {flux: 0}, back: {transfer: 2000, ambient: 300}}
        time: {end: 100, steps: 100, initial: 300}
        truth: {refine: 0, boundary: {front: {flux: 5.5e5*sin(pi*t/100)^2*(0.5 + 0.5*exp(-((x - 28)/20)^2))}} }
        noise: {sigma: 0.1}
        probes: {heating: {flux: front}, spot: {at: {x: 28, y: 19, z: 0}} }
        """;
}
