using MathNet.Numerics.LinearAlgebra;
using Morozov.Numerics;
using Morozov.Numerics.Regularisation;
using Morozov.Numerics.Text;
using Morozov.Studies.Scenarios;
using static Morozov.Benchmarks.Figures;

namespace Morozov.Benchmarks;

/// <summary>Replicates on a user's own dense operator, beside NumPy's SVD, each on one core and in CPU seconds.</summary>
internal static class DenseBenchmark
{
    public const string Verb = "--dense";

    private const int Replicates = 10_000;
    private const int BlockSize = 1024;
    private const int Rounds = 5;
    private const string Figures = @"read ([\d.]+) first ([\d.]+) least ([\d.]+) error ([\d.]+)";

    private static double CpuSeconds => Environment.CpuUsage.TotalTime.TotalSeconds;

    public static async Task RunAsync(Bench bench)
    {
        string[] peer = [SolverBenchmarks.Python, Bench.PeerFile("svd.py")];
        foreach (var kernel in new[] { "abel", "blur" })
        {
            await bench.MeasureAsync([.. peer, "make", bench.Folder, kernel]);
            var numpy = await bench.MeasureAsync(Child.OnOneCore([.. peer, "run", bench.Folder, $"{Replicates}"]));
            var cost = await bench.MeasureAsync(Child.OnOneCore(Child.Self(Verb, bench.Folder)));
            var (theirs, ours) = (numpy.Find(Figures), cost.Find(Figures));

            // The two draw different noise, so their mean errors agree only as far as so many replicates tell.
            if (Math.Abs((ours[3] / theirs[3]) - 1) > 0.02)
                throw new BenchmarkException($"The mean error is {ours[3]}, but NumPy's is {theirs[3]}.");
            Ratio(
                $"Dense 1,000 × 1,000, {kernel}, {Replicates:N0} replicates",
                $"{Seconds(ours[2])}, {cost.Megabytes:N0} MB; NumPy {Seconds(theirs[2])}, {numpy.Megabytes:N0} MB",
                theirs[2] / ours[2], 1.5);
            Note("The same as a process's first", $"{Seconds(ours[1])}; NumPy {Seconds(theirs[1])}", $"{Number(theirs[1] / ours[1])}×");
            Note("Reading its files", $"{Seconds(ours[0])}; SciPy {Seconds(theirs[0])}", $"{Number(theirs[0] / ours[0])}×");
        }
    }

    /// <summary>Our side, in a process of its own.</summary>
    public static int Execute(string folder)
    {
        var start = CpuSeconds;
        var (c, exact) = (Read("C.mtx"), Read("exact.mtx"));
        var read = CpuSeconds - start;

        var rounds = Enumerable.Range(0, Rounds).Select(_ => Solve(c, exact)).ToList();
        Console.WriteLine(
            $"read {read:F6} first {rounds[0].Seconds:F6} least {rounds.Min(round => round.Seconds):F6} error {rounds[0].Error:F6}");
        return 0;

        Matrix<double> Read(string name) => MatrixMarket.Read(File.ReadAllBytes(Path.Combine(folder, name)), name);
    }

    private static (double Seconds, double Error) Solve(Matrix<double> c, Matrix<double> exact)
    {
        var start = CpuSeconds;
        var (solver, known) = (new TikhonovSolver(new Discretisation(c)), new KnownValues { Exact = exact.ToColumnMajorArray() });
        var (options, total) = (new SolveOptions { Curve = new CurveSpec(1e-8, 1e2, 64).Epsilons() }, 0.0);
        for (var first = 0; first < Replicates; first += BlockSize)
        {
            var block = solver.Simulate(known, new() { Level = 0.05 }, first, Math.Min(BlockSize, Replicates - first), options);
            total += block.Outcomes.Sum(outcome => outcome.ErrorH1Rel ?? throw new BenchmarkException("A replicate was not solved."));
        }

        return (CpuSeconds - start, total / Replicates);
    }
}
