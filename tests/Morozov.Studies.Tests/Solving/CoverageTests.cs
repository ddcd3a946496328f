using Morozov.Numerics.Mixed;
using Morozov.Numerics.Regularisation;
using Morozov.Studies.Scenarios;
using Morozov.Studies.Solving;
using Morozov.Studies.Tables.Sampling;

namespace Morozov.Studies.Tests.Solving;

/// <summary>Holds the figures of docs/trust.md to what the solver gives.</summary>
public class CoverageTests
{
    private static readonly string Page = File.ReadAllText(Repository.PathTo("docs", "trust.md"));

    [Theory]
    [InlineData("disks", "`cubic`", "`exponential`")]
    [InlineData("pipe", "where it is hidden")]
    [InlineData("bar", "a broad heater", "sharp edges")]
    [InlineData("wall", "a sudden pulse")]
    public void Two_deviations_cover_the_truth_as_often_as_the_page_says(string name, params string[] rows)
    {
        var study = StudyLoader.Load(Repository.PathTo("tests", "coverage", $"{name}.yaml"));

        var shares = study.Points.Select(point => $"{100 * Coverage(study, point.Scenario):F0}%").ToList();

        var cells = name == "wall" ? [[.. shares.Distinct()]] : shares.Chunk(2).ToList();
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

    private static double Coverage(Study study, Scenario scenario)
    {
        var solver = ScenarioOperator.Build(scenario, study.Files, default);
        return Enumerable.Range(0, study.Replicates).Average(replicate =>
        {
            var field = solver.Field(scenario, study.Files, replicate, default, withDeviation: true);
            return field.Solution!.Zip(field.Exact!, field.Deviation!).Where(node => node.Third > 0)
                .Average(node => Math.Abs(node.First - node.Second) <= 2 * node.Third ? 1 : 0);
        });
    }
}
