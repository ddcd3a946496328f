using System.Diagnostics;
using static Morozov.Benchmarks.Figures;

namespace Morozov.Benchmarks;

/// <summary>What a second core gains: as another one-worker silo, and as a helper of one large solve.</summary>
internal static class ScalingBenchmarks
{
    private const int Rounds = 3;

    // The first works in the processor's cache and stores little. The second outgrows the cache, and the third stores much.
    private static readonly Sweep[] Sweeps = [new(12, 30, 48, "dual-gradient"), new(24, 80, 4, "auto"), new(64, 30, 100, "auto")];

    private static readonly (string Name, string Text)[] Lone =
    [
        ("2D, h = 1/320", "domain: {shape: five-disks, h: 1/320}\nsolution: cubic\ncurve: {from: 1e-8, to: 1e2, points: 64}"),
        ("3D, h = 1/32", "problem: cauchy\ndomain: {box: {x: 1, y: 1, z: 1}, h: 1/32, observed: bottom}\nsolution: x*z"),
    ];

    public static async Task RunAsync(Bench bench)
    {
        var (alone, paired) = (await FastestAsync(_ => KernelsAsync(bench, 1)), await FastestAsync(_ => KernelsAsync(bench, 2)));
        Note(
            "Two bare solver processes against one, h = 1/80", $"{Seconds(paired.Seconds)} each against {Seconds(alone.Seconds)}",
            $"{Number(2 * alone.Seconds / paired.Seconds)}×");

        List<Process> silos = [];
        var timings = new Timing[2, Sweeps.Length];
        for (var joined = 0; joined < 2; joined++)
        {
            // No two rounds share an operator, so none finds one cached.
            silos.Add(await bench.JoinAsync());
            foreach (var (index, sweep) in Sweeps.Index())
                timings[joined, index] = await FastestAsync(round => StudyAsync(bench, silos, sweep.Text($"{round}{joined}")));
        }

        foreach (var (index, (operators, divisions, replicates, method)) in Sweeps.Index())
        {
            var (one, two) = (timings[0, index], timings[1, index]);
            Ratio(
                $"Two silos against one: {operators} values of α × {replicates} replicates, h = 1/{divisions}, `{method}`",
                $"{Seconds(two.Seconds)} against {Seconds(one.Seconds)}; solvers held {two.Cores:F2} cores against {one.Cores:F2}",
                one.Seconds / two.Seconds, 1.8);
        }
    }

    /// <summary>The whole command, with its database, on one core and then on two.</summary>
    public static async Task CoresAsync(Bench bench)
    {
        await bench.MorozovAsync("run", bench.Write(Bench.StudyText("warm", Bench.TinyMesh, 1)));
        var runs = 0;
        foreach (var (name, text) in Lone)
        {
            var (one, two) = (await FastestAsync(_ => OnAsync("0", text)), await FastestAsync(_ => OnAsync("0,1", text)));
            Ratio(
                $"One realisation on two cores against one: {name}",
                $"{Seconds(two.Seconds)} against {Seconds(one.Seconds)}; it held {two.Cores:F2} cores", one.Seconds / two.Seconds, 1.6);
        }

        async Task<Timing> OnAsync(string cores, string text)
        {
            var study = bench.Write($"name: lone-{++runs}\n{text}\nnoise: {{level: 5%, seed: {runs}}}");
            var cost = await bench.MeasureAsync(["taskset", "-c", cores, .. Child.Dotnet("morozov.dll", "run", study)]);
            return new Timing(cost.Seconds, cost.CpuSeconds);
        }
    }

    /// <summary>A shared host can slow a core for many seconds, and a first round also pays for compiling.</summary>
    private static async Task<Timing> FastestAsync(Func<int, Task<Timing>> measure)
    {
        List<Timing> rounds = [];
        while (rounds.Count < Rounds)
            rounds.Add(await measure(rounds.Count));
        return rounds.MinBy(round => round.Seconds);
    }

    private static async Task<Timing> KernelsAsync(Bench bench, int processes)
    {
        var command = KernelRun.Command(80, 1);
        var costs = await Task.WhenAll(Enumerable.Range(0, processes).Select(_ => bench.MeasureAsync(command)));
        return new Timing(costs.Average(cost => cost.Seconds), costs.Sum(cost => cost.CpuSeconds));
    }

    private static async Task<Timing> StudyAsync(Bench bench, List<Process> silos, string text)
    {
        var before = silos.Sum(SolverSeconds);
        var seconds = await bench.TimeStudyAsync(text);
        return new Timing(seconds, silos.Sum(SolverSeconds) - before);
    }

    /// <summary>The CPU time of a silo's one worker. Only /proc knows threads by name.</summary>
    private static double SolverSeconds(Process silo)
    {
        silo.Refresh();
        return silo.Threads.Cast<ProcessThread>().First(IsWorker).TotalProcessorTime.TotalSeconds;

        bool IsWorker(ProcessThread thread) => File.ReadAllText($"/proc/{silo.Id}/task/{thread.Id}/comm") == "solver 0\n";
    }

    private readonly record struct Timing(double Seconds, double SolverSeconds)
    {
        public double Cores => SolverSeconds / Seconds;
    }

    private sealed record Sweep(int Operators, int Divisions, int Replicates, string Method)
    {
        /// <summary>The last digits of α give each run operators of its own.</summary>
        public string Text(string lastDigits)
        {
            var domain = $"fraction: {{from: 0.200{lastDigits}, to: 0.400{lastDigits}, points: {Operators}}}, h: 1/{Divisions}";
            return $"{Bench.StudyText($"sweep-{Guid.NewGuid():N}", domain, Replicates)}\nmethod: {Method}";
        }
    }
}
