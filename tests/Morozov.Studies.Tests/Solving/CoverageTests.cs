using Morozov.Numerics.Regularisation;
using Morozov.Studies.Scenarios;
using Morozov.Studies.Solving;

namespace Morozov.Studies.Tests.Solving;

/// <summary>Holds the deviations to their measured coverage, and docs/trust.md to what the solver gives.</summary>
public class CoverageTests
{
    private static readonly string Page = File.ReadAllText(Repository.PathTo("docs", "trust.md"));

    /// <summary>
    /// The paper's method as measured, in the order of each study's scenarios: the share of nodes within two deviations of the truth,
    /// and the median error in deviations. Only the second moves with the deviations where the band is so wide that it holds all.
    /// </summary>
    public static TheoryData<string, string[], double[], double[]> Measured => new()
    {
        { "disks", ["`cubic`", "`exponential`"], [0.902, 0.838, 0.902, 0.906], [0.815, 0.968, 0.661, 0.729] },
        { "pipe", ["where it is hidden"], [0.743, 0.590], [0.488, 0.958] },
        { "bar", ["a broad heater", "sharp edges"], [1, 1, 1, 0.950], [0.0478, 0.186, 0.0973, 0.300] },
        { "wall", ["a sudden pulse"], [1, 1], [0.0198, 0.0201] },
    };

    [Theory]
    [MemberData(nameof(Measured))]
    public void Two_deviations_cover_the_truth_as_often_as_was_measured_and_the_page_says(
        string name, string[] rows, double[] shares, double[] medians)
    {
        var study = StudyLoader.Load(Repository.PathTo("tests", "coverage", $"{name}.yaml"));

        var errors = study.Points.Select(point => SortedErrorsInDeviations(study, point.Scenario)).ToList();

        var covered = errors.ConvertAll(all => all.Average(error => error <= 2 ? 1 : 0));
        Assert.Equal(shares, covered, (measured, found) => Math.Abs(found - measured) < 0.005);
        Assert.Equal(medians, errors.Select(all => all[all.Length / 2]), (measured, found) => Math.Abs((found / measured) - 1) < 0.02);
        var printed = covered.Select(share => $"{100 * share:F0}%");
        var cells = name == "wall" ? [[.. printed.Distinct()]] : printed.Chunk(2).ToList();
        Assert.All(rows.Zip(cells), row => Assert.Contains($"{row.First} | {string.Join(" | ", row.Second)} |", Page));
    }

    [Fact]
    public void The_doubts_of_the_page_are_those_of_its_study()
    {
        var study = StudyLoader.Load(Repository.PathTo("studies", "tutorial", "doubts.yaml"));

        var blocks = study.Points
            .Select(point => ScenarioOperator.Build(point.Scenario, study.Files, default).Solve(point.Scenario, study.Files, 0, 1, default))
            .ToList();

        Assert.Equal(SolveStatus.BelowFloor, blocks[0].Outcomes[0].Status);
        Assert.Equal([false, true, false, false], blocks.Select(block => block.Outcomes[0].Warning is not null));
        Assert.All(blocks[2].Probes.Zip(blocks[3].Probes), probe => Assert.Matches(
            $@"`{probe.First.Name}` \|.*\| {Band(probe.First)} \| {Band(probe.Second)} \|", Page));

        static string Band(ProbeValues probe) => $"{probe.Values[0]:F1} ± {2 * probe.Deviations[0]:F1}";
    }

    private static double[] SortedErrorsInDeviations(Study study, Scenario scenario)
    {
        var solver = ScenarioOperator.Build(scenario, study.Files, default);
        return [.. Enumerable.Range(0, study.Replicates)
            .Select(replicate => solver.Field(scenario, study.Files, replicate, default, withDeviation: true))
            .SelectMany(field => field.Solution!.Zip(field.Exact!, field.Deviation!))
            .Where(node => node.Third > 0).Select(node => Math.Abs(node.First - node.Second) / node.Third).Order()];
    }
}
