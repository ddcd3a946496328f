using System.Globalization;
using MathNet.Numerics.Statistics;
using Morozov.Studies;
using Morozov.Studies.Scenarios;
using Morozov.Studies.Solving;
using Morozov.Testing;
using static Morozov.Benchmarks.Figures;

namespace Morozov.Benchmarks;

/// <summary>A search with its defaults, beside Optuna's default sampler and Sobol's points. It counts evaluations.</summary>
internal static class SearchBenchmarks
{
    private const int Seeds = 20, PeerTrials = 100, Searched = 80, Sampled = 320, Replicates = 4;
    private const string Free = "{x: {from: 5, to: 95}, y: {from: 5, to: 27}}";

    private static readonly double[] Depths = [1, 1.2, 3, 3.2];

    private static readonly double[][] Widths =
        [[10, 3, 17, 3.5, 1.7, 8], [0.05, 10, 17, 0.1, 8, 14], [3, 3.5, 1.7, 10, 17, 8], [17, 8, 0.05, 10, 0.1, 14]];

    private static readonly double[][] Centres =
    [
        [0.1312, 0.1696, 0.5569, 0.0124, 0.8283, 0.5886], [0.2329, 0.4135, 0.8307, 0.3736, 0.1004, 0.9991],
        [0.2348, 0.1451, 0.3522, 0.2883, 0.3047, 0.6650], [0.4047, 0.8828, 0.8732, 0.5743, 0.1091, 0.0381],
    ];

    public static async Task FunctionsAsync(Bench bench)
    {
        // The sensors only lend their ranges to these two.
        await CompareAsync(bench, "Branin", 2, Branin, Search($"{Free}, {{x: 50, y: 2}}", (point, _) => Branin(point)));
        await CompareAsync(bench, "Hartmann 6", 6, Hartmann, Search($"{Free}, {Free}, {Free}", (point, _) => Hartmann(point)));
    }

    public static async Task PlacementAsync(Bench bench)
    {
        var sensors = $"{Free}, {Free}, {Free}";
        var ours = Search(sensors, (_, scenario) => Error(scenario));
        var sampled = Enumerable.Range(1, Seeds).Select(seed =>
            Bar(sensors, $"sample: {{points: {Sampled}, seed: {seed}}}").Points.Min(point => Error(point.Scenario))).ToList();
        var wins = ours.Zip(sampled).Count(pair => pair.First.Min() <= pair.Second);
        Note(
            $"Three sensors: seeds for which {Searched} searched do as well as {Sampled} of Sobol's",
            $"medians {ours.Select(values => values.Min()).Median():G4} and {sampled.Median():G4}", $"{wins} of {Seeds}");

        double At(double[] point) => Error(Bar(
            string.Join(", ", point.Chunk(2).Select(place => $"{{x: {5 + (90 * place[0])}, y: {5 + (22 * place[1])}}}")), "")
                .Points[0].Scenario);
        await CompareAsync(bench, "Three sensors", 6, At, ours);
    }

    /// <summary>For each seed, the values in the order in which they were tried.</summary>
    private static List<double[]> Search(string sensors, Func<double[], Scenario, double> function) =>
    [
        .. Enumerable.Range(1, Seeds).Select(seed =>
        {
            var study = Bar(sensors, $"search: {{minimise: error_target_rms, scenarios: {Searched}, seed: {seed}}}");
            return LocalSearch.Run(study, (trial, scenario, _) => function(trial.Point, scenario!)).Trials
                .Select(trial => trial.Mean ?? double.PositiveInfinity).ToArray();
        }),
    ];

    private static async Task CompareAsync(Bench bench, string name, int dimension, Func<double[], double> function, List<double[]> ours)
    {
        var python = Environment.GetEnvironmentVariable("MOROZOV_OPTUNA_PYTHON") ?? "python3";
        using var peer =
            Child.Start(bench.Folder, [python, Bench.PeerFile("tpe.py"), $"{dimension}", $"{PeerTrials}", $"{Seeds}"], isFed: true);
        var (theirs, error) = (new List<double>(), Child.TailAsync(peer.StandardError));
        while (await peer.StandardOutput.ReadLineAsync() is { } line)
        {
            theirs.Add(function([.. line.Split(' ').Select(word => double.Parse(word, CultureInfo.InvariantCulture))]));
            await peer.StandardInput.WriteLineAsync($"{theirs[^1]}");
        }

        if (theirs.Count < Seeds * PeerTrials)
            throw new BenchmarkException($"Optuna stopped. Name a Python that has it in MOROZOV_OPTUNA_PYTHON. {await error}");
        double After(int trials) => ours.Select(values => values.Take(trials).Min()).Median();
        var goal = theirs.Chunk(PeerTrials).Select(values => values.Min()).Median();
        var needed = Enumerable.Range(1, Searched).FirstOrDefault(trials => After(trials) <= goal, int.MaxValue);
        Ratio(
            $"{name}: fewer trials to Optuna's median at {PeerTrials}",
            $"Optuna {goal:G4}; ours {After(PeerTrials / 2):G4} at {PeerTrials / 2}, "
            + (needed > Searched ? $"and not as good at {Searched}" : $"and as good at {needed}"),
            (double)PeerTrials / needed, target: 2);
    }

    /// <summary>The part of studies/placement.yaml, on a mesh that is not halved.</summary>
    private static Study Bar(string sensors, string choice) => StudyLoader.Parse(
        $$$$"""
        domain: {box: {x: 100, y: 30}, unit: mm, h: 2.5, refine: 0, sensors: [{{{{sensors}}}}]}
        equation: {conductivity: 45}
        boundary: {left+right: {flux: 0}, bottom: {transfer: 2000, ambient: 293}}
        truth: {boundary: {top: {flux: 2e4 + 1e5*exp(-((x - 65)/15)^2)}}}
        noise: {sigma: 0.2}
        target: top
        {{{{choice}}}}
        """,
        "bar.yaml", []);

    /// <summary>Every method gets the mean over the same few draws, and nothing of their spread.</summary>
    private static double Error(Scenario scenario) => ScenarioOperator.Build(scenario, [], CancellationToken.None)
        .Solve(scenario, [], 0, Replicates, CancellationToken.None).Outcomes.Average(outcome => outcome.ErrorTargetRms)
        ?? double.PositiveInfinity;

    private static double Branin(double[] point)
    {
        var (x, y) = ((15 * point[0]) - 5, 15 * point[1]);
        return Math.Pow(y - (5.1 * x * x / (4 * Math.PI * Math.PI)) + (5 * x / Math.PI) - 6, 2)
            + (10 * (1 - (1 / (8 * Math.PI))) * Math.Cos(x)) + 10;
    }

    private static double Hartmann(double[] point) => -Depths
        .Select((depth, i) => depth * Math.Exp(-point.Select((x, j) => Widths[i][j] * Math.Pow(x - Centres[i][j], 2)).Sum())).Sum();
}
