using static Morozov.Benchmarks.Figures;

namespace Morozov.Benchmarks;

/// <summary>Problems in time, as whole commands: parts with thermocouples, and the paper's heat problem.</summary>
internal static class TransientBenchmarks
{
    private const string AutomaticCurve = "curve: {from: auto}";
    private const string PeersAnswer = "heating.csv";

    /// <summary>The readings of tests/unknowns/slab-moving, on finer meshes.</summary>
    public static async Task SlabAsync(Bench bench)
    {
        var readings = Bench.PeerFile("slab-readings.csv");
        await bench.MeasureAsync("gmsh", "-2", Bench.PeerFile("slab.geo"), "-o", "slab.msh");
        await bench.WarmAsync();
        foreach (var (mesh, nodes, steps) in new[] { (Bench.PeerFile("slab-coarse.msh"), 534, 60), ("slab.msh", 4400, 300) })
        {
            var run = await StudyRun.OursAsync(bench, $"slab-{steps}", $$"""
                problem: heat
                domain:
                  mesh: '{{mesh}}'
                  refine: 0
                  sensors:
                    - {name: s1, x: 0.112, y: 0.008}
                    - {name: s2, x: 0.11, y: 0.025}
                    - {name: s3, x: 0.113, y: 0.043}
                    - {name: s4, x: 0.095, y: 0.015}
                    - {name: s5, x: 0.09, y: 0.04}
                    - {name: s6, x: 0.04, y: 0.02}
                equation:
                  conductivity: {steel: 45, window: 45, brass: 110}
                  capacity: {steel: 3.8e6, window: 3.8e6, brass: 3.2e6}
                boundary:
                  floor: {flux: 0}
                  cold: {transfer: 800, ambient: 290}
                  lid: {transfer: 50, ambient: 300}
                time: {end: 600, steps: {{steps}}, initial: 300}
                data: {file: '{{readings}}', sigma: 0.05}
                tolerance: 0
                probes:
                  heating: {flux: hot}
                """);
            var peer = await SciPyAsync(bench, "slab.py", mesh, readings, $"{steps}");
            await CompareAsync(bench, $"Six sensors, {nodes:N0} nodes × {steps} steps", run, peer, target: 2);
        }
    }

    public static async Task SolidAsync(Bench bench)
    {
        await bench.MeasureAsync("gmsh", "-3", Bench.PeerFile("block.geo"), "-o", "block.msh");
        await SciPyAsync(bench, "solid.py", "simulate", "block.msh");
        await bench.WarmAsync();
        const string Study = """
            problem: heat
            domain: {mesh: block.msh, sensors: sensors.csv, refine: 0}
            equation: {conductivity: 45, capacity: 3.8e6}
            boundary:
              sides: {flux: 0}
              lid: {transfer: 2000, ambient: 300}
            time: {end: 600, steps: 200, initial: 300}
            data: {file: logger.csv, sigma: 0.1}
            probes:
              heating: {flux: bore}
            """;
        var run = await StudyRun.OursAsync(bench, "solid", $"{Study}\ntolerance: 0");
        var peer = await SciPyAsync(bench, "solid.py", "solve", "block.msh");
        await CompareAsync(bench, "A solid of 21,000 nodes × 200 steps, 12 sensors", run, peer, target: 4);
        Below("Its memory", "", run.Cost.Megabytes, 1500, "MB");
        var truth = bench.Column("truth.csv", 0);
        var (ours, theirs) = (Distance(await run.ProbeAsync("heating"), truth), Distance(bench.Column(PeersAnswer, 0), truth));
        Note("The root mean square error of its heat", $"SciPy {Number(theirs)} W", $"{Number(ours)} W");

        var tolerant = await StudyRun.OursAsync(bench, "tolerant", Study);
        Below("With the default tolerances", await tolerant.DescribeAsync(), tolerant.Seconds / run.Seconds, 2, "times as long");
        Task<Cost> FieldAsync(string panels) => bench.MorozovAsync("field", "solid", "--show", panels, "--out", "field.png");
        var (plain, banded) = (await FieldAsync("solution"), await FieldAsync("solution,sd"));
        var measured = $"{StudyRun.Describe(banded)}; without {StudyRun.Describe(plain)}";
        Below("Its field with sd", measured, banded.Seconds / plain.Seconds, 2, "times as long");
    }

    public static async Task HeatAsync(Bench bench)
    {
        await bench.WarmAsync();
        await TimeHeatAsync(bench, 30, 32, 1);
        var longer = await StudyRun.OursAsync(bench, "longer", Heat(30, 200, 1) + AutomaticCurve);
        Below("Heat, h = 1/30 × 200 steps", await longer.DescribeAsync(), longer.Cost.Megabytes, 1000, "MB");
        await TimeHeatAsync(bench, 20, 16, 100);
    }

    /// <summary>Runs a peer with a BLAS thread for each core.</summary>
    public static Task<Cost> SciPyAsync(Bench bench, string script, params string[] arguments) => bench.MeasureAsync(
        ["env", $"OPENBLAS_NUM_THREADS={Environment.ProcessorCount}", SolverBenchmarks.Python, Bench.PeerFile(script), .. arguments]);

    /// <summary>Beside unknowns.py, which counts neither the mesh's error nor tolerances, so the studies leave both out.</summary>
    private static async Task CompareAsync(Bench bench, string work, StudyRun run, Cost peer, double target)
    {
        var theirs = peer.Find(@"solved in ([\d.]+)")[0];
        Ratio(work, $"{await run.DescribeAsync()}; SciPy {Seconds(theirs)}, {peer.Megabytes:N0} MB", theirs / run.Seconds, target);

        // A time means nothing beside a peer that found another answer.
        var deviations = bench.Column(PeersAnswer, 1);
        var apart = Distance(await run.ProbeAsync("heating"), bench.Column(PeersAnswer, 0)) / Math.Sqrt(deviations.Average(sd => sd * sd));
        Below("Its heat against SciPy's", "", apart, 1, "sd apart");
    }

    public static double Distance(double[] values, double[] others) => values.Length == others.Length
        ? Math.Sqrt(values.Zip(others, (value, other) => Math.Pow(value - other, 2)).Average())
        : throw new BenchmarkException($"One series has {values.Length} values, and the other {others.Length}.");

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
