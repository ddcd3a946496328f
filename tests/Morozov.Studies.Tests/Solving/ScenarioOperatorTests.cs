using System.Globalization;
using System.Text;
using Morozov.Numerics.Meshes;
using Morozov.Numerics.Regularisation;
using Morozov.Studies.Domains;
using Morozov.Studies.Scenarios;
using Morozov.Studies.Settings;
using Morozov.Studies.Solving;

namespace Morozov.Studies.Tests.Solving;

public class ScenarioOperatorTests
{
    private const string Disk = "domain: {shape: disk, h: 1/20}\n";

    [Theory]
    [InlineData("1/5", "5%", 0.55, 0.03)]
    [InlineData("1/3", "5%", 0.46, 0.03)]
    [InlineData("2/5", "5%", 0.39, 0.03)]
    [InlineData("2/5", "2%", 0.289, 0.04)]
    [InlineData("2/5", "10%", 0.525, 0.04)]
    public void Whole_domain_noise_gives_the_errors_of_the_papers_tables(string fraction, string level, double printed, double tolerance)
    {
        var scenario = Parse($"domain: {{shape: five-disks, fraction: {fraction}, h: 1/30}}\nsolution: cubic\n"
            + $"noise: {{level: {level}, scale: whole-domain}}");

        var block = ScenarioOperator.Build(scenario, [], default).Solve(scenario, [], 0, 100, default);

        Assert.Equal(printed, block.Outcomes.Average(outcome => outcome.ErrorH1Rel!.Value), tolerance);
    }

    [Fact]
    public void The_data_of_a_field_read_back_as_measurements_give_the_same_solution()
    {
        var synthetic = Parse(Disk + "solution: exponential\nnoise: {level: 5%}\nprojector: mean");
        var solver = ScenarioOperator.Build(synthetic, [], default);
        var field = solver.Field(synthetic, [], 30, default);
        var nodes = field.Domain.Mesh.Nodes;
        var rows = Enumerable.Range(0, nodes.Length).Where(node => !double.IsNaN(field.Data[node]))
            .Select(node => string.Create(CultureInfo.InvariantCulture, $"{nodes[node].X:R},{nodes[node].Y:R},{field.Data[node]:R}\n"));
        InputFile[] files = [new("data.csv", Encoding.UTF8.GetBytes("x,y,value\n" + string.Concat(rows)))];
        var measured = synthetic.With(EquationKeys.Solution, null).With(DataKeys.NoiseLevel, null)
            .With(DataKeys.File, files[0].Hash).With(DataKeys.Delta, field.Outcome.Delta);

        var again = solver.Field(measured, files, 0, default);
        var block = solver.Solve(measured, files, 0, 2, default);

        Assert.Equal(solver.Solve(synthetic, [], 20, 16, default).Outcomes[10], field.Outcome);
        Assert.All(field.Solution!.Zip(again.Solution!), pair => Assert.Equal(pair.First, pair.Second, 1e-6));
        Assert.Equal([again.Outcome, again.Outcome], block.Outcomes);
        Assert.Equal(2 * measured.Curve.Points, block.CurveDiscrepancy!.Length);
        Assert.Null(block.CurveError);
        Assert.Null(again.Exact);
    }

    [Fact]
    public void A_source_and_a_flux_reach_the_solver()
    {
        var scenario = Parse("problem: cauchy\ndomain: {observed: bottom+left+right, h: 1/16}\nsolution: y + y^2\n"
            + "source: -2\nflux: -exp(-1e9*y)\nnoise: {level: 0}\nrule: fixed\nepsilon: 1e-6");
        var solver = ScenarioOperator.Build(scenario, [], default);

        Assert.InRange(Error(scenario), 0, 0.1);
        Assert.True(Error(scenario.With(EquationKeys.Source.Formula, null)) > 0.3);
        Assert.True(Error(scenario.With(EquationKeys.Flux, null)) > 0.3);

        double Error(Scenario variant) => solver.Solve(variant, [], 0, 1, default).Outcomes[0].ErrorH1Rel!.Value;
    }

    [Theory]
    [InlineData(Disk + "solution: cubic\nprojector: natural")]
    [InlineData("problem: heat\ntime: {end: 0.5, steps: 6}\ndomain: {shape: disk, h: 1/8}\nsolution: 1 + x")]
    [InlineData("domain: {box: {x: 1, y: 1, z: 1}, h: 1/14, sensors: [{x: 0.5, y: 0.5, z: 0.5}, {x: 0.1, y: 0.2, z: 0.3}]}\nsolution: z")]
    [InlineData("problem: heat\ntime: {steps: 400}\ndomain: {box: {x: 1}, sensors: [{x: 0.5}]}\nsolution: 2*t + x^2")]
    public void The_estimate_of_memory_is_above_what_is_held_but_not_far(string text)
    {
        var scenario = Parse(text + "\nnoise: {level: 5%}\nformulation: mixed");
        var solver = ScenarioOperator.Build(scenario, [], default);
        var before = solver.MemoryBytes;

        var field = solver.Field(scenario, [], 100, default);

        Assert.Equal(SolveStatus.Solved, field.Outcome.Status);
        Assert.True(solver.MemoryBytes > before);
        Assert.InRange(
            ScenarioCost.EstimateBytes(scenario, DomainBuilder.SizeOf(scenario, [])), solver.MemoryBytes, 10 * solver.MemoryBytes);
    }

    private static Scenario Parse(string text) => StudyLoader.Parse(text, "test.yaml", []).Points.Single().Scenario;
}
