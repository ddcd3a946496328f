using System.Text.Json;
using Morozov.Numerics;
using Morozov.Numerics.Regularisation;
using Morozov.Studies.Operators;
using Morozov.Studies.Solving;
using Morozov.Studies.Tests.StudyFile;

namespace Morozov.Studies.Tests.Operators;

public class OperatorCaseTests
{
    private const string Square = "domain: {shape: disk, h: 1/10}\n";

    public static TheoryData<string> Cases =>
        [.. Directory.GetDirectories(Repository.PathTo("tests", "operators")).Select(path => Path.GetFileName(path))];

    /// <summary>The values come from the normal equations in NumPy: see make.py beside them.</summary>
    [Theory]
    [MemberData(nameof(Cases))]
    public void Each_frame_gives_the_reference_epsilon_field_and_deviations(string name)
    {
        var study = StudyLoader.Load(Repository.PathTo("tests", "operators", name, "study.yaml"));
        var frames = JsonElement.Parse(File.ReadAllText(Repository.PathTo("tests", "operators", name, "expected.json"))).EnumerateArray();
        var scenario = study.Points.Single().Scenario;
        var solver = ScenarioOperator.Build(scenario, study.Files, default);

        Assert.Equal(frames.Count(), study.Replicates);
        foreach (var (expected, outcome) in frames.Zip(solver.Solve(scenario, study.Files, 0, study.Replicates, default).Outcomes))
        {
            Assert.Equal(1, outcome.Epsilon!.Value / expected.GetProperty("epsilon").GetDouble(), 1e-5);
            Assert.Equal(1, outcome.Discrepancy!.Value / expected.GetProperty("discrepancy").GetDouble(), 1e-8);
            Assert.Equal(1, outcome.ErrorH1Rel!.Value / expected.GetProperty("error_h1_rel").GetDouble(), 1e-5);
        }

        var field = solver.Field(scenario, study.Files, study.Replicates - 1, default, withDeviation: true);
        var (u, sd) = (frames.Last().GetProperty("u"), frames.Last().GetProperty("sd"));
        Assert.All(Enumerable.Range(0, u.GetArrayLength()), i =>
        {
            Assert.Equal(u[i].GetDouble(), field.Solution![7 * i], 1e-6);
            Assert.Equal(1, field.Deviation![7 * i] / sd[i].GetDouble(), 0.01);
        });
    }

    [Theory]
    [InlineData("tests/general/materials/study.yaml")]
    [InlineData("tests/general/millimetres/study.yaml")]
    [InlineData("tests/reference/cauchy-bottom/study.yaml")]
    [InlineData("tests/operators/beam/study.yaml")]
    [InlineData(Square + "name: \"it's # a: 名前 😀\"\nsmoothness: 0.3\nprior: x\nnoise: {model: correlated}")]
    [InlineData(Square + "projector: mean\ntau: 1.2\nmethod: dual-gradient\ncurve: {points: 1}")]
    [InlineData(Square + "rule: fixed\nepsilon: 1e-3\nprior: mean\nconstraint: mean")]
    [InlineData("domain: {box: {x: 30}, unit: mm, observed: left}\nproblem: cauchy\nsolution: 3 + 0*x\nrule: fixed\nepsilon: 0.1")]
    [InlineData("problem: heat\ndomain: {box: {x: 4}, sensors: [{x: 1}, {x: 3}]}\nsolution: x^2 + 2*t\nboundary: {left: {value: 2*t}}")]
    public void The_study_of_a_scenarios_matrices_gives_its_result(string source)
    {
        var study = source.EndsWith(".yaml", StringComparison.Ordinal) ? StudyLoader.Load(Repository.PathTo(source)) : Mixed(source);
        var scenario = study.Points.Single().Scenario;
        var solver = ScenarioOperator.Build(scenario, study.Files, default);
        var original = solver.Field(scenario, study.Files, 5, default);

        var copy = Reload(solver.Export(study.Name, scenario, study.Files, 5, default));

        var own = copy.Points.Single().Scenario;
        var field = ScenarioOperator.Build(own, copy.Files, default).Field(own, copy.Files, 0, default);
        Assert.Equal(($"{study.Name}-matrices", SolveStatus.Solved, scenario.Curve), (copy.Name, field.Outcome.Status, own.Curve));
        Func<Outcome, double?>[] quantities =
            [o => o.Epsilon, o => o.Delta, o => o.Discrepancy, o => o.DataNorm, o => o.ErrorH1, o => o.ErrorObs, o => o.IntegralSolution];
        Assert.All(quantities, read => Assert.Equal(1, (read(field.Outcome) ?? 1) / (read(original.Outcome) ?? 1), 1e-6));
        Assert.All(original.Solution!.Zip(field.Solution!), u => Assert.Equal(u.First, u.Second, 1e-7 * original.Solution!.Max(Math.Abs)));
    }

    [Theory]
    [InlineData("projector: admissible")]
    [InlineData("noise: {model: split}")]
    public void A_scenario_that_needs_its_mesh_has_no_such_study(string setting)
    {
        var scenario = Load.Single(Square + setting);
        var solver = ScenarioOperator.Build(scenario, [], default);

        Assert.Contains("needs its mesh", Assert.Throws<InputException>(() => solver.Export("a", scenario, [], 0, default)).Message);
    }

    private static Study Mixed(string text) => Load.Study($"{text}\nformulation: mixed");

    private static Study Reload(OperatorExport export)
    {
        List<InputFile> files = [.. export.Files.Select(file =>
        {
            using var content = new MemoryStream();
            file.Write(content);
            return new InputFile(file.Name, content.ToArray());
        })];
        return StudyLoader.Parse(files[^1], files);
    }
}
