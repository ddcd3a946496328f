// Runs the product beside its peers, on the same meshes, and prints each figure with its target as a Markdown table.
//   dotnet run -c Release --project tests/Morozov.Benchmarks [-- NAME...]
// It needs Linux with GNU time, taskset, FreeFEM, and SciPy on OpenBLAS (Debian: time freefem++ python3-scipy libopenblas0-pthread).
// The real problems need more, and two of them need public data in MOROZOV_DATA: see docs/performance.md.
// `search` and `placement` need Optuna, in python3 or in the Python that MOROZOV_OPTUNA_PYTHON names.
// `factor` needs a C compiler, Gmsh, CHOLMOD and MUMPS too (gcc gmsh libsuitesparse-dev libmumps-seq-dev).
using System.Globalization;
using Morozov.Benchmarks;

if (args is [KernelRun.Verb, var mesh, var replicates])
    return KernelRun.Execute(mesh, int.Parse(replicates, CultureInfo.InvariantCulture));
if (args is [DenseBenchmark.Verb, var folder])
    return DenseBenchmark.Execute(folder);
if (args is [FactorRun.Verb, var matrix, var solver, var rounds])
    return FactorRun.Execute(matrix, solver, int.Parse(rounds, CultureInfo.InvariantCulture));

(string Name, Func<Bench, Task> Run)[] benchmarks =
[
    ("kernel-30", bench => SolverBenchmarks.KernelAsync(bench, 30)),
    ("kernel-80", bench => SolverBenchmarks.KernelAsync(bench, 80)),
    ("stored", SolverBenchmarks.StoredAsync),
    ("dense", DenseBenchmark.RunAsync),
    ("single", SolverBenchmarks.SingleAsync),
    ("factor", FactorBenchmarks.RunAsync),
    ("large", SolverBenchmarks.LargeAsync),
    ("tank", MeasuredBenchmarks.TankAsync),
    ("wall", MeasuredBenchmarks.WallAsync),
    ("transient", TransientBenchmarks.SlabAsync),
    ("solid", TransientBenchmarks.SolidAsync),
    ("quench", MaterialBenchmarks.QuenchAsync),
    ("material", MaterialBenchmarks.SolidAsync),
    ("day", RecordBenchmarks.DayAsync),
    ("blanks", RecordBenchmarks.BlanksAsync),
    ("draws", TwinBenchmarks.DrawsAsync),
    ("search", SearchBenchmarks.FunctionsAsync),
    ("placement", SearchBenchmarks.PlacementAsync),
    ("heat", TransientBenchmarks.HeatAsync),
    ("run", CommandBenchmarks.WholeRunAsync),
    ("start", CommandBenchmarks.StartAsync),
    ("orchestration", CommandBenchmarks.OrchestrationAsync),
    ("million", CommandBenchmarks.MillionAsync),
    ("check", CommandBenchmarks.CheckAsync),
    ("storage", StorageBenchmarks.RunAsync),
    ("paper", CommandBenchmarks.PaperAsync),
    ("cores", ScalingBenchmarks.CoresAsync),
    ("scaling", ScalingBenchmarks.RunAsync),
    ("recovery", RecoveryBenchmarks.RunAsync),
    ("grain", ClusterBenchmarks.GrainAsync),
    ("network", ClusterBenchmarks.NetworkAsync),
    ("soak", SoakBenchmark.RunAsync),
];

if (args.Except(benchmarks.Select(benchmark => benchmark.Name)).FirstOrDefault() is { } unknown)
{
    Console.Error.WriteLine(
        $"There is no benchmark '{unknown}'. Choose from: {string.Join(", ", benchmarks.Select(benchmark => benchmark.Name))}.");
    return 2;
}

Console.WriteLine("| Benchmark | Measured | Figure | Target | |\n| --- | --- | --- | --- | --- |");
var failures = 0;

// The soak takes an hour and the network needs root, so they run only when they are named.
bool IsWanted(string name) => args.Length == 0 ? name is not ("soak" or "network") : args.Contains(name);
foreach (var (name, run) in benchmarks.Where(benchmark => IsWanted(benchmark.Name)))
{
    try
    {
        await using var bench = new Bench();
        await run(bench);
    }
    catch (BenchmarkException error)
    {
        Console.Error.WriteLine($"{name} could not run: {error.Message}");
        failures++;
    }
}

return failures == 0 ? 0 : 1;
