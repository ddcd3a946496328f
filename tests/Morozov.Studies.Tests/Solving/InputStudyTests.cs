using System.Globalization;
using Morozov.Numerics;
using Morozov.Numerics.Regularisation;
using Morozov.Studies.Domains;
using Morozov.Studies.Scenarios;
using Morozov.Studies.Solving;
using Morozov.Studies.Tests.StudyFile;

namespace Morozov.Studies.Tests.Solving;

/// <summary>What the keys and the files of a study become under formulation: inputs.</summary>
public class InputStudyTests
{
    private const string Rod = """
        domain: {box: {x: 10}, unit: mm, h: 1, sensors: [{name: A, x: 3}, {name: B, x: 7}]}
        equation: {conductivity: 2}

        """;

    /// <summary>A camera on the top of a plate that is 0 at its right.</summary>
    private const string Plate = """
        problem: cauchy
        domain: {box: {x: 1, y: 0.25}, h: 1/8, observed: top}
        boundary: {bottom: {flux: 0}, right: {value: 0}}
        unknown: {heat: {flux: left, length: uniform}}
        tolerance: 0

        """;

    [Fact]
    public void A_tolerance_is_two_deviations_and_has_its_axis_name_in_the_budget()
    {
        var study = Parse(
            Rod + "boundary: {right: {value: 0}}\ndata: {file: a.csv, sigma: 1e-6}\ntolerance: [10%, 2%]\nunknown: {heat: {flux: left}}",
            "A,B\n7,3\n");

        var heats = study.Blocks().ConvertAll(block => block.Probe("heat"));

        // u falls by 1 in each millimetre, so the flux is 1,000 κ.
        Assert.Equal([2000, 2000], heats.Select(heat => heat.Values[0]), (expected, found) => Math.Abs(found - expected) < 1e-3);
        Assert.Equal([200, 40], heats.Select(heat => 2 * heat.Deviations[0]), (expected, found) => Math.Abs(found - expected) < 1e-2);
        Assert.Equal("conductivity", heats[0].Budgets.Single().MaxBy(share => share.Share)!.Cause);
    }

    [Fact]
    public void A_twin_has_an_unknown_source_and_flux_on_top_of_known_ones()
    {
        var block = Parse(Rod + """
            source: 1e5
            boundary: {right: {value: 0}, left: {transfer: 50, ambient: 1, flux: 300}}
            unknown: {chip: {source: part, length: uniform}, leak: {flux: left}}
            truth: {source: {part: 4e5}, boundary: {left: {flux: -700}}}
            noise: {sigma: 1e-6}
            probes: {face: {at: {x: 0}}}
            """).Blocks().Single();

        // κu(0)/L = 300 − 700 + 50(1 − u(0)) + sL/2.
        double[] truths = [4000, -700, (-350 + 2500) / 250.0];
        Assert.Equal(["chip", "leak", "face"], block.Probes.Select(probe => probe.Name));
        Assert.All(block.Probes.Zip(truths), pair =>
        {
            Assert.Equal(1, pair.First.Values[0] / pair.Second, 1e-4);
            Assert.Equal(1, pair.First.Exact![0] / pair.Second, 1e-9);
        });
    }

    [Fact]
    public void A_camera_is_read_at_its_own_places_and_those_off_the_observed_set_are_counted()
    {
        double[] places = [0.03, 0.21, 0.47, 0.66, 0.92];
        var rows = string.Concat(places.Select(x => FormattableString.Invariant($"{x},0.25,{8 * (1 - x)}\n")));
        var study = Parse(Plate + "data: {file: a.csv, sigma: 0.1}", $"x,y,value\n{rows}0.5,0,99\n1.5,0.25,99\n");

        var heat = study.Blocks().Single().Probe("heat");

        // This is least squares for the slope, from five readings.
        Assert.Equal(2, heat.Values[0], 1e-9);
        Assert.Equal(0.25 * 0.1 / Math.Sqrt(places.Sum(x => (1 - x) * (1 - x))), heat.Deviations[0], 1e-9);
        Assert.Contains("a.csv: skipped 2 readings outside the observed boundary.", study.Notices);
        Assert.Contains("a.csv: 5 readings", study.Facts);
    }

    [Fact]
    public void A_picture_with_more_detail_than_can_be_kept_still_shows_where_the_heat_enters()
    {
        var block = Parse("""
            problem: cauchy
            domain: {box: {x: 56, y: 56, z: 2}, unit: mm, h: 2, observed: front, refine: 0}
            equation: {conductivity: 45}
            boundary: {left+right+top+bottom: {flux: 0}, front: {transfer: 2000, ambient: 0}}
            truth: {boundary: {back: {flux: 1e5*exp(-((x - 40)/8)^2)}}, refine: 0}
            noise: {sigma: 0.01}
            probes: {hot: {at: {x: 40, y: 28, z: 2}}, cool: {at: {x: 6, y: 28, z: 2}}}
            """).Blocks().Single();

        Assert.True(block.Probe("hot").Exact![0] > block.Probe("cool").Exact![0] + 20);
        Assert.All(block.Probes, probe => Assert.Equal(probe.Exact![0], probe.Values[0], 0.1));
    }

    [Fact]
    public void A_picture_in_the_wrong_unit_is_refused()
    {
        var error = Assert.Throws<InputException>(
            () => Parse("domain: {box: {x: 100}, observed: part}\ndata: {file: a.csv, sigma: 1}", "x,value\n0,1\n0.05,2\n0.1,3\n"));

        Assert.Contains("do not cover the observed region", error.Message);
    }

    [Theory]
    [InlineData("sigma: 0.1")]
    [InlineData("delta: 0.01")]
    [InlineData("level: 2%")]
    public void The_size_of_a_cameras_noise_means_what_it_does_in_the_papers_method(string size)
    {
        // On 21 nodes of 10 mm, independent errors of 1 have the squared L² norm ⅔ × 0.01 m, whatever states their size.
        const string Domain = "domain: {box: {x: 10}, unit: mm, h: 0.5, observed: part}\nformulation: [inputs, mixed]\n";
        var table = "x,value\n" + string.Concat(Enumerable.Range(0, 21).Select(k => FormattableString.Invariant($"{k / 2.0},5\n")));

        foreach (var readings in new[] { $"data: {{file: a.csv, {size}}}", $"solution: 5\nnoise: {{{size}}}" })
        {
            var outcomes = Parse(Domain + readings, table).Blocks().ConvertAll(block => block.Outcomes[0]);
            Assert.Equal(1, outcomes[0].Sigma!.Value * Math.Sqrt(0.02 / 3) / outcomes[1].Delta!.Value, 1e-9);
        }
    }

    [Fact]
    public void Frames_share_a_solver_and_one_that_cannot_tell_an_unknown_fails_alone()
    {
        var study = Parse(
            """
            domain: {box: {x: 10}, h: 1, sensors: [{name: A, x: 3}, {name: B, x: 7}, {name: C, x: 10}]}
            boundary: {right: {value: 0}}
            data: {file: a.csv, sigma: 0.1}
            probes: {face: {at: {x: 0}}}
            """,
            "frame,A,B,C\nblind,,,0\nwhole,7,3,0\nholed,,6,0\n");

        var block = study.Blocks().Single();

        Assert.Equal([SolveStatus.Failed, SolveStatus.Solved, SolveStatus.Solved], block.Outcomes.Select(outcome => outcome.Status));
        Assert.Contains("unknown 'left'", block.Outcomes[0].Message);
        Assert.Equal([double.NaN, 10, 20], block.Probe("face").Values.Select(value => Math.Round(value, 6)));
        Assert.Equal(3 * study.Points[0].Scenario.Curve.Points, block.CurveDiscrepancy!.Length);
    }

    [Theory]
    [InlineData("sigma: [0.05, 0.1]}\nrule: [evidence, morozov]\nboundary: {right: {value: 0}}", 1)]
    [InlineData("sigma: 0.05}\nboundary: {right: {value: {column: air}}}", 2)]
    public void Files_with_the_same_places_and_times_share_a_solver_unless_they_drive_the_equation(string rest, int operators)
    {
        static InputFile Log(string name, int slope) => Load.Upload(
            name, "t,A,B,air\n" + string.Concat(Enumerable.Range(0, 9).Select(t => $"{t},{7 * slope * t},{3 * slope * t},{slope - 1}\n")));
        var study = StudyLoader.Parse(
            Rod + "problem: heat\ntime: {initial: 0}\nprobes: {face: {at: {x: 0}}}\ndata: {file: [a.csv, b.csv], " + rest,
            Load.FileName, [Log("a.csv", 1), Log("b.csv", 2)]);

        var shared = study.Blocks();

        Assert.Equal(operators, study.Points.DistinctBy(point => point.Scenario.OperatorKey()).Count());
        Assert.NotEqual(shared[0].Probes[0].Values, shared[^1].Probes[0].Values);
        Assert.Equal(shared[^1].Probes[0].Values, (study with { Points = [study.Points[^1]] }).Blocks()[0].Probes[0].Values);
    }

    [Fact]
    public void A_field_leaves_out_the_wild_reading_that_its_stored_row_did()
    {
        var lines = File.ReadAllLines(Repository.PathTo("tests/unknowns/wall-pulses/data-1.csv"));
        var cells = lines[200].Split(',');
        lines[200] = FormattableString.Invariant($"{cells[0]},{double.Parse(cells[1], CultureInfo.InvariantCulture) + 20}");
        var text = File.ReadAllText(Repository.PathTo("tests/unknowns/wall-pulses/study.yaml"))
            .Replace("[data-1.csv, data-2.csv, data-3.csv, data-4.csv]", "a.csv");
        var study = Parse(text, string.Join('\n', lines) + "\n");
        var scenario = study.Points.Single().Scenario;

        var field = ScenarioOperator.Build(scenario, study.Files, default).Field(scenario, study.Files, 0, default, withDeviation: true);

        Assert.Equal(study.Blocks()[0].Outcomes[0], field.Outcome);
        Assert.Contains("Left out as wild", field.Outcome.Message);
        Assert.Equal((300, 151 * 25), (field.Readings.Count, field.Deviation!.Length));
        Assert.Equal(("left", UnknownKind.Flux, 151), field.Unknowns.Select(one => (one.Name, one.Kind, one.Deviations!.Length)).Single());
    }

    [Theory]
    [InlineData(0.0, 9, 0)]
    [InlineData(0.5, 0, 9)]
    public void A_cameras_field_has_its_picture_on_the_nodes_or_else_pixel_by_pixel(double from, int nodes, int pixels)
    {
        var rows = Enumerable.Range(0, 9).Select(k => FormattableString.Invariant($"{from + ((1 - from) * k / 8)},0.25,{8 - k}\n"));
        var study = Parse(Plate + "data: {file: a.csv, sigma: 0.1}", "x,y,value\n" + string.Concat(rows));
        var scenario = study.Points.Single().Scenario;

        var field = ScenarioOperator.Build(scenario, study.Files, default).Field(scenario, study.Files, 0, default);

        Assert.Equal((nodes, pixels, pixels), (field.Data.Count(double.IsFinite), field.Readings.Count, field.Domain.Sensors.Count));
    }

    [Fact]
    public void A_stated_offset_widens_the_band_that_many_readings_would_close()
    {
        var study = Parse(
            Rod + "problem: heat\ntime: {initial: 0}\nboundary: {right: {value: 0}}\ntolerance: 0\nprobes: {face: {at: {x: 0}}}\n"
            + "unknown: {heat: {flux: left, duration: constant}}\ndata: {file: a.csv, sigma: 0.1, offset: [0, 0.5]}",
            "t,A,B\n" + string.Concat(Enumerable.Range(1, 100).Select(t => $"{t},7,3\n")));

        var deviations = study.Blocks().ConvertAll(block => block.Probe("face").Deviations[^1]);

        // The rod settles at once, and its sensors read 0.7 and 0.3 of the face.
        var leverage = Math.Sqrt((0.7 * 0.7) + (0.3 * 0.3));
        Assert.Equal(0.01 / leverage, deviations[0], 1e-4);
        Assert.Equal(Math.Sqrt(0.25 + 1e-4) / leverage, deviations[1], 1e-3);
    }

    [Fact]
    public void There_are_no_matrices_to_export()
    {
        var scenario = Parse(Rod + "solution: x").Points[0].Scenario;
        var solver = ScenarioOperator.Build(scenario, [], default);

        var error = Assert.Throws<InputException>(() => solver.Export("a", scenario, [], 0, default));

        Assert.Contains("formulation: mixed", error.Message);
    }

    [Theory]
    [InlineData("block-spot")]
    [InlineData("plate-pipe")]
    [InlineData("slab-moving")]
    public void The_estimate_of_memory_is_above_what_is_held_and_a_stored_scenario_has_the_same(string name)
    {
        var study = StudyLoader.Load(Repository.PathTo("tests", "unknowns", name, "study.yaml"));
        var (scenario, estimate) = (study.Points[0].Scenario, study.Points[0].MemoryBytes);
        var solver = ScenarioOperator.Build(scenario, study.Files, default);

        solver.Solve(scenario, study.Files, 0, 1, default);

        Assert.InRange(estimate, solver.MemoryBytes, 10 * solver.MemoryBytes);
        Assert.Equal(estimate, ScenarioCost.EstimateBytes(scenario, DomainBuilder.SizeOf(scenario, study.Files)));
    }

    private static Study Parse(string text, string table = "") => StudyLoader.Parse(text, Load.FileName, [Load.Upload("a.csv", table)]);
}
