using System.Diagnostics;
using Morozov.Numerics;
using Morozov.Numerics.Regularisation;
using Morozov.Numerics.Text;
using Morozov.Studies.Scenarios;
using static Morozov.Benchmarks.Figures;

namespace Morozov.Benchmarks;

/// <summary>Replicates on a user's own dense operator, beside NumPy's SVD, each on one core.</summary>
internal static class DenseBenchmark
{
    public const string Verb = "--dense";

    private const int Replicates = 10_000;
    private const int BlockSize = 1024;
    private const string Figures = @"read ([\d.]+) solved ([\d.]+) error ([\d.]+)";

    public static async Task RunAsync(Bench bench)
    {
        string[] peer = [SolverBenchmarks.Python, Bench.PeerFile("svd.py")];
        foreach (var kernel in new[] { "abel", "blur" })
        {
            await bench.MeasureAsync([.. peer, "make", bench.Folder, kernel]);
            var numpy = await bench.MeasureAsync(Child.OnOneCore([.. peer, "run", bench.Folder, $"{Replicates}"]));
            var cost = await bench.MeasureAsync(Child.OnOneCore(Child.Dotnet("Morozov.Benchmarks.dll", Verb, bench.Folder)));
            var (theirs, ours) = (numpy.Find(Figures), cost.Find(Figures));

            // The two draw different noise, so their mean errors agree only as far as so many replicates tell.
            if (Math.Abs((ours[2] / theirs[2]) - 1) > 0.02)
                throw new BenchmarkException($"The mean error is {ours[2]}, but NumPy's is {theirs[2]}.");
            Ratio(
                $"Dense 1,000 × 1,000, {kernel}, {Replicates:N0} replicates",
                $"{Seconds(ours[1])}, {cost.Megabytes:N0} MB; NumPy {Seconds(theirs[1])}, {numpy.Megabytes:N0} MB", theirs[1] / ours[1], 1);
            Note("Reading its files", $"{Seconds(ours[0])}; SciPy {Seconds(theirs[0])}", $"{Number(theirs[0] / ours[0])}×");
        }
    }

    /// <summary>Our side, in a process of its own.</summary>
    public static int Execute(string folder)
    {
        var clock = Stopwatch.StartNew();
        var (c, exact) = (Read("C.mtx"), Read("exact.mtx"));
        var read = clock.Elapsed.TotalSeconds;

        var (solver, known) = (new TikhonovSolver(new Discretisation(c)), new KnownValues { Exact = exact.ToColumnMajorArray() });
        var (options, total) = (new SolveOptions { Curve = new CurveSpec(1e-8, 1e2, 64).Epsilons() }, 0.0);
        for (var first = 0; first < Replicates; first += BlockSize)
        {
            var block = solver.Simulate(known, new() { Level = 0.05 }, first, Math.Min(BlockSize, Replicates - first), options);
            total += block.Outcomes.Sum(outcome => outcome.ErrorH1Rel ?? throw new BenchmarkException("A replicate was not solved."));
        }

        Console.WriteLine($"read {read:F6} solved {clock.Elapsed.TotalSeconds - read:F6} error {total / Replicates:F6}");
        return 0;

        MathNet.Numerics.LinearAlgebra.Matrix<double> Read(string name) =>
            MatrixMarket.Read(File.ReadAllBytes(Path.Combine(folder, name)), name);
    }
}
