using static Morozov.Benchmarks.Figures;

namespace Morozov.Benchmarks;

/// <summary>Two public laboratory records beside SciPy. They are not ours to ship, so docs/performance.md says where to get them.</summary>
internal static class MeasuredBenchmarks
{
    private const string DataVariable = "MOROZOV_DATA";

    public static async Task TankAsync(Bench bench)
    {
        if (Find("torso-tank") is not { } folder)
            return;
        await bench.WarmAsync();
        var run = await StudyRun.OursAsync(bench, "tank", $$"""
            domain: {mesh: '{{folder}}/tank.msh', sensors: '{{folder}}/electrodes.csv'}
            boundary:
              tank: {flux: 0}
            data: {file: '{{folder}}/tank-potentials.csv'}
            truth: {file: '{{folder}}/cage-potentials.csv', sensors: '{{folder}}/cage.csv'}
            rule: leave-one-out
            """);

        // This peer starts a process for each core, so its BLAS keeps to one thread.
        var peer = await bench.MeasureAsync(SolverBenchmarks.Python, Bench.PeerFile("real.py"), "tank", folder);
        var measured = $"{await run.DescribeAsync()}; SciPy {StudyRun.Describe(peer)} a process";
        Ratio("Torso tank, 157 frames, leave-one-out", measured, peer.Seconds / run.Seconds, 5);
        Below("Its memory", "", run.Cost.Megabytes, 1000, "MB");
        var error = await run.ResultAsync("avg(error_truth_rel)");
        Note("Its mean relative error at the cage", $"SciPy {Number(peer.Find(@"mean error ([\d.]+)")[0])}", Number(error));
    }

    public static async Task WallAsync(Bench bench)
    {
        const int Steps = 1200;
        if (Find("steel-wall") is not { } folder)
            return;
        await bench.WarmAsync();
        var run = await RunAsync(Steps);
        var peer = await TransientBenchmarks.SciPyAsync(bench, "wall", folder);
        var measured = $"{await run.DescribeAsync()}; SciPy {StudyRun.Describe(peer)}";
        Ratio($"Steel wall, {Steps:N0} steps, with its probe", measured, peer.Seconds / run.Seconds, 2);
        TransientBenchmarks.SameEpsilon(await run.FirstEpsilonAsync(), "SciPy", peer.Find(@"epsilon (\S+);")[0]);
        var longer = await RunAsync(10 * Steps);
        Below("Ten times the steps", await longer.DescribeAsync(), longer.Seconds / run.Seconds, 10, "times as long");

        Task<StudyRun> RunAsync(int steps) => StudyRun.OursAsync(bench, $"wall-{steps}", $$"""
            problem: heat
            domain:
              box: {x: 0.01}
              h: 0.0005
              sensors: [{name: Temperature, x: 0.00445}]
            equation: {conductivity: 13.5, capacity: 3846500}
            boundary:
              right:
                transfer: 13.5
                ambient: {column: T_amb}
            time: {end: 4833.887, steps: {{steps}}}
            data: {file: '{{folder}}/DATA.csv', sigma: 0.03}
            prior: mean
            probes:
              heating: {flux: left}
            """);
    }

    private static string? Find(string name)
    {
        if (Environment.GetEnvironmentVariable(DataVariable) is not { Length: > 0 } data)
        {
            Note($"`{name}`", $"{DataVariable} is not set", "skipped");
            return null;
        }

        var folder = Path.GetFullPath(Path.Combine(data, name));
        return Directory.Exists(folder) ? folder : throw new BenchmarkException($"{DataVariable} is '{data}', which has no folder {name}.");
    }
}
