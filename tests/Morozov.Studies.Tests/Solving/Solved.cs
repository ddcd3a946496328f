using Morozov.Studies.Scenarios;
using Morozov.Studies.Solving;

namespace Morozov.Studies.Tests.Solving;

/// <summary>Solves whole studies as a silo does, with one operator for each key.</summary>
internal static class Solved
{
    /// <summary>A block of all replicates for each scenario.</summary>
    public static List<RealisationBlock> Blocks(this Study study)
    {
        var operators = new Dictionary<string, ScenarioOperator>();
        return [.. study.Points.Select(point => point.Scenario).Select(scenario =>
        {
            if (!operators.TryGetValue(scenario.OperatorKey(), out var solver))
                operators[scenario.OperatorKey()] = solver = ScenarioOperator.Build(scenario, study.Files, default);
            return solver.Solve(scenario, study.Files, 0, study.Replicates, default);
        })];
    }

    public static ProbeValues Probe(this RealisationBlock block, string name) => block.Probes.Single(probe => probe.Name == name);

    public static double RootMeanSquare(this IEnumerable<double> values) => Math.Sqrt(values.Average(value => value * value));

    /// <summary>A study's text, with files of a folder of the repository.</summary>
    public static Study Beside(string folder, string text, params string[] files) => StudyLoader.Parse(
        text, "study.yaml", [.. files.Select(file => new InputFile(file, File.ReadAllBytes(Repository.PathTo(folder, file))))]);
}
