using Morozov.Numerics.Regularisation;
using Morozov.Studies.Domains;
using Morozov.Studies.Scenarios;
using Morozov.Studies.Solving;
using Morozov.Studies.Tests.StudyFile;

namespace Morozov.Studies.Tests.Solving;

/// <summary>What materials, shapes and uncertain numbers become, against closed forms and twins.</summary>
public class MaterialTests
{
    /// <summary>Its sensor reads 100 on the heated face, so 100 over the sum of the resistances, 0.004, flows through it.</summary>
    private const string Wall = """
        domain: {layers: [{name: a, thickness: 10}, {name: b, thickness: 20}], unit: mm, h: 2, sensors: [{name: A, x: 30}]}
        equation: {conductivity: {a: 10, b: 20}}
        contact: {joint: {between: [a, b], conductance: 1000}}
        boundary: {left: {transfer: 1000, ambient: 0}}
        unknown: {heat: {flux: right}}
        data: {file: a.csv, sigma: 1e-6}
        tolerance: 0

        """;

    [Theory]
    [InlineData("a: 10", "a: 10 ± 1%", "conductivity_a", 0.25)]
    [InlineData("conductance: 1000", "conductance: 1000 +/- 10", "joint_conductance", 0.25)]
    [InlineData("transfer: 1000", "transfer: 1000 ± 1%", "left_transfer", 0.25)]
    [InlineData("ambient: 0", "ambient: 0 ± 1", "left_ambient", 1)]
    [InlineData("thickness: 10", "thickness: 10 ± 0.1", "layer1_thickness", 0.25)]
    [InlineData("thickness: 20", "thickness: 20 ± 0.1", "layer2_thickness", 0.125)]
    [InlineData("x: 30", "x: 30 ± 0.1", "sensor1_x", 0.125)]
    public void A_numbers_own_tolerance_is_two_deviations_of_it(string plain, string doubted, string cause, double percent)
    {
        var heat = Parse(Wall.Replace(plain, doubted), "A\n100\n").Blocks().Single().Probe("heat");

        Assert.Equal(25_000, heat.Values[0], 1e-3);
        Assert.Equal(1, 2 * heat.Deviations[0] / (250 * percent), 0.01);
        Assert.Equal(cause, heat.Budgets.Single().MaxBy(share => share.Share)!.Cause);
    }

    [Theory]
    [InlineData("a: 10", "a: 10 ± 1%", 0.25)]
    [InlineData("thickness: 10", "thickness: 10 ± 0.1", 0.25)]
    [InlineData("ambient: 200", "ambient: 200 ± 1", 1)]
    public void A_tolerance_widens_the_band_of_a_transfer_coefficient(string plain, string doubted, double percent)
    {
        var text = Wall + "probes: {h: {transfer: right, ambient: 200}}";

        var h = Parse(text.Replace(plain, doubted), "A\n100\n").Blocks().Single().Probe("h");

        Assert.Equal(250, h.Values[0], 1e-4);
        Assert.Equal(1, 2 * h.Deviations[0] / (2.5 * percent), 0.01);
    }

    [Fact]
    public void Tables_formulas_and_contacts_follow_the_studys_tolerance_and_a_number_with_its_own_does_not()
    {
        var text = Wall.Replace("tolerance: 0", "tolerance: 1%").Replace("transfer: 1000", "transfer: 1000 ± 0")
            .Replace("a: 10, b: 20", "a: {table: [[0, 10], [200, 10]]}, b: 20 + 0*u");

        var heat = Parse(text, "A\n100\n").Blocks().Single().Probe("heat");

        var causes = heat.Budgets.Single().Where(share => share.Share > 1e-3).Select(share => share.Cause);
        Assert.Equal(["conductivity_a", "conductivity_b", "joint_conductance"], causes.Order());
        Assert.Equal(1, 2 * heat.Deviations[0] / (250 * 0.25 * Math.Sqrt(3)), 0.02);
    }

    [Theory]
    [InlineData("a: 10", "a: about 50", "conductivity_a", 10)]
    [InlineData("conductance: 1000", "conductance: about 200", "joint_conductance", 1000)]
    [InlineData("thickness: 10", "thickness: about 4", "layer1_thickness", 10)]
    [InlineData("ambient: 0", "ambient: about -30", "left_ambient", 0)]
    public void A_number_is_found_from_a_known_heat(string plain, string sought, string name, double truth)
    {
        var text = Wall.Replace("unknown: {heat: {flux: right}}\n", "").Replace("{left:", "{right: {flux: 25000}, left:")
            .Replace("sigma: 1e-6", "sigma: 0.01").Replace(plain, sought);
        var study = Parse(sought.Contains("thickness") ? text.Replace("x: 30", "x: 24") : text, "A\n100\n");

        var found = study.Blocks().Single().Probe(name);

        Assert.Equal(truth, found.Values.Single(), found.Deviations[0]);
        Assert.InRange(found.Deviations[0], 1e-6, Math.Max(0.02, 1e-3 * truth));
        Assert.Contains($"unknown: {name} ({sought.Split(": ")[1]})", study.Facts);
    }

    [Theory]
    [InlineData("cylinder", "", 2 * Math.PI * 5 * 100 / 0.6931471805599453)]
    [InlineData("sphere", "", 4 * Math.PI * 5 * 100 / (100 - 50))]
    [InlineData("cylinder", " + 0.1*u", 2 * Math.PI * 10 * 100 / 0.6931471805599453)]
    public void A_hollow_body_passes_its_whole_flow(string symmetry, string slope, double flow)
    {
        var block = Parse($$$"""
            domain: {layers: [{name: a, thickness: 10}], inner_radius: 10, symmetry: {{{symmetry}}}, unit: mm, sensors: [{name: A, x: 10}]}
            equation: {conductivity: 5{{{slope}}}}
            boundary: {right: {value: 0}}
            probes: {heat: {flux: left}}
            data: {file: a.csv, sigma: 0.01}
            """, "A\n100\n").Blocks().Single();

        Assert.Equal(1, block.Probe("heat").Values[0] / flow, 1e-4);
    }

    [Fact]
    public void Radiation_is_the_same_in_kelvin_and_in_celsius_and_each_has_its_own_operator()
    {
        var study = Parse("""
            domain: {box: {x: 0.01}, sensors: [{name: A, x: 0.01}]}
            temperature: [kelvin, celsius]
            boundary: {right: {emissivity: 0.5, ambient: [273.15, 0]}}
            zip: [temperature, right_ambient]
            equation: {conductivity: 20}
            probes: {heat: {flux: left}}
            data: {file: a.csv, sigma: 0.01}
            """, "A (K)\n800\n");

        var flux = 0.5 * 5.670374419e-8 * (Math.Pow(800, 4) - Math.Pow(273.15, 4));
        Assert.All(study.Blocks(), block => Assert.Equal(1, block.Probe("heat").Values[0] / flux, 1e-4));
        var kelvin = study.Points[0].Scenario;
        Assert.NotEqual(kelvin.OperatorKey(), ScenarioIdentity.FromJson(kelvin.ToJson().Replace("kelvin", "celsius")).OperatorKey());
    }

    [Theory]
    [InlineData(1e4, false)]
    [InlineData(4e4, true)]
    public void An_emissivity_that_comes_out_above_1_has_a_warning(double flux, bool isImpossible)
    {
        var block = Parse($$$"""
            domain: {box: {x: 0.01}, sensors: [{name: A, x: 0.01}]}
            temperature: kelvin
            boundary: {left: {flux: {{{flux}}} }, right: {emissivity: about 0.5, ambient: 0}}
            data: {file: a.csv, sigma: 0.1}
            """, "A\n800\n").Blocks().Single();

        Assert.Equal(flux / 5.670374419e-8 / Math.Pow(800, 4), block.Probe("right_emissivity").Values[0], 1e-3);
        Assert.Equal(isImpossible, block.Outcomes[0].Warning?.Contains("must be at most 1") == true);
    }

    [Fact]
    public void A_twin_of_revolution_finds_a_transfer_that_follows_u()
    {
        var block = Parse("""
            problem: heat
            domain: {box: {x: 6, y: 4}, unit: mm, h: 1, symmetry: cylinder, sensors: [{x: 0, y: 2}, {x: 5, y: 2}]}
            equation: {conductivity: 15 + 0.01*u, capacity: 4e6}
            boundary: {left+top+bottom: {flux: 0}}
            unknown: {oil: {flux: right, length: uniform}}
            time: {end: 10, steps: 20, initial: 800}
            truth: {boundary: {right: {transfer: {table: [[0, 1500], [900, 600]]}, ambient: 60}}}
            noise: {sigma: 0.1}
            probes: {h: {transfer: right, ambient: 60}, skin: {mean: right}}
            """).Blocks().Single();

        var (h, skin) = (block.Probe("h"), block.Probe("skin"));
        Assert.All(skin.Exact!.Zip(h.Exact!), pair => Assert.Equal(1500 - pair.First, pair.Second, 1.0));
        Assert.Equal(1, block.Probe("oil").Exact![0] / (-700 * 740 * Math.Tau * 0.006 * 0.004), 1e-3);
        Assert.InRange(h.Values.Zip(h.Exact!, (found, exact) => found - exact).RootMeanSquare(), 0, 15);
        Assert.InRange(h.Values.Select((value, i) => Math.Abs(value - h.Exact![i]) <= 2 * h.Deviations[i] ? 1 : 0).Average(), 0.85, 1);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_twin_in_3d_finds_a_contact_whether_or_not_its_bodies_share_their_nodes(bool isMerged)
    {
        var study = StudyLoader.Parse("""
            domain: {mesh: a.msh, sensors: [{x: 0.3, y: 0.5, z: 0.5}, {x: 0.8, y: 0.2, z: 0.6}]}
            equation: {conductivity: {a: about 1, b: 4}}
            contact: {joint: {between: [a, b], conductance: about 1}}
            boundary: {left: {flux: 100}, right: {value: 0}, bottom+top+front+back: {flux: 0}}
            truth: {numbers: {joint_conductance: [5, 2], conductivity_a: 2}}
            noise: {sigma: 0.01}
            probes: {face: {mean: left}}
            """, Load.FileName, [Blocks.Upload("a.msh", new(2, 1, 1), isMerged)]);

        Assert.All(study.Blocks().Zip([5.0, 2]), pair =>
        {
            var (block, conductance) = pair;
            Assert.Equal(["face", "conductivity_a", "joint_conductance"], block.Probes.Select(probe => probe.Name));
            Assert.Equal([75 + (100 / conductance), 2, conductance], block.Probes.Select(probe => Math.Round(probe.Exact![0], 6)));
            Assert.All(block.Probes, probe => Assert.Equal(probe.Exact![0], probe.Values[0], 3.5 * probe.Deviations[0]));
            Assert.All(block.Probes, probe => Assert.InRange(probe.Deviations[0] / probe.Values[0], 0, 0.01));
            Assert.Single(block.Correlations.Single());
        });
    }

    [Fact]
    public void Numbers_alone_make_a_twin_whose_truths_are_their_starts_and_each_has_one_value_in_time()
    {
        var study = Parse("""
            problem: heat
            domain: {box: {x: 1}, h: 0.1, sensors: [{x: 0}, {x: about 0.43}]}
            boundary: {left: {flux: 10}, right: {flux: 0}}
            time: {end: 1, steps: 10, initial: about 3}
            noise: {sigma: 0.01, replicates: 2}
            probes: {back: {at: {x: 1}}}
            """);
        var scenario = ScenarioIdentity.FromJson(study.Points[0].Scenario.ToJson());

        var block = ScenarioOperator.Build(scenario, [], default).Solve(scenario, [], 0, 2, default);

        Assert.Equal(study.Points[0].Scenario, scenario);
        Assert.Equal([("back", 22), ("sensor2_x", 2), ("initial", 2)], block.Probes.Select(probe => (probe.Name, probe.Values.Length)));
        Assert.Equal([0.43, 3], block.Probes.Skip(1).Select(probe => probe.Exact!.Single()));
        Assert.All(block.Probes.Skip(1), probe => Assert.Equal(probe.Exact![0], probe.Values[1], 3.5 * probe.Deviations[1]));
        Assert.All(block.Outcomes, outcome => Assert.Equal(SolveStatus.Solved, outcome.Status));
    }

    [Theory]
    [InlineData("T (°C);k (W/m/K)\n26,85;14,5\n326,85;19\n")]
    [InlineData("300 14.5\n600 19\n")]
    public void A_table_is_the_same_scenario_in_a_file_and_only_a_list_of_tables_is_a_sweep(string file)
    {
        const string Start = "domain: {box: {x: 1}, sensors: [{x: 0.5}]}\ntemperature: kelvin\nboundary: {right: {value: 400}}\n"
            + "truth: {boundary: {left: {flux: 1}}}\nequation:\n  conductivity: ";

        var inline = Parse(Start + "{table: [[300, 14.5], [600, 19]]}");
        var swept = Parse(Start + "[{table: a.csv}, 16, {table: [[300, 1], [600, 2]]}]", file);

        Assert.Empty(inline.Axes);
        Assert.Equal((3, inline.Ids().Single()), (swept.Points.Count, swept.Ids()[0]));
    }

    [Fact]
    public void A_region_may_still_be_named_table_and_a_thin_layer_has_cells_of_its_own()
    {
        var study = Parse("""
            domain: {layers: [{name: table, thickness: 1}, {name: coat, thickness: 0.01}], h: 0.1, sensors: [{x: 0.5}]}
            equation: {reaction: {table: [1, 2*x]}}
            boundary: {right: {value: 1}}
            truth: {boundary: {left: {flux: 1}}}
            """);

        var mesh = DomainBuilder.Build(study.Points[0].Scenario, [], default).Mesh;

        Assert.Equal("reaction_table", study.Axes.Single().Name);
        Assert.Equal([("table", 10), ("coat", 4)], mesh.Regions.Select(region => (region.Name, region.Cells.Length)));
    }

    [Theory]
    [InlineData("symmetry: cylinder", "1", "x^2 + 4*t", "x^2 + 2*t")]
    [InlineData("symmetry: sphere", "1", "x^2 + 6*t", "x^2 + 4*t")]
    [InlineData("symmetry: none", "u", "1 + x + t", "1 + x")]
    public void A_solution_is_tried_against_the_equation_as_it_is_posed(string symmetry, string conductivity, string right, string wrong)
    {
        bool Warns(string solution) => Parse(
            $"problem: heat\ndomain: {{box: {{x: 1}}, {symmetry}, observed: part}}\nequation: {{conductivity: {conductivity}}}\n"
            + $"solution: {solution}").Notices.Any(notice => notice.Contains("does not solve"));

        Assert.Equal((false, true), (Warns(right), Warns(wrong)));
    }

    private static Study Parse(string text, string table = "") => StudyLoader.Parse(text, Load.FileName, [Load.Upload("a.csv", table)]);
}
