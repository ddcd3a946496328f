using Morozov.Numerics;
using Morozov.Studies.Scenarios;

namespace Morozov.Studies.Tests.StudyFile;

public class MaterialRefusalTests
{
    private const string Valid = """
        problem: heat
        domain:
          layers: [{name: a, thickness: 1}, {name: b, thickness: 1}, {name: c, thickness: 1}]
          sensors: [{name: A, x: 0.5}]
          symmetry: none
        temperature: celsius
        equation:
          conductivity: 45
        contact: {joint: {between: [a, b], conductance: 7}}
        boundary: {right: {emissivity: 0.8, ambient: 20}}
        time: {end: 8, initial: 21}
        probes: {h: {transfer: right, ambient: 22}}
        data: {file: a.csv, sigma: 0.1}
        tolerance: 0
        """;

    private const string Log = "t,A\n0,21\n2,30\n4,60\n6,80\n8,90\n";

    [Theory]
    [InlineData("45", "\n    table:\n    - [0, 1]\n    - [9, 2]\n    - [5, 3]", 12, "not sorted: u = 5 follows 9")]
    [InlineData("45", "{table: [[0, 1], [0, 2]]}", 8, "repeats u = 0")]
    [InlineData("45", "{table: [[0, 1], [9, 0]]}", 8, "has 0 at u = 9, but its values must be above 0")]
    [InlineData("45", "{table: [[0, 1]]}", 8, "has 1 row")]
    [InlineData("45", "{table: [[0, 1], [9, 2, 3]]}", 8, "must be two numbers")]
    [InlineData("45", "{table: [[0, 1], [9, 2 ± 1]]}", 8, "A value in the table of equation.conductivity is '2 ± 1'")]
    [InlineData("45", "{table: [[-300, 1], [9, 2]]}", 8, "starts at u = -300, which is below absolute zero")]
    [InlineData("45", "{table: none.csv}", 8, "No file of that name")]
    [InlineData("45", "45 - u", 8, "which the part reaches, but must be above 0")]
    [InlineData("45", "45 + t", 8, "The temperature is u")]
    [InlineData("45", "45 +- 2", 8, "Write 45 ± 2 or 45 +/- 2")]
    [InlineData("45", "45 ± -2", 8, "a number of 0 or more")]
    [InlineData("45", "45 ± 50", 8, "reaches below 0")]
    [InlineData("45", "45 + u ± 2", 8, "takes the study's tolerance")]
    [InlineData("45", "about -3", 8, "must be above 0")]
    [InlineData("45", "about 45 ± 2", 8, "one plain number")]
    [InlineData("0.8", "1.2", 10, "emissivity is '1.2', but must be at most 1")]
    [InlineData("0.8", "-0.1", 10, "must be at least 0")]
    [InlineData("0.8", "0.8 + x", 10, "must be at most 1 everywhere")]
    [InlineData("0.8", "{table: [[0, 0.5], [90, 1.5]]}", 10, "must be at most 1")]
    [InlineData("0.8", "about 0", 10, "must start above 0")]
    [InlineData("temperature: celsius", "", 10, "Add temperature: kelvin")]
    [InlineData(", ambient: 20", "", 10, "needs both emissivity and ambient")]
    [InlineData("ambient: 20", "ambient: -274", 10, "ambient is -274, which is below absolute zero in celsius")]
    [InlineData("ambient: 20", "ambient: 20 - 50*t", 10, "falls to -380")]
    [InlineData("ambient: 20", "ambient: u", 10, "uses u")]
    [InlineData("ambient: 20", "ambient: 0 ± 5%", 10, "no share of 0")]
    [InlineData("initial: 21", "initial: about -280", 11, "below absolute zero")]
    [InlineData("end: 8", "end: 8 ± 1", 11, "may have ± or about")]
    [InlineData("[a, b]", "[a, c]", 9, "between 'a' and 'c', which do not touch")]
    [InlineData("[a, b]", "[a, a]", 9, "cells in common")]
    [InlineData("[a, b]", "[a]", 9, "needs two regions")]
    [InlineData("[a, b]", "[a, d]", 9, "no region \"d\"")]
    [InlineData("7}", "7}, again: {between: [b, a], conductance: 1}", 9, "overlap")]
    [InlineData("conductance: 7", "conductance: 0", 9, "above 0")]
    [InlineData(", conductance: 7", "", 9, "has no 'conductance'")]
    [InlineData("x: 0.5", "x: 1", 4, "lies on a contact")]
    [InlineData("x: 0.5", "x: 0.5 ± 20", 4, "out of the part either way")]
    [InlineData("0.5}]\n  symmetry: none", "-0.01}]\n  symmetry: sphere\nunknown: {oil: {flux: right}}", 4, "negative radius")]
    [InlineData("none", "cylinder\n  inner_radius: -1", 6, "at least 0")]
    [InlineData("none", "cylinder\nunknown: {core: {flux: left}}", 6, "on the axis")]
    [InlineData("none", "none\n  box: {x: 3}", 3, "both give the part")]
    [InlineData("thickness: 1}]", "thickness: 1e-9}]", 3, "too thin")]
    [InlineData(", ambient: 22", "", 12, "needs both transfer and ambient")]
    [InlineData("ambient: 22", "ambient: about 22", 12, "changes no reading")]
    [InlineData("21}\nprobes: {h:", "about 21}\nprobes: {initial:", 11, "which is taken")]
    [InlineData("tolerance: 0", "truth: {boundary: {left: {flux: about 1}}}", 14, "may have ± or about")]
    [InlineData("tolerance: 0", "truth: {boundary: {left: {flux: 1}}, numbers: {k: 1}}", 14, "names no number")]
    public void A_fault_is_refused_with_its_line(string right, string wrong, int line, string words)
    {
        var error = Assert.Throws<InputException>(() => Parse(Valid.Replace(right, wrong), Load.Upload("a.csv", Log)));

        Assert.Contains(words, error.Message);
        Assert.Equal((Load.FileName, line), (error.File, error.Line));
    }

    [Theory]
    [InlineData("a.csv", "t,A\n0,21\n2,30\n4,-300\n6,80\n", 4, "below absolute zero")]
    [InlineData("k.csv", "T,k\n0,1\n9,2\n5,3\n", 4, "not sorted")]
    [InlineData("k.csv", "T,k\n0,1\n9,-2\n", 3, "must be above 0")]
    [InlineData("k.csv", "T,k,c\n0,1,4\n9,2,5\n", 1, "needs two columns")]
    [InlineData("k.csv", "T,k (mW/m/K)\n0,1\n9,2\n", 1, "SI units")]
    public void A_fault_in_a_file_is_refused_with_its_line_there(string name, string content, int line, string words)
    {
        InputFile[] files = [Load.Upload(name, content), Load.Upload("a.csv", Log), Load.Upload("k.csv", "0,1\n9,2\n")];

        var error = Assert.Throws<InputException>(
            () => Parse(Valid.Replace("45", "{table: k.csv}"), [.. files.DistinctBy(file => file.Name)]));

        Assert.Contains(words, error.Message);
        Assert.Equal((name, line), (error.File, error.Line));
    }

    [Theory]
    [InlineData("cylinder", 0, -0.5, "the mesh has a negative one, -0.5")]
    [InlineData("sphere", 0, 0, "the part is in 2D")]
    [InlineData("cylinder", 1, 0, "the part is in 3D")]
    public void A_mesh_that_is_no_body_of_revolution_is_refused(string symmetry, double depth, double shift, string words)
    {
        var mesh = Blocks.Upload("a.msh", new(2, 1, depth), shift: shift);

        var error = Assert.Throws<InputException>(
            () => Parse($"solution: 1\ndomain:\n  mesh: a.msh\n  observed: a\n  symmetry: {symmetry}", mesh));

        Assert.Contains(words, error.Message);
        Assert.Equal(5, error.Line);
    }

    [Theory]
    [InlineData("box: {x: 1}", "equation: {conductivity: 1 + u}", "equation.conductivity")]
    [InlineData("box: {x: 1}", "equation: {conductivity: {table: [[0, 1], [1, 2]]}}", "equation.conductivity")]
    [InlineData("box: {x: 1}", "equation: {conductivity: 1 ± 5%}", "equation.conductivity")]
    [InlineData("box: {x: 1}", "equation: {conductivity: about 1}", "equation.conductivity")]
    [InlineData("box: {x: 1}", "temperature: kelvin\nboundary: {left: {emissivity: 1, ambient: 1}}", "boundary.left.emissivity")]
    [InlineData("box: {x: 1}", "probes: {h: {transfer: left, ambient: 0}}", "probes.h.transfer")]
    [InlineData("box: {x: 1}, symmetry: sphere", "", "domain.symmetry")]
    [InlineData("layers: [{name: part, thickness: 1}]", "", "domain.layers")]
    [InlineData("mesh: a.msh", "contact: {joint: {between: [a, b], conductance: 1}}", "contact.joint")]
    public void These_keys_choose_the_unknown_inputs_and_the_papers_method_refuses_them_by_name(string shape, string line, string key)
    {
        var text = $"domain: {{{shape}, observed: {(key == "contact.joint" ? "a" : "part")}}}\nsolution: 1\n{line}\n";
        var mesh = Blocks.Upload("a.msh", new(2, 1));

        Assert.Equal(FormulationKind.Inputs, Parse(text, mesh).Points.Single().Scenario.Formulation);
        Assert.All(["mixed", "[inputs, mixed]"], stated =>
            Assert.Matches($"{key}.*'inputs'", Assert.Throws<InputException>(() => Parse($"{text}formulation: {stated}", mesh)).Message));
    }

    private static Study Parse(string text, params InputFile[] files) => StudyLoader.Parse(text, Load.FileName, files);
}
