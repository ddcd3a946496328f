using System.Text;

namespace Morozov.Studies.Tests.StudyFile;

public class StudyUnitTests
{
    [Theory]
    [InlineData("box: {x: 9}, unit: mm, sensors: [{x: 4}]", "kelvin", "K", "W/m²")]
    [InlineData("box: {x: 9, y: 9}, h: 3, unit: mm, sensors: [{x: 4, y: 4}]", "celsius", "°C", "W/m")]
    [InlineData("box: {x: 9, y: 9, z: 9}, h: 3, unit: in, sensors: [{x: 4, y: 4, z: 4}]", "kelvin", "K", "W")]
    [InlineData("box: {x: 9}, unit: mm, symmetry: cylinder, sensors: [{x: 4}]", "kelvin", "K", "W/m")]
    [InlineData("box: {x: 9}, unit: mm, symmetry: sphere, sensors: [{x: 4}]", "kelvin", "K", "W")]
    [InlineData("box: {x: 9, y: 9}, h: 3, unit: mm, symmetry: cylinder, sensors: [{x: 4, y: 4}]", "kelvin", "K", "W")]
    [InlineData("box: {x: 9}, sensors: [{x: 4}]", "kelvin", "K", null)]
    [InlineData("box: {x: 9}, unit: mm, sensors: [{x: 4}]", "[kelvin, celsius]", null, "W/m²")]
    [InlineData("box: {x: 9}, unit: mm, symmetry: [cylinder, sphere], sensors: [{x: 4}]", "kelvin", "K", null)]
    public void A_probe_has_the_unit_on_which_all_scenarios_agree(string domain, string scale, string? value, string? flow)
    {
        var sides = domain.Contains("z:") ? "left+top+bottom+front+back"
            : !domain.Contains(" y:") ? null
            : domain.Contains("symmetry") ? "top+bottom" : "left+top+bottom";
        var units = Parse($$$"""
            problem: heat
            domain: { {{{domain}}} }
            temperature: {{{scale}}}
            {{{(sides is null ? "" : $"boundary: {{{sides}: {{flux: 0}}}}")}}}
            time: {initial: 20}
            data: {file: log.csv, sigma: 0.1}
            probes: {face: {mean: right}, heat: {flux: right}}
            """, "time,s1\n" + string.Concat(Enumerable.Range(1, 20).Select(time => $"{time},{20 + time}\n"))).Units;

        Assert.Equal((value, flow), (units.Probes.GetValueOrDefault("face"), units.Probes.GetValueOrDefault("heat")));
    }

    [Theory]
    [InlineData("s1 (°C),s2 (°C)", "°C", "W/m²")]
    [InlineData("s1 (°F),s2 (°F)", "°C", "W/m²")]
    [InlineData("s1 (mV),s2 (mV)", null, null)]
    [InlineData("s1,s2", null, null)]
    public void A_steady_part_speaks_of_heat_only_if_its_readings_do(string header, string? value, string? flow)
    {
        var units = Parse("""
            domain: {box: {x: 9}, unit: mm, sensors: [{x: 2}, {x: 7}]}
            data: {file: log.csv, sigma: 0.1}
            probes: {face: {at: {x: 0}}, heat: {flux: left}}
            """, $"{header}\n70,60\n").Units;

        Assert.Equal((value, value, flow), (units.Misfit, units.Probes.GetValueOrDefault("face"), units.Probes.GetValueOrDefault("heat")));
    }

    [Fact]
    public void Axes_and_numbers_to_find_have_the_units_of_their_settings()
    {
        var study = Parse("""
            problem: heat
            domain: {layers: [{name: a, thickness: about 4}, {name: b, thickness: 4}], unit: mm, sensors: [{x: [1, 2]}, {x: 7}]}
            temperature: celsius
            equation: {conductivity: about 40, capacity: [2e6, 3e6]}
            boundary: {left: {flux: [1e4, 2e4]}, right: {transfer: about 50, ambient: 20}}
            time: {end: [30, 60], initial: 20}
            truth: {numbers: {conductivity: [16, 17]}}
            noise: {sigma: [0.05, 0.1], seed: [1, 2]}
            """);

        Assert.Equal(
            ["capacity J/m³K", "left_flux W/m²", "noise_sigma °C", "seed ", "sensor1_x mm", "time_end s", "true_conductivity W/mK"],
            study.Axes.Select(axis => $"{axis.Name} {axis.Unit}").Order(StringComparer.Ordinal));
        Assert.Equal(
            ["conductivity W/mK", "layer1_thickness mm", "right_transfer W/m²K"],
            study.Units.Probes.Select(probe => $"{probe.Key} {probe.Value}").Order(StringComparer.Ordinal));
    }

    private static Study Parse(string text, string? log = null) =>
        StudyLoader.Parse(text, "units.yaml", log is null ? [] : [new("log.csv", Encoding.UTF8.GetBytes(log))]);
}
