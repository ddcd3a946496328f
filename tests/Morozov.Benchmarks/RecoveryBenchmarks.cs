using System.Diagnostics;
using static Morozov.Benchmarks.Figures;

namespace Morozov.Benchmarks;

/// <summary>Silos as separate processes: how soon work goes on after a fault, or stops after a cancel.</summary>
internal static class RecoveryBenchmarks
{
    private const string Endless = "shape: five-disks, fraction: {from: 0.2, to: 0.4, points: 5000}, h: 1/60";

    public static async Task RunAsync(Bench bench)
    {
        var catalog = await bench.CatalogAsync();
        var study = bench.Write(Bench.StudyText("endless", Endless, 4));
        var (run, _) = await bench.StartAsync("/s, ", "run", study);
        run.Kill();
        var restart = bench.SecondsUntilNewWorkAsync();
        (run, _) = await bench.StartAsync("endless", "run", study);
        Below("`run` stores results again after `kill -9`", "", await restart, 10, "s");
        run.Kill();

        // The first silo holds the study's grain, so its loss is the worst.
        foreach (var (signal, fate) in new[] { ("KILL", "killed"), ("STOP", "frozen") })
        {
            var first = await bench.JoinAsync();
            await bench.SecondsUntilNewWorkAsync();
            var second = await bench.JoinAsync();
            await bench.SecondsUntilNewWorkAsync();
            await bench.MeasureAsync("sh", "-c", $"kill -{signal} {first.Id}");
            var clock = Stopwatch.StartNew();
            await bench.SecondsUntilAsync("SELECT count(*) = 1 FROM morozov_data.silos WHERE status <> 'Dead'");
            await bench.SecondsUntilNewWorkAsync();
            Below($"Work goes on after the study grain's silo is {fate}", "", clock.Elapsed.TotalSeconds, 20, "s");
            first.Kill();
            second.Kill();
        }

        await catalog.CancelAsync("endless", CancellationToken.None);
        await bench.JoinAsync();
        await bench.SubmitAsync(Bench.StudyText("long", "shape: five-disks, h: 1/400", 1000));
        await bench.SecondsUntilAsync(BusyWorkers(1));
        await Task.Delay(TimeSpan.FromSeconds(3));
        var small = Bench.StudyText("small", "shape: disk, fraction: [0.2, 0.3], h: 1/20", 4);
        Note("A small study behind a long solve", "", Seconds(await bench.TimeStudyAsync(small)));
        await catalog.CancelAsync("long", CancellationToken.None);
        Below("Cancel stops that solve", "as the silo's reports show", await bench.SecondsUntilAsync(BusyWorkers(0)), 2, "s");
    }

    private static string BusyWorkers(int count) => $"SELECT sum(busy_workers) = {count} FROM morozov_data.silos WHERE status = 'Active'";
}
