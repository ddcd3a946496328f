using System.Globalization;
using Morozov.Studies.Scenarios;
using Morozov.Studies.Solving;

namespace Morozov.Studies.Tests.Solving;

/// <summary>Holds the deviations to their measured coverage, and docs/trust.md to what the solver gives.</summary>
public class CoverageTests
{
    private static readonly string Page = File.ReadAllText(Repository.PathTo("docs", "trust.md"));

    /// <summary>Each study has two truths under both formulations, and the page has a row for each truth and probe.</summary>
    [Theory]
    [InlineData("wall", "Wall, smooth pulse", "Wall, sudden pulse")]
    [InlineData("bar", "Bar, broad heater", "Bar, narrow heater")]
    [InlineData("pipe", "Pipe, even", "Pipe, hotter behind")]
    public void A_probes_error_band_and_coverage_are_those_that_the_page_gives(string name, params string[] truths)
    {
        var study = StudyLoader.Load(Repository.PathTo("tests", "coverage", $"{name}.yaml"));
        var blocks = study.Points.ToLookup(point => point.Scenario.Formulation, point =>
            ScenarioOperator.Build(point.Scenario, study.Files, default).Solve(point.Scenario, study.Files, 0, study.Replicates, default));

        Assert.All(truths.Zip(blocks[FormulationKind.Inputs], blocks[FormulationKind.Mixed]), twin =>
        {
            var rows = Page.Split('\n').SkipWhile(line => !line.StartsWith($"| {twin.First} |", StringComparison.Ordinal));
            Assert.All(rows.Zip(twin.Second.Probes, twin.Third.Probes), probe =>
            {
                var printed = probe.First.Split('|')[3..^1]
                    .Select(cell => double.Parse(cell.Trim(' ', '±', '%'), CultureInfo.InvariantCulture));
                double[] found = [.. Measure(probe.Second), .. Measure(probe.Third)];

                // The page has two digits, and whole per cents.
                var isSame = printed.Zip(found).Index().All(cell =>
                    Math.Abs(cell.Item.First - cell.Item.Second) <= (cell.Index % 3 == 2 ? 1 : 0.05 * cell.Item.Second));
                Assert.True(isSame, $"{probe.First} should have {string.Join(" | ", found.Select(figure => $"{figure:G3}"))}");
            });
        });
    }

    /// <summary>The share of nodes within two deviations of the truth, and the median error in deviations.</summary>
    [Fact]
    public void The_papers_method_covers_its_own_problem_as_often_as_was_measured_and_the_page_says()
    {
        var study = StudyLoader.Load(Repository.PathTo("tests", "coverage", "disks.yaml"));

        var errors = study.Points.Select(point => SortedErrorsInDeviations(study, point.Scenario)).ToList();

        var covered = errors.ConvertAll(all => all.Average(error => error <= 2 ? 1 : 0));
        Assert.Equal([0.902, 0.838, 0.902, 0.906], covered, (measured, found) => Math.Abs(found - measured) < 0.005);
        Assert.Equal(
            [0.815, 0.968, 0.661, 0.729], errors.Select(all => all[all.Length / 2]),
            (measured, found) => Math.Abs((found / measured) - 1) < 0.02);
        Assert.Contains($"{100 * covered.Min():F0}% to {100 * covered.Max():F0}% of the nodes", Page);
    }

    /// <summary>The root mean squares of the error and of the band, and the per cent of the values within their band.</summary>
    private static double[] Measure(ProbeValues probe)
    {
        var points = probe.Values.Index()
            .Select(value => (Error: value.Item - probe.Exact![value.Index % probe.Exact.Length], Band: 2 * probe.Deviations[value.Index]))
            .Where(point => point.Band > 0).ToList();
        return
        [
            Math.Sqrt(points.Average(point => point.Error * point.Error)), Math.Sqrt(points.Average(point => point.Band * point.Band)),
            points.Average(point => Math.Abs(point.Error) <= point.Band ? 100 : 0),
        ];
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
