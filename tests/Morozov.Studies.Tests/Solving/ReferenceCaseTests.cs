using System.Text.Json;
using Morozov.Numerics.Regularisation;
using Morozov.Studies.Scenarios;
using Morozov.Studies.Settings;
using Morozov.Studies.Solving;

namespace Morozov.Studies.Tests.Solving;

/// <summary>The values in tests/reference come from an independent dense implementation.</summary>
public class ReferenceCaseTests
{
    public static TheoryData<string, MethodKind> Cases()
    {
        var cases = new TheoryData<string, MethodKind>();
        foreach (var folder in Directory.GetDirectories(Repository.PathTo("tests", "reference")))
        {
            foreach (var method in Enum.GetValues<MethodKind>())
                cases.Add(Path.GetFileName(folder), method);
        }

        return cases;
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void Every_method_gives_the_reference_values(string name, MethodKind method)
    {
        var study = StudyLoader.Load(Repository.PathTo("tests", "reference", name, "study.yaml"));
        var scenario = study.Points.Single().Scenario.With(MethodKeys.Method, method);
        using var json = JsonDocument.Parse(File.ReadAllText(Repository.PathTo("tests", "reference", name, "expected.json")));

        var block = ScenarioOperator.Build(scenario, study.Files, default).Solve(scenario, study.Files, 0, 1, default);

        var outcome = block.Outcomes.Single();
        var actual = new Dictionary<string, double?[]>
        {
            ["delta"] = [outcome.Delta],
            ["epsilon"] = [outcome.Epsilon],
            ["discrepancy"] = [outcome.Discrepancy],
            ["data_norm"] = [outcome.DataNorm],
            ["perp_norm"] = [outcome.PerpNorm],
            ["error_h1"] = [outcome.ErrorH1],
            ["error_h1_rel"] = [outcome.ErrorH1Rel],
            ["error_obs"] = [outcome.ErrorObs],
            ["error_obs_rel"] = [outcome.ErrorObsRel],
            ["integral_data"] = [outcome.IntegralData],
            ["integral_solution"] = [outcome.IntegralSolution],
            ["curve_epsilon"] = [.. scenario.Curve.Epsilons()],
            ["curve_discrepancy"] = [.. block.CurveDiscrepancy!],
        };
        Assert.Equal(json.RootElement.GetProperty("status").GetString(), outcome.Status.ToName());
        foreach (var property in json.RootElement.EnumerateObject().Where(property => property.Name != "status"))
        {
            var expected = property.Value.ValueKind == JsonValueKind.Array
                ? property.Value.Deserialize<double?[]>()! : [property.Value.Deserialize<double?>()];
            Assert.Equal(expected.Length, actual[property.Name].Length);
            foreach (var (wanted, found) in expected.Zip(actual[property.Name]))
            {
                var agrees = wanted is null ? found is null : Math.Abs(((found ?? 0) / wanted.Value) - 1) < 1e-7;
                Assert.True(agrees, $"{property.Name}: {found}, not {wanted}");
            }
        }
    }
}
