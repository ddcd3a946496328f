using Morozov.Numerics;
using Morozov.Numerics.Regularisation;
using Morozov.Studies.Scenarios;
using Morozov.Studies.Settings;
using Morozov.Studies.Solving;

namespace Morozov.Studies.Tests.StudyFile;

/// <summary>The keys of real parts: what they mean, and what is said when they are wrong.</summary>
public class PartTests
{
    private const string Wall = "domain: {box: {x: 10}, unit: mm, h: 1, sensors: [{name: A, x: 3}, {name: B, x: 7}]}\n";
    private const string Logged = Wall + "problem: heat\ntime: {end: 4, steps: 4}\n";
    private const string Slab = "domain: {mesh: slab.msh, observed: window}\ndata: {file: slab.csv, delta: 0.003}\nprior: mean\n";
    private const string Mixed = "\nformulation: mixed\n";
    private const string Twin = Wall + "boundary: {right: {value: 0}}\ntruth: {boundary: {left: {flux: 5}}}\n";

    private static readonly InputFile[] Files =
    [
        new("slab.msh", File.ReadAllBytes(Repository.PathTo("tests/general/materials/mesh.msh"))),
        new("slab.csv", File.ReadAllBytes(Repository.PathTo("tests/general/materials/data.csv"))),
        Load.Upload("log.csv", "time,A,B,air\n0,1,2,0\n2,2,1,1\n4,3,-2,\n"),
        Load.Upload("frames.csv", "frame,A,B\none,1,2\ntwo,-2,\nthree,3,-1\n"),
        Load.Upload("single.csv", "frame,A,B\none,1,-2\n"),
        Load.Upload("sensors.csv", "name,x\nA,3\nB,70\n"),
    ];

    [Theory]
    [InlineData(Slab + "equation:\n  conductivity: {steel: 45, window: 45}", "study.yaml, line 5", "no value for the region 'brass'")]
    [InlineData(Slab + "equation:\n  conductivity: {steel: 45, window: 45, bras: 1}", "study.yaml, line 5", "no region \"bras\"")]
    [InlineData(Slab + "equation:\n  conductivity: {steel: 45, window+brass: 0}", "study.yaml, line 5", "is '0', but must be above 0")]
    [InlineData(Slab + "equation: {conductivity: x - 0.05}", "study.yaml, line 4", "must be above 0 everywhere")]
    [InlineData(Slab + "equation: {conductivity: 1 + z}", "study.yaml, line 4", "uses z, but the part is in 2D")]
    [InlineData(Slab + "equation: {velocity: {x: 1, z: 1}}", "study.yaml, line 4", "the part is in 2D")]
    [InlineData(Slab + "boundary:\n  lid: {flux: 0}\n  top: {flux: 0}", "study.yaml, line 6", "no boundary \"top\"")]
    [InlineData(Slab + "boundary:\n  steel: {flux: 0}", "study.yaml, line 5", "is a region")]
    [InlineData(Slab + "boundary:\n  lid: {flux: 0}\n  lid+hot: {value: 1}", "study.yaml, line 6", "overlap")]
    [InlineData(Slab + "boundary:\n  lid: {transfer: 5}", "study.yaml, line 5", "both transfer and ambient")]
    [InlineData(Slab + "boundary:\n  lid: {value: 5, flux: 1}", "study.yaml, line 5", "both a value and another")]
    [InlineData(Slab + "boundary:\n  lid: {}", "study.yaml, line 5", "boundary.lid is empty")]
    [InlineData(Slab + "boundary:\n  lid: 0", "study.yaml, line 5", "for example, lid: {flux: 0}")]
    [InlineData(Slab + "boundary:\n  lid+floor+hot: {flux: 0}\n  cold: {value: 1}", "study.yaml, line 5", "Nothing is left unknown")]
    [InlineData(Slab + "boundary: {lid: {flux: {column: air}}}", "study.yaml, line 4", "needs problem: heat")]
    [InlineData(Slab + "boundary: {lid: {flux: 0}}\nprojector: natural", "study.yaml, line 5", "the paper's problems only")]
    [InlineData(Slab + "target: brass", "study.yaml, line 4", "with an exact solution")]
    [InlineData(Slab + "probes:\n  p: {mean: copper}", "study.yaml, line 5", "neither regions nor boundaries")]
    [InlineData(Slab + "probes:\n  p: {flux: brass}", "study.yaml, line 5", "needs a boundary")]
    [InlineData(Slab + "probes:\n  p: {min: lid, max: lid}", "study.yaml, line 5", "of two kinds")]
    [InlineData(Slab + "probes:\n  p: {at: {x: 70, y: 20}}", "study.yaml, line 5", "outside the part")]
    [InlineData(Slab + "probes:\n  p: {at: {x: 0.07}}", "study.yaml, line 5", "Give x and y")]
    [InlineData(
        "domain:\n  box: {x: 10}\n  sensors:\n  - {x: 3}\n  - {x: 11}\nsolution: x", "study.yaml, line 5", "'s2' at (11) lies 1 outside")]
    [InlineData("domain: {box: {x: 10}, sensors: sensors.csv}\nsolution: x", "sensors.csv, line 3", "'B' at (70) lies 60 outside")]
    [InlineData("domain: {box: {x: 10}, sensors: data}\nsolution: x", "study.yaml, line 1", "no data.file")]
    [InlineData("domain: {box: {x: 1, z: 1}, observed: part}", "study.yaml, line 1", "without y")]
    [InlineData("domain: {box: {x: 1, y: 1, z: 1}, h: 0.01, observed: part}", "study.yaml, line 1", "the limit is 500,000")]
    [InlineData("domain: {box: {x: 1}, observed: part, sensors: [{x: 1}]}", "study.yaml, line 1", "both say what is measured")]
    [InlineData("domain: {box: {x: 10}, sensors: [{name: A, x: 1}, {name: C, x: 2}]}\ndata: {file: frames.csv, sigma: 1}", "frames.csv",
        "\"C\" has no column")]
    [InlineData(Wall + "problem: heat\ntime: {end: 3}\ndata: {file: log.csv, sigma: 1}" + Mixed, "log.csv, line 4", "t = 4 lies outside")]
    [InlineData(Logged + "data: {file: log.csv, sigma: 1}\nboundary: {right: {value: {column: air}}}", "study.yaml, line 5",
        "runs from t = 0 to 2")]
    [InlineData(Logged + "data: {file: log.csv}" + Mixed, "study.yaml, line 4", "rule: leave-one-out")]
    [InlineData(Logged + "equation: {capacity: 1 + t}\nsolution: x", "study.yaml, line 4", "the place alone")]
    [InlineData(Wall + "data: {file: [frames.csv, single.csv], sigma: 1}" + Mixed, "study.yaml, line 2", "equally many")]
    [InlineData(Wall + "data: {file: frames.csv, sigma: 1}\ntruth: {file: single.csv, sensors: [{name: A, x: 1}]}", "study.yaml, line 3",
        "no frame 'two'")]
    [InlineData(Wall + "equation: {conductivity: 5}", "study.yaml", "nothing to observe")]
    [InlineData(Wall + "truth: {boundary: {left: {value: 1}}}", "study.yaml, line 2", "no condition for right")]
    [InlineData(Wall + "truth: {boundary: {left+right: {flux: 0}}}", "study.yaml, line 2", "no one solution")]
    [InlineData(Logged + "truth: {boundary: {left+right: {flux: 0}}}", "study.yaml, line 4", "no initial state")]
    [InlineData(Wall + "noise: {sigma: 1}", "study.yaml", "the default is for 2D")]
    [InlineData(Twin + "solution: x", "study.yaml, line 3", "both give the exact solution")]
    [InlineData(Twin + "noise: {model: correlated}", "study.yaml, line 4", "no meaning with domain.sensors")]
    [InlineData("problem: heat\ndomain: {observed: top}\nnoise: {model: split}", "study.yaml, line 3", "needs an observed region")]
    public void A_fault_is_told_at_its_line(string text, string place, string problem)
    {
        var error = Assert.Throws<InputException>(() => Parse(text));

        Assert.StartsWith(place, error.Message);
        Assert.Contains(problem, error.Message);
    }

    [Theory]
    [InlineData("domain: {mesh: slab.msh, observed: window}\ndata: {file: slab.csv, delta: 0.003}" + Mixed, "Add prior: mean")]
    [InlineData("domain: {mesh: slab.msh, observed: window}\ndata: {file: slab.csv, level: 1%}\nprior: mean", "use data.sigma")]
    [InlineData(
        Wall + "boundary: {right: {value: 300}}\ntruth: {boundary: {left: {flux: 5}}}\nnoise: {sigma: 1}" + Mixed, "Add prior: mean")]
    [InlineData(Slab + "equation: {velocity: {x: 2000}}" + Mixed, "Péclet number")]
    [InlineData(Slab + "equation: {reaction: -1e5}", "wave number")]
    [InlineData("domain: {box: {x: 10}, h: 1, sensors: [{x: 1}, {x: 10.2}]}\nsolution: x - 5", "moved to the nearest point, (10)")]
    [InlineData("domain: {box: {x: 100}, observed: part}\nequation: {conductivity: 45}\nsolution: x - 50", "add unit: mm")]
    [InlineData("domain: {box: {x: 100}, unit: mm, length: 100, observed: part}\nsolution: x - 50", "far from the part's size of 0.1 m")]
    [InlineData(Wall + "problem: heat\ntime: {end: 40}\ndata: {file: log.csv, sigma: 1}\nboundary: {left: {value: 0}}",
        "long before time.end")]
    [InlineData(Wall + "equation: {conductivity: 1 + x}\nsolution: x - 5", "does not solve the study's equation")]
    [InlineData(Wall + "boundary: {right: {flux: 1}}\nsolution: x - 5", "breaks the condition on right")]
    public void What_may_surprise_gets_a_notice(string text, string notice) =>
        Assert.Single(Parse(text).Notices, found => found.Contains(notice, StringComparison.Ordinal));

    [Theory]
    [InlineData(Wall + "equation: {conductivity: 1 + x}\nboundary: {right: {flux: 1000}}\nsolution: log(1 + x) - 1")]
    [InlineData(Wall + "equation: {conductivity: 2}\nboundary: {left: {transfer: 100, ambient: -25}}\nsolution: x - 5")]
    [InlineData(Twin)]
    public void A_sound_part_has_no_notice(string text) => Assert.Empty(Parse(text).Notices);

    [Fact]
    public void The_facts_say_what_is_unknown_the_length_and_the_readings() => Assert.Equal(
        ["unknown: the boundary left, and the initial state", "length L = 0.01 m", "log.csv: 6 readings of 2 sensors"],
        Parse(Wall + Mixed + "problem: heat\ntime: {end: 4, steps: 2}\ndata: {file: log.csv, sigma: 1}\nboundary: {right: {flux: 0}}")
            .Facts);

    [Theory]
    [InlineData("{x: 3}", "", null)]
    [InlineData("{x: 3.2}", "", 10.0)]
    [InlineData("{x: 120, y: 50}", ", unit: mm", 0.1)]
    [InlineData("{x: 1200}", ", unit: mm", null)]
    [InlineData("{x: 120}", ", length: 1", null)]
    [InlineData("{x: 20}", ", unit: in", null)]
    public void The_length_is_the_power_of_ten_nearest_the_part_and_1_is_no_part_of_an_identity(string box, string more, double? length) =>
        Assert.Equal(
            length, Parse($"domain: {{box: {box}, observed: part{more}}}\nsolution: x").Points[0].Scenario.Find(DomainKeys.Length));

    [Fact]
    public void Any_number_may_be_an_axis_and_only_some_change_the_operator()
    {
        var study = Parse(Slab + Mixed + """
            equation: {conductivity: {steel+window: {from: 40, to: 50, points: 2}, brass: 110}}
            boundary: {lid: {transfer: 200, ambient: [290, 293]}, floor: {flux: [0, -3e3]}}
            probes: {"a.b c": {at: {x: [0.01, 0.02], y: 0.01}}}
            exclude: [{boundary: {floor: {flux: 0}}, probe_a.b c_x: 0.01}]
            """);

        Assert.Equal(["conductivity_steel+window", "lid_ambient", "floor_flux", "probe_a.b c_x"], study.Axes.Select(axis => axis.Name));
        Assert.All(study.Axes, axis => Assert.True(axis.IsNumeric));
        Assert.Equal((12, 2), (study.Points.Count, study.Points.DistinctBy(point => point.Scenario.OperatorKey()).Count()));
        Assert.All(study.Points, point => Assert.Equal(point.Scenario, ScenarioIdentity.FromJson(point.Scenario.ToJson())));
    }

    [Theory]
    [InlineData("equation: {conductivity: 1, reaction: 0.0, velocity: {x: 0}}\nprior: 0\nsmoothness: 0\ndomain: {length: 1}", "{}")]
    [InlineData(Twin + "equation: {conductivity: 0.5e2}", Twin + "equation: {conductivity: 100/2}")]
    public void A_default_written_out_and_the_spelling_of_a_number_leave_the_identity(string first, string second) =>
        Assert.Equal(Parse(second).Ids(), Parse(first).Ids());

    [Fact]
    public void Scenarios_that_share_an_operator_keep_their_own_right_hand_sides()
    {
        // u is linear, from the value at the right to that plus q × 10 mm/κ at the left.
        var study = Parse(Wall + Mixed + """
            equation: {conductivity: 2}
            boundary: {right: {value: [1, 4]}}
            truth: {boundary: {left: {flux: [200, 600]}}}
            noise: {sigma: 1e-6}
            probes: {face: {max: left}, heat: {flux: left}, lost: {flux: right}}
            """);
        var solver = ScenarioOperator.Build(study.Points[0].Scenario, Files, default);

        var blocks = study.Points.Select(point => solver.Solve(point.Scenario, Files, 0, 1, default)).ToList();

        Assert.Single(study.Points.DistinctBy(point => point.Scenario.OperatorKey()));
        double[][] expected = [[2, 200, -200], [4, 600, -600], [5, 200, -200], [7, 600, -600]];
        Assert.All(blocks.Zip(expected), pair => Assert.All(pair.First.Probes.Zip(pair.Second), probe =>
        {
            Assert.Equal(probe.Second, probe.First.Exact![0], 1e-9);
            Assert.Equal(1, probe.First.Values[0] / probe.Second, 1e-4);
        }));
    }

    [Fact]
    public void Frames_are_replicates_and_one_with_an_empty_cell_is_solved_without_that_sensor()
    {
        const string Method = "boundary: {right: {value: 0}}\nrule: fixed\nepsilon: 1e-10\nprobes: {face: {at: {x: 0}}}\n";
        var study = Parse(Wall + Method + "data: {file: frames.csv}\ntruth: {file: frames.csv, sensors: [{name: A, x: 3}]}");
        var scenario = study.Points.Single().Scenario;

        var block = ScenarioOperator.Build(scenario, Files, default).Solve(scenario, Files, 1, 2, default);

        Assert.Equal(3, study.Replicates);
        Assert.Equal(["two", "three"], block.Frames!);
        Assert.Equal(-2 / 0.7, block.Probes[0].Values[0], 1e-6);
        Assert.Equal(0, block.Outcomes[0].ErrorTruthRel!.Value, 1e-6);
        Assert.InRange(block.Outcomes[1].ErrorTruthRel!.Value, 0.01, 1);
        Assert.Null(block.Outcomes[0].Delta);
    }

    [Theory]
    [InlineData("sigma: 0.1")]
    [InlineData("level: 0.02%")]
    public void A_mesh_in_millimetres_with_its_unit_gives_the_numbers_of_the_same_in_metres(string noise)
    {
        var metres = string.Join('\n', File.ReadLines(Repository.PathTo("tests/general/kelvin/data.csv")));
        var millimetres = string.Join('\n', metres.Split('\n').Select((line, row) => row == 0 ? line : string.Join(',', line.Split(',')
            .Select((cell, column) => column < 2 ? $"{cell}e3" : cell))));
        Outcome Solve(string folder, string data, string unit)
        {
            InputFile[] files =
                [new("m.msh", File.ReadAllBytes(Repository.PathTo("tests/general", folder, "mesh.msh"))), Load.Upload("d.csv", data)];
            var text = $"domain: {{mesh: m.msh, observed: window{unit}}}\ndata: {{file: d.csv, {noise}}}\nprior: mean{Mixed}";
            var scenario = StudyLoader.Parse(text, "s.yaml", files).Points[0].Scenario;
            return ScenarioOperator.Build(scenario, files, default).Solve(scenario, files, 0, 1, default).Outcomes[0];
        }

        var (expected, found) = (Solve("kelvin", metres, ""), Solve("millimetres", millimetres, ", unit: mm"));

        Assert.Equal(1, found.Delta!.Value / expected.Delta!.Value, 1e-9);
        Assert.Equal(1, found.Epsilon!.Value / expected.Epsilon!.Value, 1e-6);
        Assert.Equal(1, found.IntegralData!.Value / expected.IntegralData!.Value, 1e-9);
    }

    [Fact]
    public void Heat_may_observe_a_surface_whose_flux_is_then_known()
    {
        var study = Parse("""
            problem: heat
            domain: {box: {x: 1, y: 0.25}, h: 1/8, observed: bottom}
            time: {end: 0.2, steps: 8}
            solution: exp(-t)*cos(y)
            boundary: {left+right: {flux: 0}}
            noise: {sigma: 1e-3}
            probes: {top: {mean: top}}
            """);
        var scenario = study.Points[0].Scenario;

        var top = ScenarioOperator.Build(scenario, [], default).Solve(scenario, [], 0, 1, default).Probes[0];

        Assert.Contains("unknown: the boundary top, and the initial state", study.Facts);
        Assert.Equal(Math.Exp(-0.1) * Math.Cos(0.25), top.Values[4], 0.01);
    }

    private static Study Parse(string text) => StudyLoader.Parse(text, Load.FileName, Files);
}
