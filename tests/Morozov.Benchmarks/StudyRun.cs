using Morozov.Studies;
using Morozov.Studies.Solving;

namespace Morozov.Benchmarks;

/// <summary>A whole <c>morozov run</c> on all cores, and the results that it stored.</summary>
internal sealed class StudyRun(string name, string file, Cost cost, Bench bench)
{
    public Cost Cost => cost;

    public double Seconds => cost.Seconds;

    /// <summary>Runs a study that has no name yet.</summary>
    public static async Task<StudyRun> OursAsync(Bench bench, string name, string text)
    {
        var file = bench.Write($"name: {name}\n{text}");
        return new(name, file, await bench.MorozovAsync("run", file), bench);
    }

    public static string Describe(Cost cost) =>
        $"{Figures.Seconds(cost.Seconds)}, {Figures.Seconds(cost.CpuSeconds)} of CPU, {cost.Megabytes:N0} MB";

    /// <summary>An SQL aggregate over the study's rows of a view.</summary>
    public async Task<double> ResultAsync(string aggregate, string view = "results") =>
        (await bench.MorozovAsync("query", $"select 'answer ' || ({aggregate}) as a from {view} where study = '{name}'"))
            .Find(@"answer ([-+.\de]+)")[0];

    /// <summary>A probe's value at each time level.</summary>
    /// <param name="where">Chooses one scenario of several.</param>
    public async Task<double[]> ProbeAsync(string probe, string where = "true")
    {
        const string Values = "probe.csv";
        await bench.MorozovAsync(
            "query", $"select value from probes where study = '{name}' and probe = '{probe}' and {where} order by time", "--out", Values);
        return bench.Column(Values, 0, heading: 1);
    }

    /// <summary>The cost, its estimate, and how many realisations were solved, since giving up would be quick too.</summary>
    public async Task<string> DescribeAsync()
    {
        var share = await ResultAsync("avg((status = 'solved')::int)");
        var study = StudyLoader.Load(file);
        var estimate = $"estimated {Figures.Seconds(StudyCost.Of(study).Time.SecondsOn(Environment.ProcessorCount))}, "
            + $"{study.Points.Max(point => point.MemoryBytes) / 1e6:N0} MB";
        return share switch
        {
            0 => throw new BenchmarkException($"No realisation of {name} was solved: {cost.Output}"),
            1 => $"{Describe(cost)}; {estimate}",
            _ => $"{Describe(cost)}, {100 * share:G4}% solved; {estimate}",
        };
    }
}
