using static Morozov.Benchmarks.Figures;

namespace Morozov.Benchmarks;

/// <summary>Whether sensors, units and materials keep the speed of the paper's square. Every mesh has about 4,400 nodes.</summary>
internal static class ReplicateBenchmarks
{
    private const int Replicates = 10_000;
    private const int Columns = 6, Rows = 4;

    public static async Task RunAsync(Bench bench)
    {
        await bench.MeasureAsync("gmsh", "-2", "-setnumber", "unit", "1", Bench.PeerFile("slab.geo"), "-o", "slab.msh");
        await bench.WarmAsync();
        var square = await StudyRun.OursAsync(bench, "square", Square("shape: five-disks, h: 1/61"));
        Note($"{Replicates:N0} replicates on the square's five disks", await square.DescribeAsync(), Seconds(square.Seconds));
        (string Name, string Work, string Study)[] cases =
        [
            ("sensors", $"The square with {Columns * Rows} sensors", Square($"box: {{x: 1, y: 1}}, h: 1/65, sensors: {Grid(1, 1)}")),
            ("part-sensors", $"Two metals in millimetres, with {Columns * Rows} sensors", Part($"sensors: {Grid(120, 50)}")),
            ("part-region", "The same part, observed on a region", Part("observed: window")),
        ];
        foreach (var (name, work, study) in cases)
        {
            var run = await StudyRun.OursAsync(bench, name, study);
            Below(work, await run.DescribeAsync(), run.Seconds / square.Seconds, 2, "times as long");
        }
    }

    private static string Square(string domain) => $$"""
        domain: {{{domain}}}
        solution: cubic
        noise: {level: 5%, replicates: {{Replicates}}}
        """;

    private static string Part(string observation) => $$"""
        domain: {mesh: slab.msh, unit: mm, {{observation}}}
        equation:
          conductivity: {steel: 45, window: 45, brass: 110}
        boundary:
          floor: {flux: 0}
          lid: {transfer: 200, ambient: 293}
        truth:
          boundary:
            hot: {value: 350 + 20*sin(y/16)}
            cold: {value: 300}
        prior: mean
        noise: {delta: 0.1, replicates: {{Replicates}}}
        """;

    /// <summary>A list of sensors, at the centres of a grid's cells.</summary>
    private static string Grid(double width, double height)
    {
        var places = from row in Enumerable.Range(0, Rows)
                     from column in Enumerable.Range(0, Columns)
                     select $"{{x: {width * (column + 0.5) / Columns}, y: {height * (row + 0.5) / Rows}}}";
        return $"[{string.Join(", ", places)}]";
    }
}
