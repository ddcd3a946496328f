using System.Globalization;
using Morozov.Numerics.Regularisation;
using Morozov.Studies.Scenarios;
using Morozov.Studies.Settings;
using Morozov.Studies.Solving;

namespace Morozov.Studies.Tests.Solving;

/// <summary>Parts whose hidden quantity is known: the examples, and two laboratories' data if they lie beside the checkout.</summary>
public class MeasuredSetTests
{
    [SkippableFact]
    public void The_steel_walls_flux_is_within_the_error_that_scipy_reaches()
    {
        var path = Measured("steel-wall");

        Assert.Equal(68.8, FluxError(path, Path.Combine(Path.GetDirectoryName(path)!, "DATA.csv"), column: 2), 0.1);
    }

    [Fact]
    public void The_example_walls_flux_is_within_three_per_cent_of_its_peak() =>
        Assert.InRange(FluxError(Repository.PathTo("studies/wall/study.yaml"), Repository.PathTo("studies/wall/logger.csv"), 3), 0, 900);

    [Fact]
    public void The_example_mould_gives_the_heat_that_its_readings_were_made_with()
    {
        var study = StudyLoader.Load(Repository.PathTo("studies/mould/study.yaml"));
        var scenario = study.Points.Single().Scenario;

        var block = ScenarioOperator.Build(scenario, study.Files, default).Solve(scenario, study.Files, 0, 3, default);

        Assert.Equal([367.8, 386.5, 405.2], block.Probes[0].Values, (expected, found) => Math.Abs(found - expected) < 2);
        Assert.Equal([400, 500, 600], block.Probes[1].Values, (expected, found) => Math.Abs((found / expected) - 1) < 0.04);
        Assert.All(block.Outcomes, outcome => Assert.Null(outcome.Warning));
    }

    [SkippableFact]
    public void On_the_torso_tank_a_ruined_frame_gets_a_warning_and_a_good_one_none()
    {
        var study = StudyLoader.Load(Measured("torso-tank"));
        var scenario = study.Points.Single().Scenario;
        var solver = ScenarioOperator.Build(scenario, study.Files, default);
        Outcome Solve(Scenario variant) => solver.Solve(variant, study.Files, 50, 1, default).Outcomes[0];
        var morozov = scenario.With(MethodKeys.Rule, RuleKind.Morozov);

        var (ruined, good) = (Solve(morozov.With(DataKeys.Level, 0.01)), Solve(morozov.With(DataKeys.Level, 0.03)));

        Assert.Equal(157, study.Replicates);
        Assert.InRange(ruined.ErrorTruthRel!.Value, 1, 2);
        Assert.Matches(@"data.level is probably too small. Try data.level = 0\.0[12]", ruined.Warning);
        Assert.InRange(good.ErrorTruthRel!.Value, 0.2, 0.3);
        Assert.Null(good.Warning);
    }

    private static string Measured(string name)
    {
        var path = Repository.PathTo("..", "shared", "measured", name, "study.yaml");
        Skip.IfNot(File.Exists(path), "The laboratories' data are not beside the checkout.");
        return path;
    }

    /// <summary>The mean absolute error of a study's first probe against a column of a log, at that log's times.</summary>
    private static double FluxError(string path, string log, int column)
    {
        var study = StudyLoader.Load(path);
        var scenario = study.Points.Single().Scenario;
        var block = ScenarioOperator.Build(scenario, study.Files, default).Solve(scenario, study.Files, 0, 1, default);
        var flux = MathNet.Numerics.Interpolate.Linear(scenario.Time!.Times(), block.Probes[0].Values);
        Assert.Null(block.Outcomes[0].Warning);
        return File.ReadLines(log).Skip(1)
            .Select(line => Array.ConvertAll(line.Split(',')[..(column + 1)], cell => double.Parse(cell, CultureInfo.InvariantCulture)))
            .Average(row => Math.Abs(flux.Interpolate(row[0]) - row[column]));
    }
}
