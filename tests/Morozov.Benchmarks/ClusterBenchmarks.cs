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
        (int Operators, int Divisions, int Replicates)[] sweeps = [(200, 30, 100), (64, 80, 4)];
        var seconds = new double[2, sweeps.Length];
        for (var joined = 0; joined < 2; joined++)
        {
            // A short sweep of each kind gets the solver compiled. No two sweeps share an operator, so none finds one cached.
            await JoinAsync(bench);
            foreach (var (index, (operators, divisions, replicates)) in sweeps.Index())
            {
                await TimeStudyAsync(bench, Sweep(operators / 4, divisions, $"1{joined}"), replicates);
                seconds[joined, index] = await TimeStudyAsync(bench, Sweep(operators, divisions, $"2{joined}"), replicates);
            }
        }

        foreach (var (index, (operators, divisions, replicates)) in sweeps.Index())
        {
            Ratio(
                $"Two one-worker silos against one: {operators} values of α × {replicates} replicates, h = 1/{divisions}",
                $"{Seconds(seconds[1, index])} against {Seconds(seconds[0, index])}", seconds[0, index] / seconds[1, index], 1.7);
        }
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
        await catalog.SubmitAsync(Parse("long", "shape: five-disks, h: 1/400", 1000), CancellationToken.None);
        await bench.SecondsUntilAsync(BusyWorkers(1));
        await Task.Delay(TimeSpan.FromSeconds(3));
        Note(
            "A small study behind a long solve", "", Seconds(await TimeStudyAsync(bench, "shape: disk, fraction: [0.2, 0.3], h: 1/20", 4)));
        await catalog.CancelAsync("long", CancellationToken.None);
        Below("Cancel stops that solve", "as the silo's half-second reports show", await bench.SecondsUntilAsync(BusyWorkers(0)), 2, "s");
    }

    private static string Sweep(int operators, int divisions, string lastDigits) =>
        $"shape: five-disks, fraction: {{from: 0.200{lastDigits}, to: 0.400{lastDigits}, points: {operators}}}, h: 1/{divisions}";

    private static string BusyWorkers(int count) => $"SELECT sum(busy_workers) = {count} FROM morozov_data.silos WHERE status = 'Active'";

    private static Task<double> SecondsUntilNewWorkAsync(Bench bench) =>
        bench.SecondsUntilAsync($"SELECT max(computed_at) > '{DateTime.UtcNow.AddSeconds(0.3):O}' FROM morozov_data.realisations");

    private static async Task<Process> JoinAsync(Bench bench) =>
        (await bench.StartAsync("joined the cluster", "serve", "--urls", "http://127.0.0.1:0", "--workers", "1")).Process;

    private static Study Parse(string name, string domain, int replicates) =>
        StudyLoader.Parse(Bench.StudyText(name, domain, replicates), "study.yaml", []);

    private static async Task<double> TimeStudyAsync(Bench bench, string domain, int replicates)
    {
        var name = $"study-{Guid.NewGuid():N}";
        await (await bench.CatalogAsync()).SubmitAsync(Parse(name, domain, replicates), CancellationToken.None);
        return await bench.SecondsUntilAsync($"SELECT state = 'completed' FROM morozov_data.studies WHERE name = '{name}'");
    }
}
