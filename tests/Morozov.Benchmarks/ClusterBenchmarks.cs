using System.Diagnostics;
using Morozov.Studies;
using static Morozov.Benchmarks.Figures;

namespace Morozov.Benchmarks;

/// <summary>Silos as separate processes: what a second one gains, and how soon work goes on after a fault.</summary>
internal static class ClusterBenchmarks
{
    private const string Endless = "shape: five-disks, fraction: {from: 0.2, to: 0.4, points: 5000}, h: 1/60";

    public static async Task ScalingAsync(Bench bench)
    {
        var seconds = new List<double>();
        foreach (var silos in new[] { 1, 2 })
        {
            await JoinAsync(bench);
            await TimeStudyAsync(bench, "shape: five-disks, fraction: {from: 0.2, to: 0.4, points: 24}, h: 1/60", seed: silos);

            // Each study has operators of its own, so that none finds them cached.
            seconds.Add(await TimeStudyAsync(bench, $"shape: five-disks, fraction: {{from: 0.20{silos}, to: 0.39{silos}, points: 48}}, h: 1/80", seed: 0));
        }

        Ratio("Two one-worker silos against one", $"{Seconds(seconds[1])} against {Seconds(seconds[0])}", seconds[0] / seconds[1], 1.7);
    }

    public static async Task RecoveryAsync(Bench bench)
    {
        var catalog = await bench.CatalogAsync();
        var study = bench.Write(Bench.StudyText("endless", Endless, 4));
        var (run, _) = await bench.StartAsync("/s, ", "run", study);
        run.Kill();
        var restart = SecondsUntilNewWorkAsync(bench);
        (run, _) = await bench.StartAsync("endless", "run", study);
        Below("`run` stores results again after `kill -9`", "", await restart, 10, "s");
        run.Kill();

        // The first silo holds the study's grain, so its loss is the worst.
        foreach (var (signal, fate) in new[] { ("KILL", "killed"), ("STOP", "frozen") })
        {
            var first = await JoinAsync(bench);
            await SecondsUntilNewWorkAsync(bench);
            var second = await JoinAsync(bench);
            await SecondsUntilNewWorkAsync(bench);
            await bench.MeasureAsync("sh", "-c", $"kill -{signal} {first.Id}");
            var clock = Stopwatch.StartNew();
            await bench.SecondsUntilAsync("SELECT count(*) = 1 FROM morozov_data.silos WHERE status <> 'Dead'");
            await SecondsUntilNewWorkAsync(bench);
            Below($"Work goes on after the study grain's silo is {fate}", "", clock.Elapsed.TotalSeconds, 20, "s");
            first.Kill();
            second.Kill();
        }

        await catalog.CancelAsync("endless", CancellationToken.None);
        await JoinAsync(bench);
        await catalog.SubmitAsync(Parse("long", "shape: five-disks, h: 1/400", 1000, seed: 1), CancellationToken.None);
        await bench.SecondsUntilAsync(BusyWorkers(1));
        await Task.Delay(TimeSpan.FromSeconds(3));
        Note("A small study behind a long solve", "", Seconds(await TimeStudyAsync(bench, "shape: disk, fraction: [0.2, 0.3], h: 1/20", seed: 1)));
        await catalog.CancelAsync("long", CancellationToken.None);
        Below("Cancel stops that solve", "as the silo's half-second reports show", await bench.SecondsUntilAsync(BusyWorkers(0)), 2, "s");
    }

    private static string BusyWorkers(int count) => $"SELECT sum(busy_workers) = {count} FROM morozov_data.silos WHERE status = 'Active'";

    private static Task<double> SecondsUntilNewWorkAsync(Bench bench) =>
        bench.SecondsUntilAsync($"SELECT max(computed_at) > '{DateTime.UtcNow.AddSeconds(0.3):O}' FROM morozov_data.realisations");

    private static async Task<Process> JoinAsync(Bench bench) =>
        (await bench.StartAsync("joined the cluster", "serve", "--urls", "http://127.0.0.1:0", "--workers", "1")).Process;

    private static Study Parse(string name, string domain, int replicates, int seed) =>
        StudyLoader.Parse(Bench.StudyText(name, domain, replicates, $"{seed}"), "study.yaml", []);

    private static async Task<double> TimeStudyAsync(Bench bench, string domain, int seed)
    {
        var name = $"study-{Guid.NewGuid():N}";
        await (await bench.CatalogAsync()).SubmitAsync(Parse(name, domain, 4, seed), CancellationToken.None);
        return await bench.SecondsUntilAsync($"SELECT state = 'completed' FROM morozov_data.studies WHERE name = '{name}'");
    }
}
