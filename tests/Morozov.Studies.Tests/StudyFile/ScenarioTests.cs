using Morozov.Studies.Scenarios;
using Morozov.Studies.Settings;

namespace Morozov.Studies.Tests.StudyFile;

public class ScenarioTests
{
    [Fact]
    public void A_study_with_no_keys_takes_the_defaults()
    {
        var study = Load.Study("{}");

        Assert.Equal(("study", 1), (study.Name, study.Replicates));
        Assert.Empty(study.Axes);
        Assert.Empty(study.Notices);
        Assert.Equal(
            """{"problem":"laplace","domain":{"shape":"five-disks","fraction":0.4,"h":0.03333333333333333},"solution":"cubic","""
            + """ "noise":{"level":0.05,"scale":"observed","model":"uniform","seed":1},"projector":"none","rule":"morozov",""".Trim()
            + """ "tau":1,"method":"auto","curve":{"from":1E-08,"to":100,"points":64}}""".Trim(),
            Assert.Single(study.Points).Scenario.ToJson());
    }

    [Fact]
    public void Every_key_reaches_its_place()
    {
        var scenario = Load.Single("""
            problem: heat
            domain:
              h: 1/8
              disks: [{x: 0.3, y: 0.4, radius: 0.1}]
              rectangles: [{height: 0.2, width: 0.1, y: 0.6, x: 0.7}]
            time: {end: 2, steps: 3}
            solution: x*t
            source: x
            noise: {delta: 0.01, scale: whole-domain, model: correlated, length: 0.3, seed: 9007199254740993}
            constraint: mean
            rule: fixed
            epsilon: 1e-3
            curve: {from: 1e-6, to: 10, points: 8}
            """);

        const string Expected = """
            {"problem":"heat","domain":{"disks":[{"x":0.3,"y":0.4,"radius":0.1}],"rectangles":[{"x":0.7,"y":0.6,"width":0.1,"height":0.2}],
            "h":0.125},"time":{"end":2,"steps":3},"solution":"x*t","source":"x",
            "noise":{"delta":0.01,"scale":"whole-domain","model":"correlated","seed":9007199254740993,"length":0.3},
            "projector":"none","constraint":"mean","rule":"fixed","epsilon":0.001,"method":"auto","curve":{"from":1E-06,"to":10,"points":8}}
            """;
        Assert.Equal(Expected.ReplaceLineEndings(""), scenario.ToJson());
        Assert.Equal(scenario, ScenarioIdentity.FromJson(scenario.ToJson()));
    }

    [Fact]
    public void Measured_data_have_no_noise_and_no_default_solution()
    {
        var scenario = Load.Single(Load.Measured + "  delta: 0.01");

        Assert.Equal((Load.Uploads[0].Hash, "1"), (scenario.MeshFile, scenario.Find(DomainKeys.Observed)));
        Assert.Equal((Load.Uploads[1].Hash, 0.01), (scenario.DataFile, scenario.Find(DataKeys.Delta)));
        Assert.Null(scenario.Noise);
        Assert.False(scenario.Has(EquationKeys.Solution));
    }

    [Theory]
    [InlineData("noise: {level: 7%}", "noise: {level: '7e-2'}")]
    [InlineData("name: a", "name: b\nproblem: Laplace\nnoise: {level: 1/20, replicates: 9}\nmodes: 3\ntau: 1.0")]
    [InlineData("solution: x^2-y^2", "solution: (x**2) - Y ^ 2")]
    [InlineData("projector: mean", "projector: mean\nconstraint: mean\nsource: 0.0")]
    [InlineData("problem: cauchy\ndomain: {observed: bottom+left}", "problem: cauchy\ndomain: {observed: Left + 1 + left}")]
    [InlineData("noise: {model: split}", "noise: {model: split, perp: 50%, seed: 7}")]
    [InlineData("noise: {level: 7%}", "# \u008d is in Shift JIS\nnoise:\n\u00a0\u00a0level:\u00a07\u00a0%")]
    [InlineData("rule: l-curve", "rule: l-curve\ntau: 2")]
    [InlineData("noise: {level: 5%}\nrule: oracle", """{"$schema": "s.json", "rule":"oracle", "noise":{"level":0.05}}""")]
    [InlineData(
        "domain: {disks: [&a {x: 0.3, y: 0.3, radius: &r 0.1}, {<<: *a, x: 0.7}], h: *r}",
        "domain: {h: 0.1, disks: [{x: 0.3, y: 0.3, radius: 0.1}, {x: 0.7, y: 0.3, radius: 0.1}]}")]
    public void Two_spellings_of_one_computation_have_one_identity(string first, string second) =>
        Assert.Equal(Load.Single(first).Id(), Load.Single(second).Id());

    [Theory]
    [InlineData("noise: {level: [5%, 0.05, 5e-2, 1/20]}", "5%")]
    [InlineData("domain: {disks: [{x: [0.5, 1/2, 0.6], y: 0.5, radius: 0.1}]}", "0.5", "0.6")]
    [InlineData("projector: [none, admissible]\nmodes: [3, 5]", "none -", "admissible 3", "admissible 5")]
    [InlineData("constraint: [none, admissible]\nmodes: [3, 5]", "none -", "admissible 3", "admissible 5")]
    [InlineData("rule: [morozov, fixed]\ntau: [1, 2]\nepsilon: [1e-3, 1]", "morozov 1 -", "morozov 2 -", "fixed - 1e-3", "fixed - 1")]
    [InlineData("problem: [cauchy, heat]\ndomain: {fraction: [0.1, 0.2]}\ntime: {steps: [2]}", "cauchy - -", "heat 0.1 2", "heat 0.2 2")]
    public void Settings_with_no_effect_make_no_duplicates(string text, params string[] expected) =>
        Assert.Equal(expected, Load.Labels(text));

    [Fact]
    public void An_axis_with_no_effect_at_all_is_dropped_with_a_notice()
    {
        var study = Load.Study("modes: [3, 5]\ntau: [1, 2]");

        Assert.Equal(new StudyAxis("tau", "tau", IsNumeric: true), Assert.Single(study.Axes));
        Assert.Equal([new AxisValue("1", 1), new AxisValue("2", 2)], study.Points.Select(point => Assert.Single(point.Coordinates)));
        Assert.StartsWith("study.yaml, line 1: modes has no effect", Assert.Single(study.Notices));
    }

    [Fact]
    public void Axes_are_named_after_their_columns_in_the_order_of_the_file()
    {
        var study = Load.Study("""
            epsilon: [1]
            rule: [fixed]
            constraint: [mean]
            noise: {seed: [1], level: [1%], model: [gaussian]}
            problem: heat
            time: {steps: [2]}
            domain: {h: [0.1], disks: [{x: 0.2, y: 0.5, radius: 0.1}, {x: [0.7], y: 0.5, radius: 0.1}]}
            """);

        Assert.Equal(
            ["fixed_epsilon", "rule", "constraint_projector", "seed", "noise_level", "noise_model", "time_steps", "h", "disk2_x"],
            study.Axes.Select(axis => axis.Name));
        Assert.Equal(["rule", "constraint", "noise.model"], study.Axes.Where(axis => !axis.IsNumeric).Select(axis => axis.Key));
    }

    [Theory]
    [InlineData("<script>alert(\"x\")</script>", "<script>alert(\"x\")</script>")]
    [InlineData("=SUM(A1)", "=SUM(A1)")]
    [InlineData("\"a'; DROP TABLE x; --\"", "a'; DROP TABLE x; --")]
    [InlineData("../a\\b α 🙂", "../a\\b α 🙂")]
    [InlineData("\"\\ud83d\\ude42\\/\"", "🙂/")]
    [InlineData("007", "007")]
    [InlineData("no", "no")]
    public void A_name_is_any_printable_text(string written, string name) => Assert.Equal(name, Load.Study($"name: {written}").Name);
}
