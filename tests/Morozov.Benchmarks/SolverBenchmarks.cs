using static Morozov.Benchmarks.Figures;

namespace Morozov.Benchmarks;

/// <summary>The solver beside NumPy, SciPy and FreeFEM, each on one core, and on large problems.</summary>
internal static class SolverBenchmarks
{
    private const int Replicates = 10_000, StoredReplicates = 30_000, Rounds = 3;

    public static string Python => Environment.GetEnvironmentVariable("PYTHON") ?? "/usr/bin/python3";

    public static async Task KernelAsync(Bench bench, int divisions)
    {
        KernelPeer[] peers = [await PeerAsync("Dense NumPy", "dense.py"), await PeerAsync("Sparse SciPy", "sparse.py")];
        if (peers[0].Answers.Zip(peers[1].Answers).Any(pair => Math.Abs((pair.First / pair.Second) - 1) > 1e-3))
            throw new BenchmarkException("The two peers do not print the same results for their last replicate.");
        var (faster, slower) = peers[0].Seconds < peers[1].Seconds ? (peers[0], peers[1]) : (peers[1], peers[0]);
        var (ours, later, megabytes) = await KernelRunAsync(bench, divisions, Replicates);
        Ratio(
            $"Kernel, h = 1/{divisions}, {Replicates:N0} replicates", $"{Seconds(ours)}, {megabytes:N0} MB; {faster}",
            faster.Seconds / ours, 2);
        Note("The same on a new operator in that process, with nothing to compile", Seconds(later), $"{Number(faster.Seconds / later)}×");
        Note("The same against the slower peer", $"{slower}", $"{Number(slower.Seconds / ours)}×");

        async Task<KernelPeer> PeerAsync(string name, string script)
        {
            var cost = await bench.MeasureAsync(Child.OnOneCore(Python, Bench.PeerFile(script), Bench.Mesh(divisions), $"{Replicates}"));
            var times = cost.Find(@"set-up ([\d.]+) s, then (\d+)");
            var answers = cost.Find(@"epsilon (\S+), errors (\S+) (\S+), best (\S+)");
            return new KernelPeer(name, times[0] + (Replicates / times[1]), cost.Megabytes, answers);
        }
    }

    /// <summary>The whole command with its database, beside the peer's whole process, which stores nothing. Both have every core.</summary>
    public static async Task StoredAsync(Bench bench)
    {
        await bench.MorozovAsync("run", bench.Write(Bench.StudyText("warm", Bench.TinyMesh, 1)));
        foreach (var divisions in new[] { 30, 80 })
        {
            List<Cost> ours = [], theirs = [];
            for (var round = 1; round <= Rounds; round++)
            {
                // Each round has a seed of its own, so that nothing is stored already.
                var domain = Bench.PeerDomain(Bench.Mesh(divisions));
                var text = Bench.StudyText($"sweep-{divisions}-{round}", domain, StoredReplicates, $"{round}");
                ours.Add(await bench.MorozovAsync("run", bench.Write(text)));
                theirs.Add(await TransientBenchmarks.SciPyAsync(bench, "sparse.py", Bench.Mesh(divisions), $"{StoredReplicates}"));
            }

            var (run, peer) = (ours.MinBy(cost => cost.Seconds)!, theirs.MinBy(cost => cost.Seconds)!);
            Ratio(
                $"`run` of {StoredReplicates:N0} replicates, h = 1/{divisions}, stored",
                $"{Seconds(run.Seconds)}, {run.Megabytes:N0} MB; sparse SciPy {Seconds(peer.Seconds)}, {peer.Megabytes:N0} MB",
                peer.Seconds / run.Seconds, 2);
        }
    }

    public static async Task SingleAsync(Bench bench)
    {
        foreach (var divisions in new[] { 30, 80 })
        {
            var theirs = await FreeFemSecondsAsync(bench, divisions, replicates: 1);
            var (first, median, _) = await KernelRunAsync(bench, divisions, 1);
            var measured = $"{Seconds(median)}; FreeFEM {Seconds(theirs)}";
            Ratio($"One realisation on a new operator, h = 1/{divisions}", measured, theirs / median, 15);
            Note("The same as a process's first, with compilation", Seconds(first), $"{Number(theirs / first)}×");
        }
    }

    public static async Task LargeAsync(Bench bench)
    {
        await bench.WarmAsync();
        var fine = await bench.MorozovAsync("run", bench.Write(Bench.StudyText("fine", "shape: five-disks, h: 1/320", 1)));
        Below("h = 1/320, whole command", "", fine.Seconds, 60, "s");
        Below("Its memory", "", fine.Megabytes, 3000, "MB");
        var heat = await bench.MorozovAsync("run", bench.Write("""
            problem: heat
            domain: {shape: disk, h: 1/20}
            time: {end: 0.5, steps: 16}
            solution: exp(-2*t)*sin(x+0.3)*cos(y)
            noise: {level: 5%}
            """));
        Below("Heat, h = 1/20, 16 steps, whole command", "", heat.Seconds, 60, "s");
        Below("Its memory", "", heat.Megabytes, 2000, "MB");
    }

    /// <summary>CPU seconds for each realisation.</summary>
    public static async Task<double> FreeFemSecondsAsync(Bench bench, int divisions, int replicates)
    {
        string[] arguments = [Bench.Mesh(divisions), "laplace", "cubic", "random", "0.05", $"{replicates}"];
        var cost = await bench.MeasureAsync(Child.OnOneCore(["FreeFem++-nw", "-v", "0", Bench.PeerFile("morozov.edp"), .. arguments]));
        return cost.CpuSeconds / replicates;
    }

    private static async Task<(double First, double Median, double Megabytes)> KernelRunAsync(Bench bench, int divisions, int replicates)
    {
        var cost = await bench.MeasureAsync(Child.OnOneCore(KernelRun.Command(divisions, replicates)));
        var seconds = cost.Find(@"first ([\d.]+) median ([\d.]+)");
        return (seconds[0], seconds[1], cost.Megabytes);
    }

    private sealed record KernelPeer(string Name, double Seconds, double Megabytes, double[] Answers)
    {
        public override string ToString() => $"{Name} {Figures.Seconds(Seconds)}, {Megabytes:N0} MB";
    }
}
