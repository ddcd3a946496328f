using Morozov.Numerics;
using Morozov.Numerics.Regularisation;
using Morozov.Studies.Formulations.Inputs;
using Morozov.Studies.Scenarios;

namespace Morozov.Studies.Tests.StudyFile;

/// <summary>Which formulation a study gets, the defaults of the unknown inputs, and what is said when their keys are wrong.</summary>
public class FormulationTests
{
    private const string Rod = "domain: {box: {x: 10}, unit: mm, h: 1, sensors: [{name: A, x: 3}, {name: B, x: 7}]}\n";
    private const string Steady = Rod + "data: {file: steady.csv, sigma: 0.1}\n";
    private const string Cooled = Steady + "boundary: {right: {transfer: 100, ambient: 0}}\n";
    private const string Logged = Rod + "data: {file: log.csv, sigma: 0.1}\nproblem: heat\nboundary: {right: {value: 0}}\n";
    private const string Camera = Load.Measured + "  sigma: 0.01\n";

    private static readonly InputFile[] Files =
    [
        .. Load.Uploads,
        Load.Upload("steady.csv", "A,B\n2,1\n"),
        Load.Upload("frames.csv", "frame,A,B\none,2,1\ntwo,2,\n"),
        Load.Upload("log.csv", "time,A,B\n" + string.Concat(Enumerable.Range(-2, 23).Select(k => $"{3 * k},{k % 3},{k % 2}\n"))),
        Load.Upload("even.csv", "time,A,B\n" + string.Concat(Enumerable.Range(0, 11).Select(k => $"{3 * k},{k % 3},{k % 2}\n"))),
        Load.Upload("late.csv", "time,A,B\n500000,1,2\n500001,2,1\n500002,1,1\n"),
    ];

    [Theory]
    [InlineData("problem: heat", FormulationKind.Mixed)]
    [InlineData("solution: x\nboundary: {left: {value: 0}}", FormulationKind.Mixed)]
    [InlineData("formulation: inputs", FormulationKind.Inputs)]
    [InlineData("unknown: {sides: {value: left+right+top+bottom}}", FormulationKind.Inputs)]
    [InlineData("truth: {boundary: {left+right+top+bottom: {value: x}}}", FormulationKind.Inputs)]
    [InlineData(Rod + "solution: x", FormulationKind.Inputs)]
    [InlineData(Camera, FormulationKind.Inputs)]
    [InlineData(Camera + "prior: mean\ntau: 1.1\nprojector: none\nmethod: auto\nsmoothness: 0", FormulationKind.Inputs)]
    [InlineData(Camera + "formulation: mixed\ntolerance: 0", FormulationKind.Mixed)]
    [InlineData("truth: {boundary: {left+right+top+bottom: {value: x}}}\nnoise: {model: correlated}", FormulationKind.Mixed)]
    [InlineData("truth: {boundary: {left+right+top+bottom: {value: x}}}\nnoise: {scale: whole-domain}", FormulationKind.Mixed)]
    public void A_real_part_gets_the_unknown_inputs_and_their_rule(string text, FormulationKind expected)
    {
        var study = Parse(text);

        var (scenario, isInputs) = (study.Points.Single().Scenario, expected == FormulationKind.Inputs);
        Assert.Equal((expected, isInputs ? RuleKind.Evidence : RuleKind.Morozov), (scenario.Formulation, scenario.Rule));
        Assert.Equal(isInputs, scenario.ToJson().Contains("formulation", StringComparison.Ordinal));
        Assert.DoesNotContain(study.Notices, notice => notice.Contains("formulation") || notice.Contains("no effect"));
    }

    [Theory]
    [InlineData("projector: [none, mean]", "projector 'mean'")]
    [InlineData("constraint: mean", "constraint 'mean'")]
    [InlineData("method: dual-gradient", "method 'dual-gradient'")]
    [InlineData("smoothness: [0, 0.3]", "smoothness '0.3'")]
    [InlineData("epsilon: 1e-4\nrule: fixed", "epsilon '1e-4'")]
    [InlineData("prior: 0", "prior '0'")]
    public void A_key_of_the_papers_method_selects_it_with_a_notice_unless_that_is_stated(string keys, string named)
    {
        var (study, stated) = (Parse(Camera + keys), Parse($"{Camera}{keys}\nformulation: mixed"));

        Assert.All(study.Points, point => Assert.Equal(FormulationKind.Mixed, point.Scenario.Formulation));
        Assert.Equal(stated.Ids(), study.Ids());
        Assert.Matches($"line 5: {named} belongs to the paper's.*inputs", Assert.Single(study.Notices.Except(stated.Notices)));
    }

    [Fact]
    public void In_a_sweep_over_both_each_has_only_its_own_keys()
    {
        var study = Parse(Camera + "formulation: [inputs, mixed]\nsmoothness: [0, 0.3]\ntolerance: [0, 5%]");

        Assert.Equal(
            ["inputs - 0", "inputs - 5%", "mixed 0 -", "mixed 0.3 -"],
            study.Points.Select(point => string.Join(' ', point.Coordinates.Select(value => value?.Label ?? "-"))));
        Assert.Equal(Parse(Camera + "smoothness: [0, 0.3]").Ids(), study.Ids()[2..]);
        Assert.Equal(Parse(Camera + "tolerance: [0, 5%]").Ids(), study.Ids()[..2]);
    }

    [Theory]
    [InlineData(Steady + "formulation: inputs\nsmoothness: 0.3", 4, "smoothness '0.3' belongs to formulation 'mixed'")]
    [InlineData(Steady + "formulation: inputs\nprior: 5", 4, "prior '5' belongs to formulation 'mixed'")]
    [InlineData(Steady + "formulation: mixed\ntolerance: 5%", 4, "tolerance '5%' belongs to formulation 'inputs'")]
    [InlineData(Steady + "formulation: mixed\nrule: evidence", 4, "rule 'evidence' belongs to formulation 'inputs'")]
    [InlineData(Steady + "projector: mean\nunknown: {q: {flux: left}}", 4, "projector 'mean' makes the study 'mixed'")]
    [InlineData("rule: evidence", 1, "add formulation: inputs")]
    [InlineData("formulation: inputs\nnoise: {model: split}", 2, "noise.model 'split' belongs to formulation 'mixed'")]
    [InlineData(Steady + "formulation: [inputs, mixed]\nrule: [evidence, morozov]", 4, "exclude: [{formulation: mixed, rule: evidence}]")]
    [InlineData("operator: {observation: C.mtx}\nformulation: inputs", 2, "needs a part")]
    [InlineData(Cooled + "unknown: {q: {sd: 5}}", 4, "unknown.q does not say what it is")]
    [InlineData(Cooled + "unknown: {q: {flux: left, value: left}}", 4, "both a flux and a value")]
    [InlineData(Cooled + "unknown: {q: {flux: lift}}", 4, "no side \"lift\"")]
    [InlineData(Cooled + "unknown: {q: {source: left}}", 4, "needs a region")]
    [InlineData(Cooled + "unknown: {q: {value: right}}", 4, "'q' is a value, but lies where a flux or a transfer is given")]
    [InlineData(Cooled + "unknown: {q: {flux: left, length: even}}", 4, "or uniform")]
    [InlineData(Cooled + "unknown: {initial: {sd: 1}}", 4, "the problem is steady or gives one")]
    [InlineData(Logged + "unknown: {initial: {duration: 5}}", 5, "An initial state has no duration")]
    [InlineData(Cooled + "unknown: {q: {flux: left}}\nprobes: {q: {max: left}}", 5, "probes.q has the name of unknown.q")]
    [InlineData(Cooled + "tolerance: 10", 4, "at most 1")]
    [InlineData(Steady + "unknown: {a: {flux: left}, b: {flux: right}}", 1, "nothing fixes the level")]
    [InlineData(Steady + "unknown: {chip: {source: part}}", 1, "2 readings cannot determine the levels of 3 unknowns, 'chip', ")]
    [InlineData(Rod + "data: {file: frames.csv, sigma: 1}", 1, "1 reading in the frame 'two' cannot determine")]
    [InlineData(Cooled + "unknown:\n  a: {flux: left}\n  b: {flux: left}", 6, "cannot tell the level of the unknown 'b' from that of 'a'")]
    [InlineData(Rod + "data: {file: steady.csv}", 2, "cannot be found from 2 readings")]
    [InlineData(Rod + "solution: x\nnoise: {sigma: 0}", 3, "above 0, as noise.sigma")]
    [InlineData(Rod + "data: {file: steady.csv, sigma: 1, offset: 1}", 2, "only to sensors in time")]
    [InlineData("domain: {box: {x: 1, y: 1, z: 1}, observed: part, refine: 3}\nformulation: inputs", 1, "gives 13,997,521 nodes")]
    [InlineData(Rod + "problem: heat\ndata: {file: late.csv, sigma: 1}", 3, "Set time.start, for example to 500000")]
    [InlineData(Rod + "problem: heat\ndata: {file: late.csv, sigma: 1}\ntime: {end: 9}", 4, "none lies between 0 and time.end")]
    [InlineData(Rod + "problem: heat\ndata: {file: even.csv, sigma: 1}\nformulation: mixed\ntime: {end: 30, steps: 11}", 5,
        "are 3 apart, and the time steps only 2.727. Between readings, formulation: mixed gives wrong answers")]
    [InlineData(Rod + "boundary: {right: {value: 0}, left: {flux: 1}}\nunknown: {q: {source: part}}\ntruth: {boundary: {left: {flux: 1}}}",
        4, "overlap")]
    public void A_fault_is_told_at_its_line(string text, int line, string problem)
    {
        var error = Assert.Throws<InputException>(() => Parse(text));

        Assert.Contains(problem, error.Message);
        Assert.Equal(line, error.Line);
    }

    [Theory]
    [InlineData("", 60, 20, "skipped 4 readings")]
    [InlineData("time: {end: 30}", 30, 10, "skipped 24 readings")]
    [InlineData("time: {steps: 7}", 60, 7, "skipped 4 readings")]
    [InlineData("time: {start: 15}", 45, 15, "skipped 14 readings")]
    public void The_times_follow_the_record_and_readings_outside_them_are_counted(string time, double end, int steps, string notice)
    {
        var study = Parse(Logged + time);

        Assert.Equal(new(end, steps), study.Points.Single().Scenario.Time);
        Assert.Single(study.Notices, found => found.Contains(notice, StringComparison.Ordinal));
    }

    [Fact]
    public void Times_that_are_written_out_leave_the_identity() =>
        Assert.Equal(Parse(Logged + "time: {end: 60, steps: 20}").Ids(), Parse(Logged).Ids());

    [Fact]
    public void A_record_that_is_too_long_gets_a_step_for_every_few_readings()
    {
        var log = Load.Upload("log.csv", "time,A,B\n" + string.Concat(Enumerable.Range(0, 30_001).Select(k => $"{k},{k % 3},{k % 2}\n")));

        var study = StudyLoader.Parse(Logged.Replace("h: 1,", "h: 10/499,"), Load.FileName, [log]);

        Assert.Equal(new(30_000, 15_000), study.Points.Single().Scenario.Time);
        Assert.Contains("log.csv: t runs from 0 to 30000 in 15,000 steps; the limits allow 19,999 of the record's 30,000", study.Facts);
    }

    [Theory]
    [InlineData(Cooled, "conductivity right_transfer")]
    [InlineData(Cooled + "equation: {velocity: {x: 1}}", "conductivity capacity right_transfer")]
    [InlineData(Logged + "equation: {conductivity: {part: 2}}", "conductivity_part capacity")]
    [InlineData(Cooled + "tolerance: 0", "")]
    [InlineData(Rod + "solution: x", "")]
    [InlineData(Rod + "solution: x\ntolerance: 1%", "conductivity")]
    public void Measurements_give_each_number_of_the_part_a_tolerance(string text, string names) =>
        Assert.Equal(
            names, string.Join(' ', PartNumbers.WithTolerance(Parse(text).Points[0].Scenario).Select(setting => setting.AxisName)));

    [Theory]
    [InlineData(Steady, "unknown: the value on right and the value on left")]
    [InlineData(Logged, "unknown: the flux on left and the initial state")]
    [InlineData(Cooled + "unknown: {chip: {source: part}, wall: {value: left}}",
        "unknown: chip (the source in part) and wall (the value on left)")]
    public void The_facts_list_the_unknowns(string text, string fact) => Assert.Contains(fact, Parse(text).Facts);

    [Theory]
    [InlineData("", true)]
    [InlineData(", refine: 0", false)]
    [InlineData(", refine: 1", false)]
    public void A_mesh_too_large_to_halve_gets_a_notice_unless_the_study_decides(string refine, bool isNoticed)
    {
        var study = Parse($"domain: {{box: {{x: 1, y: 1}}, h: 1/120, sensors: [{{x: 0.5, y: 0.5}}]{refine}}}\n"
            + "boundary: {left+right+top: {value: 0}}\ntruth: {boundary: {bottom: {flux: 1}}}");

        Assert.Equal(isNoticed, study.Notices.Any(notice => notice.Contains("too large to halve", StringComparison.Ordinal)));
    }

    [Fact]
    public void A_fast_flow_and_temperatures_in_kelvin_need_no_notice() => Assert.Empty(Parse(
        Rod + "equation: {velocity: {x: 1e5}}\nboundary: {right: {flux: 0}}\ntruth: {boundary: {left: {value: 300}}}\nnoise: {sigma: 1}")
        .Notices);

    [Fact]
    public void Every_size_may_be_an_axis_and_is_stored_as_it_was_meant()
    {
        var study = Parse(Logged + "unknown: {q: {flux: left, sd: [1, 2], length: [uniform, 0.1], duration: [constant, 5]}}");

        Assert.Equal(["unknown_q_sd", "unknown_q_length", "unknown_q_duration"], study.Axes.Select(axis => axis.Name));
        Assert.Equal(8, study.Ids().Distinct().Count());
        Assert.Contains("""{"q":{"flux":"left","sd":1,"length":"uniform","duration":"constant"}}""", study.Points[0].Scenario.ToJson());
        Assert.All(study.Points, point => Assert.Equal(point.Scenario, ScenarioIdentity.FromJson(point.Scenario.ToJson())));
    }

    private static Study Parse(string text) => StudyLoader.Parse(text, Load.FileName, Files);
}
