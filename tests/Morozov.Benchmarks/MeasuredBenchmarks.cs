using System.Globalization;
using static Morozov.Benchmarks.Figures;

namespace Morozov.Benchmarks;

/// <summary>
/// Two public laboratory records with default settings, beside the mixed formulation in SciPy. They are not ours to ship, so
/// docs/performance.md says where to get them.
/// </summary>
internal static class MeasuredBenchmarks
{
    private const string DataVariable = "MOROZOV_DATA";
    private const double WallEnd = 4833.887;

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
            """);

        // This peer starts a process for each core, so its BLAS keeps to one thread.
        var peer = await bench.MeasureAsync(SolverBenchmarks.Python, Bench.PeerFile("measured.py"), "tank", folder);
        var measured = $"{await run.DescribeAsync()}; SciPy {StudyRun.Describe(peer)} a process";
        Ratio("Torso tank, 157 frames, with no σ", measured, peer.Seconds / run.Seconds, 10);
        Below("Its memory", "", run.Cost.Megabytes, 1000, "MB");
        var error = await run.ResultAsync("avg(error_truth_rel)");
        Below("Its mean relative error at the cage", $"SciPy {Number(peer.Find(@"mean error ([\d.]+)")[0])}", error, 0.305, "");
    }

    public static async Task WallAsync(Bench bench)
    {
        const int Steps = 1200;
        if (Find("steel-wall") is not { } folder)
            return;
        await bench.WarmAsync();
        var run = await RunAsync(Steps);
        var peer = await TransientBenchmarks.SciPyAsync(bench, "measured.py", "wall", folder);
        var measured = $"{await run.DescribeAsync()}; SciPy {StudyRun.Describe(peer)}";
        Ratio($"Steel wall, {Steps:N0} steps, with its probe", measured, peer.Seconds / run.Seconds, 2);
        var error = GaugeError(bench, Path.Combine(folder, "DATA.csv"), await run.ProbeAsync("heating"));
        Below("The mean error of its flux", $"SciPy {Number(peer.Find(@"off by ([\d.]+)")[0])} W/m²", error, 66, "W/m²");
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
            time: {end: {{WallEnd.ToString(CultureInfo.InvariantCulture)}}, steps: {{steps}}}
            data: {file: '{{folder}}/DATA.csv', sigma: 0.03}
            probes:
              heating: {flux: left}
            """);
    }

    /// <summary>The mean distance of a flux, linear between its levels, from what the record's gauge read.</summary>
    private static double GaugeError(Bench bench, string record, double[] flux)
    {
        double At(double time)
        {
            var place = time / WallEnd * (flux.Length - 1);
            var level = Math.Min((int)place, flux.Length - 2);
            return double.Lerp(flux[level], flux[level + 1], place - level);
        }

        var (times, gauge) = (bench.Column(record, 0, heading: 1), bench.Column(record, 2, heading: 1));
        return times.Zip(gauge, (time, read) => Math.Abs(At(time) - read)).Average();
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
