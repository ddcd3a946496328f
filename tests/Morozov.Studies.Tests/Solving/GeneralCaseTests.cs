using System.Text.Json;
using Morozov.Numerics.Meshes;
using Morozov.Numerics.Regularisation;
using Morozov.Studies.Scenarios;
using Morozov.Studies.Solving;

namespace Morozov.Studies.Tests.Solving;

/// <summary>The values in tests/general come from an independent implementation in SciPy.</summary>
public class GeneralCaseTests
{
    public static TheoryData<string> Cases =>
        [.. Directory.GetDirectories(Repository.PathTo("tests", "general")).Select(path => Path.GetFileName(path))];

    [Theory]
    [MemberData(nameof(Cases))]
    public void A_part_gives_the_reference_epsilon_field_and_deviations(string name)
    {
        var study = StudyLoader.Load(Repository.PathTo("tests", "general", name, "study.yaml"));
        var scenario = study.Points.Single().Scenario;
        var expected = JsonElement.Parse(File.ReadAllText(Repository.PathTo("tests", "general", name, "expected.json")));
        var isFlat = scenario.Rule == RuleKind.LeaveOneOut;

        var solver = ScenarioOperator.Build(scenario, study.Files, default);
        var (field, stored) =
            (solver.Field(scenario, study.Files, 0, default, withDeviation: true), solver.Solve(scenario, study.Files, 0, 1, default));

        Assert.Equal(field.Outcome, stored.Outcomes.Single());
        Assert.Equal(expected.GetProperty("status").GetString(), field.Outcome.Status.ToName());
        Assert.Equal(1, field.Outcome.Epsilon!.Value / expected.GetProperty("epsilon").GetDouble(), isFlat ? 1e-3 : 1e-6);
        Assert.Equal(1, field.Outcome.Discrepancy!.Value / expected.GetProperty("discrepancy").GetDouble(), isFlat ? 1e-4 : 1e-8);
        var (mesh, range) = (field.Domain.Mesh, field.Solution!.Max() - field.Solution!.Min());
        Assert.All(expected.GetProperty("field").EnumerateArray(), point =>
        {
            double Read(string key) => point.TryGetProperty(key, out var value) ? value.GetDouble() : 0;
            var node = mesh.Nodes.Index().MinBy(node => (node.Item - new Position(Read("x"), Read("y"), Read("z"))).Length).Index;
            var unknown = node + (mesh.NodeCount * Math.Max(0, Array.IndexOf(field.Times, Read("t"))));
            Assert.Equal(Read("u"), field.Solution![unknown], (isFlat ? 1e-4 : 1e-6) * range);
            Assert.Equal(Read("sd"), field.Deviation![unknown], 0.01 * Read("sd"));
        });
    }
}
