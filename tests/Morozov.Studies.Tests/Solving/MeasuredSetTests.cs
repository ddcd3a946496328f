using System.Globalization;
using Morozov.Numerics.Regularisation;
using Morozov.Studies.Solving;

namespace Morozov.Studies.Tests.Solving;

/// <summary>Parts whose hidden quantity is known: the examples, and laboratories' data if they lie beside the checkout.</summary>
public class MeasuredSetTests
{
    private const string Wall = """
        problem: heat
        domain: {box: {x: 12}, unit: mm, h: 0.5, sensors: [{name: steel, x: 4}]}
        equation: {conductivity: 16, capacity: 3.9e6}
        boundary: {right: {transfer: 40, ambient: {column: air}}}
        data: {file: logger.csv, sigma: 0.05}
        prior: mean
        probes: {heat_in: {flux: left}}

        """;

    [Fact]
    public void The_tutorials_pipe_has_its_temperature_and_its_heat_within_a_band_of_use()
    {
        var block = Solved.Beside("studies/tutorial", """
            domain: {mesh: plate.msh, unit: mm, observed: window}
            equation: {conductivity: 15}
            data: {file: camera.csv, sigma: 0.05}
            tau: 1.1
            prior: mean
            probes: {far_side: {at: {x: 170, y: 50}}, heat: {flux: pipe}}
            """, "plate.msh", "camera.csv").Blocks().Single();

        // The readings were made from 293.15 − 10 ln(r/200).
        AssertHolds(293.15 - (10 * Math.Log(15 / 200.0)), block.Probe("far_side"), widest: 2.9);
        AssertHolds(Math.Tau * 10 * 15, block.Probe("heat"), widest: 350);
        Assert.Null(block.Outcomes[0].Warning);
    }

    [Theory]
    [InlineData("time: {end: 300, steps: 150, initial: 293}")]
    [InlineData("time: {end: 300, steps: 600, initial: 293}")]
    [InlineData("time: {initial: 293}")]
    public void The_example_walls_flux_is_within_its_band_whatever_the_steps(string time)
    {
        var errors = FluxErrors(Solved.Beside("studies/wall", Wall + time, "logger.csv"), Repository.PathTo("studies/wall/logger.csv"), 3);

        Assert.InRange(errors.Select(one => one.Error).RootMeanSquare(), 0, 200);
        Assert.InRange(errors.Average(one => Math.Abs(one.Error) <= 2 * one.Sd ? 1 : 0), 0.95, 1);
    }

    [Fact]
    public void The_example_mould_gives_the_heat_that_its_readings_were_made_with()
    {
        var block = StudyLoader.Load(Repository.PathTo("studies/mould/study.yaml")).Blocks().Single();

        Assert.Equal([367.8, 386.5, 405.2], block.Probe("hot_spot").Values, (expected, found) => Math.Abs(found - expected) < 2);
        Assert.Equal([400, 500, 600], block.Probe("heat_in").Values, (expected, found) => Math.Abs(found - expected) < 20);
        Assert.All(block.Outcomes, outcome => Assert.Null(outcome.Warning));
    }

    [Fact]
    public void The_example_quench_gives_the_h_that_its_readings_were_made_with()
    {
        var block = StudyLoader.Load(Repository.PathTo("studies/quench/study.yaml")).Blocks().Single();

        var (h, surface) = (block.Probe("h"), block.Probe("surface").Values);
        var errors = h.Values.Zip(surface, (found, u) => found - 350 - (3550 * Math.Exp(-Math.Pow((u - 520) / 130, 2)))).ToList();
        Assert.InRange(errors.RootMeanSquare(), 0, 0.02 * 3900);
        Assert.InRange(errors.Zip(h.Deviations, (error, sd) => Math.Abs(error) <= 2 * sd ? 1 : 0).Average(), 0.85, 1);
        Assert.Null(block.Outcomes[0].Warning);
    }

    [Fact]
    public void The_example_joint_gives_the_numbers_that_its_readings_were_made_with()
    {
        var block = StudyLoader.Load(Repository.PathTo("studies/joint/study.yaml")).Blocks().Single();

        AssertHolds(4000, block.Probe("joint_conductance"), widest: 400);
        AssertHolds(1200, block.Probe("right_transfer"), widest: 60);
        Assert.Null(block.Outcomes[0].Warning);
    }

    [Fact]
    public void The_example_chip_gives_the_powers_that_its_readings_were_made_with()
    {
        var block = StudyLoader.Load(Repository.PathTo("studies/chip/study.yaml")).Blocks().Single();

        Assert.All(block.Probes.Index(), one =>
        {
            var errors = one.Item.Values
                .Zip(Rows(Repository.PathTo("studies/chip/log.csv"), 10), (watts, row) => watts - row[7 + one.Index]);
            Assert.InRange(errors.RootMeanSquare(), 0, 0.1);
            Assert.InRange(errors.Zip(one.Item.Deviations, (error, sd) => Math.Abs(error) <= 2 * sd ? 1 : 0).Average(), 0.85, 1);
        });
    }

    [Fact]
    public void What_flows_into_a_thin_sheet_flows_out() =>
        Assert.All(StudyLoader.Load(Repository.PathTo("tests/faults/sheet.yaml")).Blocks(), block =>
        {
            AssertHolds(250, block.Probe("heat_in"), widest: 1);
            Assert.Equal(block.Probe("heat_in").Values[0], -block.Probe("heat_out").Values[0], 1e-4);
        });

    [Fact]
    public void A_short_pulse_in_hours_of_readings_has_its_heat_and_too_few_steps_are_named()
    {
        var blocks = StudyLoader.Load(Repository.PathTo("tests/faults/hours.yaml")).Blocks();

        // The log itself tells what the wall still holds, and what it has lost through 8 mm of steel and the air.
        var excess = Rows(Repository.PathTo("tests/faults/hours.csv"), 1).Select(row => row[1] - 293).ToList();
        var heat = (3.9e6 * 0.012 * excess[^1]) + (excess.Sum() / ((0.008 / 16) + (1 / 40.0)));
        Assert.Equal(1, blocks[1].Probe("heat_in").Values.Sum() / heat, 0.005);
        Assert.Contains("time.steps", blocks[0].Outcomes[0].Warning);
    }

    [SkippableTheory]
    [InlineData("", 0, 66)]
    [InlineData("formulation: mixed", 68.7, 68.9)]
    public void The_steel_walls_flux_is_within_the_error_that_scipy_reaches(string more, double least, double most)
    {
        var errors = FluxErrors(Measured("steel-wall", more), Path.Combine(FolderOf("steel-wall"), "DATA.csv"), column: 2);

        Assert.InRange(errors.Average(one => Math.Abs(one.Error)), least, most);
    }

    [SkippableFact]
    public void The_insulations_hidden_thermocouple_is_predicted_within_its_band()
    {
        var hidden = Measured("insulation", "").Blocks().Single().Probe("hidden");

        var measured = Rows(Path.Combine(FolderOf("insulation"), "Black-Insulation_q50_Temp.csv"), 1).Where(row => row[0] % 10 == 0);
        var errors = hidden.Values.Zip(measured, (value, row) => value - row[1]).ToList();
        Assert.Equal(121, errors.Count);
        Assert.InRange(errors.RootMeanSquare(), 0, 19);
        Assert.InRange(errors.Zip(hidden.Deviations, (error, sd) => Math.Abs(error) <= 2 * sd ? 1 : 0).Average(), 0.85, 1);
    }

    [SkippableFact]
    public void The_copper_slugs_flux_holds_up_to_the_last_second() =>
        Assert.All(Measured("copper-slug", "").Blocks().Single().Probe("heating").Values, flux => Assert.InRange(flux, 29e3, 46e3));

    [SkippableFact]
    public void The_torso_tanks_cage_is_found_with_no_sigma()
    {
        var study = Measured("torso-tank", "");

        var outcomes = study.Blocks().Single().Outcomes;

        Assert.Equal((RuleKind.Evidence, 157), (study.Points[0].Scenario.Rule, outcomes.Length));
        Assert.InRange(outcomes.Average(outcome => outcome.ErrorTruthRel!.Value), 0, 0.305);
    }

    [SkippableFact]
    public void By_the_papers_method_a_ruined_frame_of_the_tank_gets_a_warning_and_a_good_one_none()
    {
        var study = Measured("torso-tank", "formulation: mixed", data: "level: [1%, 3%], ");
        var solver = ScenarioOperator.Build(study.Points[0].Scenario, study.Files, default);
        Outcome Solve(int point) => solver.Solve(study.Points[point].Scenario, study.Files, 50, 1, default).Outcomes[0];

        var (ruined, good) = (Solve(0), Solve(1));

        Assert.InRange(ruined.ErrorTruthRel!.Value, 1, 2);
        Assert.Matches(@"data.level is probably too small. Try data.level = 0\.0[12]", ruined.Warning);
        Assert.InRange(good.ErrorTruthRel!.Value, 0.2, 0.3);
        Assert.Null(good.Warning);
    }

    private static void AssertHolds(double truth, ProbeValues probe, double widest)
    {
        Assert.Equal(truth, probe.Values[0], 2 * probe.Deviations[0]);
        Assert.InRange(2 * probe.Deviations[0], 0, widest);
    }

    private static string FolderOf(string name) => Repository.PathTo("..", "shared", "measured", name);

    /// <summary>A laboratory's study with the default rule, a further line, and further keys of its data.</summary>
    private static Study Measured(string name, string more, string data = "")
    {
        Skip.IfNot(Directory.Exists(FolderOf(name)), "The laboratories' data are not beside the checkout.");
        var text = File.ReadAllText(Path.Combine(FolderOf(name), "study.yaml")).Replace("rule: leave-one-out", "");
        return Solved.Beside(
            FolderOf(name), $"{text.Replace("data: {", $"data: {{{data}")}\n{more}",
            [.. Directory.GetFiles(FolderOf(name)).Select(path => Path.GetFileName(path))]);
    }

    private static IEnumerable<double[]> Rows(string log, int lastColumn) => File.ReadLines(log).Skip(1)
        .Where(line => !line.StartsWith('['))
        .Select(line => Array.ConvertAll(line.Split(',')[..(lastColumn + 1)], cell => double.Parse(cell, CultureInfo.InvariantCulture)));

    /// <summary>A study's first probe against a column of a log, at that log's times.</summary>
    private static List<(double Error, double Sd)> FluxErrors(Study study, string log, int column)
    {
        var (block, times) = (study.Blocks().Single(), study.Points[0].Scenario.Time!.Times());
        var flux = MathNet.Numerics.Interpolate.Linear(times, block.Probes[0].Values);
        var sd = MathNet.Numerics.Interpolate.Linear(times, block.Probes[0].Deviations);
        Assert.Null(block.Outcomes[0].Warning);
        return [.. Rows(log, column).Select(row => (flux.Interpolate(row[0]) - row[column], sd.Interpolate(row[0])))];
    }
}
