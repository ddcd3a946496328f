using static Morozov.Benchmarks.Figures;

namespace Morozov.Benchmarks;

/// <summary>Problems in time, as whole commands: parts with thermocouples, and the paper's heat problem.</summary>
internal static class TransientBenchmarks
{
    private const string AutomaticCurve = "curve: {from: auto}";

    /// <summary>tests/general/transient-sensors on finer meshes and with more steps, beside one factorisation of the smaller.</summary>
    public static async Task SlabAsync(Bench bench)
    {
        const int FewSteps = 40, ManySteps = 300;
        var (coarse, readings) = (Bench.PeerFile("slab-coarse.msh"), Bench.PeerFile("slab-readings.csv"));
        await bench.MeasureAsync("gmsh", "-2", Bench.PeerFile("slab.geo"), "-o", "slab.msh");
        await bench.WarmAsync();
        var (small, large) = (await RunAsync(coarse, FewSteps), await RunAsync("slab.msh", ManySteps));
        var peer = await SciPyAsync(bench, "transient", coarse, readings, $"{FewSteps}");
        var theirs = peer.Find(@"factorised in ([\d.]+)")[0];
        Ratio(
            $"Six sensors, 534 nodes × {FewSteps} steps",
            $"{await small.DescribeAsync()}; one SciPy factorisation {Seconds(theirs)}, {peer.Megabytes:N0} MB", theirs / small.Seconds, 5);
        Below($"4,400 nodes × {ManySteps} steps", await large.DescribeAsync(), large.Seconds / theirs, 2, "times that factorisation");
        Below("Its memory", "", large.Cost.Megabytes, 2000, "MB");

        Task<StudyRun> RunAsync(string mesh, int steps) => StudyRun.OursAsync(bench, $"slab-{steps}", $$"""
            problem: heat
            domain: {mesh: '{{mesh}}', sensors: data}
            equation:
              conductivity: {steel: 45, window: 45, brass: 110}
              capacity: {steel: 3.8e6, window: 3.8e6, brass: 3.2e6}
            boundary:
              floor: {flux: 0}
              cold: {flux: 0}
              lid: {transfer: 50, ambient: 300}
            time: {end: 600, steps: {{steps}}, initial: 300}
            prior: 300
            data: {file: '{{readings}}', delta: 0.05123}
            """);
    }

    public static async Task SolidAsync(Bench bench)
    {
        const int Steps = 200;
        await bench.MeasureAsync("gmsh", "-3", Bench.PeerFile("block.geo"), "-o", "block.msh");
        await bench.MeasureAsync(SolverBenchmarks.Python, Bench.PeerFile("logger.py"), "block.msh", $"{Steps}");
        await bench.WarmAsync();
        var run = await StudyRun.OursAsync(bench, "solid", $$"""
            problem: heat
            domain: {mesh: block.msh, sensors: sensors.csv}
            equation: {conductivity: 45, capacity: 3.8e6}
            boundary:
              sides: {flux: 0}
              lid: {transfer: 50, ambient: 300}
            time: {end: 600, steps: {{Steps}}, initial: 300}
            prior: 300
            data: {file: logger.csv, sigma: 0.05}
            probes:
              heat_in: {flux: bore}
            """);
        Below($"A solid of 21,000 nodes × {Steps} steps, 12 sensors, a probe", await run.DescribeAsync(), run.Cost.Megabytes, 4000, "MB");
    }

    public static async Task HeatAsync(Bench bench)
    {
        await bench.WarmAsync();
        await TimeHeatAsync(bench, 30, 32, 1);
        var longer = await StudyRun.OursAsync(bench, "longer", Heat(30, 200, 1) + AutomaticCurve);
        Below("Heat, h = 1/30 × 200 steps", await longer.DescribeAsync(), longer.Cost.Megabytes, 1000, "MB");
        await TimeHeatAsync(bench, 20, 16, 100);
    }

    /// <summary>Runs real.py with a BLAS thread for each core, which is all that SuperLU can use.</summary>
    public static Task<Cost> SciPyAsync(Bench bench, params string[] arguments) => bench.MeasureAsync(
        ["env", $"OPENBLAS_NUM_THREADS={Environment.ProcessorCount}", SolverBenchmarks.Python, Bench.PeerFile("real.py"), .. arguments]);

    /// <summary>A time means nothing beside a peer that found another answer.</summary>
    public static void SameEpsilon(double ours, string peer, double theirs)
    {
        var difference = Math.Abs((ours / theirs) - 1);
        Note($"Its ε against that of {peer}", $"{ours:G7} and {theirs:G7}", $"{difference:G2} apart");
        if (!(difference < 1e-4))
            throw new BenchmarkException($"Our ε is {ours}, but {peer} has {theirs}.");
    }

    private static async Task TimeHeatAsync(Bench bench, int divisions, int steps, int replicates)
    {
        var ours = await StudyRun.OursAsync(bench, $"heat-{divisions}-{replicates}", Heat(divisions, steps, replicates) + AutomaticCurve);
        Note($"Heat, h = 1/{divisions} × {steps} steps × {replicates} replicates", await ours.DescribeAsync(), Seconds(ours.Seconds));
    }

    private static string Heat(int divisions, int steps, int replicates) => $$"""
        problem: heat
        domain: {shape: disk, h: 1/{{divisions}}}
        time: {end: 0.5, steps: {{steps}}}
        solution: exp(-2*t)*sin(x+0.3)*cos(y)
        noise: {level: 5%, replicates: {{replicates}}}

        """;
}
