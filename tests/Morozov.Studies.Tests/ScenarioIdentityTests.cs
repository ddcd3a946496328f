using System.Text;
using Morozov.Studies.Scenarios;

namespace Morozov.Studies.Tests;

/// <summary>Stored results are found by these texts, so a change to one would orphan them.</summary>
public class ScenarioIdentityTests
{
    private const string Curve = """
        "method":"auto","curve":{"from":1E-08,"to":100,"points":64}}
        """;

    [Theory]
    [InlineData(
        "{domain: {fraction: 1/4}, noise: {scale: whole-domain}, projector: admissible}",
        """{"problem":"laplace","domain":{"shape":"five-disks","fraction":0.25,"h":0.03333333333333333},"solution":"cubic","""
        + """ "noise":{"level":0.05,"scale":"whole-domain","model":"uniform","seed":1},"projector":"admissible","modes":5,"""
        + """ "rule":"morozov","tau":1,""")]
    [InlineData(
        "{problem: heat, domain: {h: 0.1, disks: [{x: 0.5, y: 0.4, radius: 0.2}]}, solution: x, rule: fixed, epsilon: 0.5}",
        """{"problem":"heat","domain":{"disks":[{"x":0.5,"y":0.4,"radius":0.2}],"h":0.1},"time":{"end":0.5,"steps":8},"solution":"x","""
        + """ "noise":{"level":0.05,"scale":"observed","model":"uniform","seed":1},"projector":"none","rule":"fixed","epsilon":0.5,""")]
    public void A_scenario_keeps_its_stored_form(string study, string start)
    {
        var stored = start.Replace(" ", "") + Curve;

        Assert.Equal(stored, StudyLoader.Parse(study, "study.yaml", []).Points.Single().Scenario.ToJson());
        Assert.Equal(stored, ScenarioIdentity.FromJson(stored).ToJson());
    }

    [Theory]
    [InlineData("solution: x", 1)]
    [InlineData("{domain: {box: {x: 1}, sensors: [{x: 0.2}, {x: 0.5}]}, solution: x}", 1)]
    [InlineData("{domain: {box: {x: 1}, sensors: a.csv}, solution: x}", 2)]
    [InlineData("{domain: {box: {x: 1}, sensors: data}, data: {file: a.csv, sigma: 0.1}}", 2)]
    public void The_readers_version_counts_only_where_a_table_is_read(string study, int version)
    {
        var scenario = StudyLoader.Parse(study, "study.yaml", [new("a.csv", "x,value\n0.2,1\n0.7,2\n"u8.ToArray())]).Points[0].Scenario;

        Assert.Equal(ScenarioIdentity.Hash(Encoding.UTF8.GetBytes($"{version}:{scenario.ToJson()}")), scenario.Id());
    }

    [Theory]
    [InlineData("solution: [1/2, 0.5, 50%]")]
    [InlineData("{solution: x, source: [1/2, 0.5]}")]
    [InlineData("{problem: cauchy, flux: [1/2, 0.5]}")]
    public void Two_spellings_of_a_constant_are_one_scenario(string study) =>
        Assert.Contains(":\"0.5\"", Assert.Single(StudyLoader.Parse(study, "study.yaml", []).Points).Scenario.ToJson());

    [Fact]
    public void Both_spellings_of_a_curve_that_may_end_are_one_scenario()
    {
        static Scenario With(string curve) => StudyLoader.Parse($"problem: heat\ncurve: {curve}", "study.yaml", []).Points[0].Scenario;

        Assert.Equal(With("{may_end: true}"), With("{from: auto}"));
        Assert.NotEqual(With("{from: 1e-8}"), With("{from: auto}"));
    }

    [Fact]
    public void A_hash_is_the_start_of_SHA_256() => Assert.Equal("ba7816bf8f01cfea414140de5dae2223", ScenarioIdentity.Hash("abc"u8));
}
