using System.Numerics;
using MathNet.Numerics.Distributions;
using static System.FormattableString;
using static Morozov.Benchmarks.Figures;

namespace Morozov.Benchmarks;

/// <summary>Loggers' files that are long, or have gaps, beside ones that are not. The readings come from closed forms.</summary>
internal static class RecordBenchmarks
{
    private const double Thickness = 0.03, Conductivity = 16, Capacity = 3.9e6;
    private const int Day = 86_400;

    /// <summary>The amplitude and the angular frequency of each wave of the wall's flux.</summary>
    private static readonly (double Size, double Rate)[] Waves = [(6000, 1 / 970.0), (3000, 1 / 97.0), (1500, 1 / 41.0)];

    public static async Task DayAsync(Bench bench)
    {
        await bench.WarmAsync();
        var (tenth, whole) = (await RunAsync(Day / 10), await RunAsync(Day));
        var measured = $"{await whole.DescribeAsync()}; a tenth {StudyRun.Describe(tenth.Cost)}";
        Below("A wall with two sensors, read each second for a day", measured, whole.Seconds / tenth.Seconds, 10, "times as long");
        Below("Its memory", "", whole.Cost.Megabytes, 1000, "MB");
        double[] truth = [.. Enumerable.Range(0, Day + 1).Select(time => Waves.Sum(wave => wave.Size * Math.Cos(wave.Rate * time)))];
        var error = TransientBenchmarks.Distance(await whole.ProbeAsync("heating"), truth);
        Note("The root mean square error of its flux", "", $"{Number(error)} W/m²");

        async Task<StudyRun> RunAsync(int seconds)
        {
            var random = new Random(1);
            double Read(double x, int time) => InWall(x, time) + Normal.Sample(random, 0, 0.05);
            await File.WriteAllLinesAsync(
                Path.Combine(bench.Folder, $"{seconds}.csv"),
                Enumerable.Range(0, seconds + 1).Select(time => Invariant($"{time},{Read(0.004, time):F3},{Read(0.015, time):F3}"))
                    .Prepend("time,s1,s2"));
            return await StudyRun.OursAsync(bench, $"record-{seconds}", $$$"""
                problem: heat
                domain: {box: {x: {{{1000 * Thickness}}}}, unit: mm, sensors: [{x: 4}, {x: 15}]}
                equation: {conductivity: {{{Conductivity}}}, capacity: {{{Capacity}}}}
                boundary: {right: {flux: 0}}
                data: {file: {{{seconds}}}.csv, sigma: 0.05}
                probes: {heating: {flux: left}}
                """);
        }
    }

    /// <summary>A bar under an even flux, whose u is linear in y.</summary>
    public static async Task BlanksAsync(Bench bench)
    {
        var places = Enumerable.Range(0, 24).Select(k => (X: 6 + (8 * (k / 2)), Y: k % 2 == 0 ? 10 : 22)).ToList();
        await bench.WarmAsync();
        var (full, gappy) = (await RunAsync("full", 0), await RunAsync("gappy", 0.05));
        var measured = $"{await gappy.DescribeAsync()}; full {StudyRun.Describe(full.Cost)}";
        Below("500 frames of 24 sensors, with 5% blank", measured, gappy.Seconds / full.Seconds, 2, "times as long");

        async Task<StudyRun> RunAsync(string name, double blanks)
        {
            var random = new Random(1);
            string Cell(int frame, int y) => random.NextDouble() < blanks
                ? ""
                : Invariant($"{293 + ((2e4 + (10 * frame)) * ((1 / 2000.0) + (y / 45e3))) + Normal.Sample(random, 0, 0.1):F3}");
            await File.WriteAllLinesAsync(Path.Combine(bench.Folder, $"{name}.csv"), Enumerable.Range(0, 500)
                .Select(frame => $"f{frame},{string.Join(',', places.Select(place => Cell(frame, place.Y)))}")
                .Prepend($"frame,{string.Join(',', places.Select((_, k) => $"s{k + 1}"))}"));
            var sensors = string.Join(", ", places.Select(place => $"{{x: {place.X}, y: {place.Y}}}"));
            return await StudyRun.OursAsync(bench, name, $$$"""
                domain: {box: {x: 100, y: 30}, unit: mm, h: 2.5, sensors: [{{{sensors}}}]}
                equation: {conductivity: 45}
                boundary: {left+right: {flux: 0}, bottom: {transfer: 2000, ambient: 293}}
                data: {file: {{{name}}}.csv, sigma: 0.1}
                probes: {heating: {flux: top}}
                """);
        }
    }

    /// <summary>Each wave q exp(iωt) gives q cosh m(L − x)/(κm sinh mL), where m² = iωρ/κ.</summary>
    private static double InWall(double x, double time) => 293 + Waves.Sum(wave =>
    {
        var m = Complex.Sqrt(new Complex(0, wave.Rate * Capacity / Conductivity));
        var shape = Complex.Cosh(m * (Thickness - x)) / (Conductivity * m * Complex.Sinh(m * Thickness));
        return (Complex.FromPolarCoordinates(wave.Size, wave.Rate * time) * shape).Real;
    });
}
