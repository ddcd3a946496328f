using System.Diagnostics;
using System.Text.RegularExpressions;
using static Morozov.Benchmarks.Figures;

namespace Morozov.Benchmarks;

/// <summary>Whole commands, with the start of the process, the silo and the private database.</summary>
internal static class CommandBenchmarks
{
    public static async Task WholeRunAsync(Bench bench)
    {
        const int Realisations = 100_000;
        await bench.WarmAsync();
        var theirs = await SolverBenchmarks.FreeFemSecondsAsync(bench, 30, replicates: 3);
        var ours = await bench.MorozovAsync("run", bench.Write(Bench.StudyText("run", Bench.PeerDomain(Bench.Mesh(30)), Realisations)));
        Ratio(
            $"`run` of {Realisations:N0} realisations, h = 1/30, per CPU second",
            $"{Seconds(ours.Seconds)}, {Seconds(ours.CpuSeconds)} of CPU without the database's; FreeFEM {Seconds(theirs)} each",
            theirs * Realisations / ours.CpuSeconds, 1000);
    }

    public static async Task StartAsync(Bench bench)
    {
        const int Rounds = 7;
        List<double> ours = [];
        var study = "";

        // The first round creates the database. Each has a seed of its own, so that nothing is stored already.
        for (var round = 0; round <= Rounds; round++)
        {
            study = bench.Write(Bench.StudyText($"tiny-{round}", Bench.TinyMesh, 2, $"{round + 1}"));
            ours.Add((await bench.MorozovAsync("run", study)).Seconds);
        }

        static double Median(List<double> rounds) => rounds.Skip(1).Order().ElementAt(Rounds / 2);
        Below("`run` of a tiny study", $"the first, which creates the database, {Seconds(ours[0])}", Median(ours), 0.6, "s");
        Note("`run --dry-run`", "", Seconds((await bench.MorozovAsync("run", study, "--dry-run")).Seconds));
        Note("`--help`", "", Seconds((await bench.MorozovAsync("--help")).Seconds));
    }

    public static async Task OrchestrationAsync(Bench bench)
    {
        await bench.WarmAsync();
        var target = 1.0;
        foreach (var scenarios in new[] { 10_000, 100_000 })
        {
            var seeds = $"{{from: {scenarios + 1}, to: {2 * scenarios}, points: {scenarios}}}";
            var cost = await bench.MorozovAsync("run", bench.Write(Bench.StudyText($"many-{scenarios}", Bench.TinyMesh, 1, seeds)));
            var each = 1000 * cost.Seconds / scenarios;
            var measured = $"{Seconds(cost.Seconds)} in all, {cost.Megabytes:N0} MB";
            Below($"{scenarios:N0} one-replicate scenarios, each", measured, each, target, "ms");
            target = each;
        }
    }

    public static async Task MillionAsync(Bench bench)
    {
        await bench.WarmAsync();
        const string Domain = "shape: five-disks, fraction: [1/5, 1/4, 1/3, 2/5], h: 1/10";
        var tenth = await bench.MorozovAsync("run", bench.Write(Bench.StudyText("tenth", Domain, 25_000, seed: "2")));
        var million = await bench.MorozovAsync("run", bench.Write(Bench.StudyText("million", Domain, 250_000)));
        Note("`run` of a million realisations, h = 1/10", Seconds(million.Seconds), $"{1e6 / million.Seconds:N0} stored a second");
        Note("Its memory", $"{tenth.Megabytes:N0} MB for a tenth of them", $"{million.Megabytes:N0} MB");

        // A command's first run records what its later ones compile ahead.
        await bench.MorozovAsync("table", "tenth");
        Below("`table` on them", "", (await bench.MorozovAsync("table", "million")).Seconds, 0.4, "s");
        var export = await bench.MorozovAsync("export", "million", "--format", "parquet", "--out", "million.parquet");
        Below("`export` of them to Parquet, with curves", $"{export.Megabytes:N0} MB", export.Seconds, 7, "s");
        var text = await bench.MorozovAsync("export", "tenth", "--out", "tenth.csv");
        Note("`export` of a tenth of them to CSV, with curves", $"{text.Megabytes:N0} MB", Seconds(text.Seconds));

        var (_, line) = await bench.StartAsync("http://", "serve", "--urls", "http://127.0.0.1:0");
        using var http = new HttpClient { BaseAddress = new Uri(Regex.Match(line, @"http://[\d.:]+").Value) };
        http.DefaultRequestHeaders.Authorization = new("Bearer", File.ReadAllText(Path.Combine(bench.Folder, "token")).Trim());
        await http.GetStringAsync("api/studies/tenth/statistics?columns=error_h1_rel");
        var clock = Stopwatch.StartNew();
        await http.GetStringAsync("api/studies/million/statistics?columns=error_h1_rel");
        Below("The dashboard's pivot table on them", "", clock.Elapsed.TotalSeconds, 1, "s");
    }

    /// <summary>Studies at the limits on scenarios and on nodes.</summary>
    public static async Task CheckAsync(Bench bench)
    {
        const string Part = """
            equation: {conductivity: 45}
            truth: {boundary: {top: {flux: 2e4}}, refine: 0}
            noise: {sigma: 0.2}
            """;
        const string Places = """
            domain:
              box: {x: 100, y: 30}
              unit: mm
              h: 2.5
              sensors: [{x: {from: 1, to: 99, points: 1000}, y: {from: 1, to: 29, points: 1000}}]
            boundary: {left+right: {flux: 0}, bottom: {transfer: 2000, ambient: 293}}
            """;
        const string Boxes = """
            domain: {box: {x: {from: 90, to: 110, points: 6}, y: 100, z: 60}, unit: mm, h: 1.2, sensors: [{x: 10, y: 22, z: 10}]}
            boundary: {left+right+front+back: {flux: 0}, bottom: {transfer: 2000, ambient: 293}}
            """;
        (string Name, string Text)[] studies =
        [
            ("a million seeds", Bench.StudyText("seeds", Bench.TinyMesh, 1, seed: "{from: 1, to: 1000000}")),
            ("a million places of a sensor", $"{Places}\n{Part}"),
            ("six boxes of 400,000 nodes", $"{Boxes}\n{Part}"),
        ];
        foreach (var (name, text) in studies)
        {
            var cost = await bench.MorozovAsync("run", bench.Write(text), "--dry-run");
            Below($"`--dry-run` of {name}", $"{Seconds(cost.Seconds)}, {cost.Megabytes:N0} MB", cost.CpuSeconds, 15, "s of CPU");
        }
    }

    public static async Task PaperAsync(Bench bench) =>
        Below("`paper`, with the database's first start", "", (await bench.MorozovAsync("paper")).Seconds, 60, "s");
}
