namespace Morozov.Studies.Tests.StudyFile;

/// <summary>Each case is a study, the line at fault, and what the message must say.</summary>
public class RefusalTests
{
    [Theory]
    [InlineData("", null, "empty", "morozov init")]
    [InlineData("# nothing\n---\n", null, "empty")]
    [InlineData("- a", 1, "a list")]
    [InlineData("name: a\n---\nname: b", 2, "second document")]
    [InlineData("noise:\n\tlevel: 5%", 2, "tab")]
    [InlineData("noise:\n  seed: 1\n\tlevel: 5%", 3, "tab")]
    [InlineData("noise:\n\u3000level: 5%", 2, "unusual space")]
    [InlineData("# a comment\n\nname: a\nnoise:\n\tlevel: 5%", 5, "tab")]
    [InlineData("noise:\n  level: 5%\n seed: 2", 3, "'seed: 2'", "indentation")]
    [InlineData("noise:\n  level: [1%, 2%\n  seed: 3\ntau: 1", 2, "brackets")]
    [InlineData("noise: {level:5%}", 1, "'level:5%'", "space")]
    [InlineData("tau: 1\nname: a\ntau: 2", 3, "'tau' is given twice", "line 1")]
    [InlineData("{\n\"tau\": 1,\n\"tau\": 2}", 3, "'tau' is given twice")]
    [InlineData("// one\n{\n  \"tau\": 1\n}", 1, "comment")]
    [InlineData("{\n// one\n\"tau\": 1}", 2, "comment")]
    [InlineData("domain: {mesh: \"C:\\data\\a.msh\"}", 1, "backslash")]
    [InlineData("name: a\ntau: *b", 2, "'*b'", "anchor")]
    [InlineData("tau: &a [*a]", 1, "'*a'", "anchor")]
    [InlineData("name: !include other.yaml", 1, "'!include'")]
    [InlineData("tau: 1\nname: a\u001b[2J", 2, "\\u001b")]
    public void Bad_syntax(string text, int? line, params string[] fragments) => Expect(text, line, fragments);

    [Theory]
    [InlineData("name: a\nnoise:\n  levle: 5%", 3, "'levle' in noise", "Did you mean 'level'?")]
    [InlineData("projecter: mean", 1, "Did you mean 'projector'?")]
    [InlineData("Name: a", 1, "Did you mean 'name'?")]
    [InlineData("domain: {alpha: 0.2}", 1, "Did you mean 'fraction'?")]
    [InlineData("replicates: 5", 1, "under 'noise'")]
    [InlineData("noise.level: 5%", 1, "under 'noise'")]
    [InlineData("noise:\n  rule: oracle", 2, "top level")]
    [InlineData("colour: red", 1, "'colour'", "problem, domain")]
    [InlineData("tau: {from: 1, to: 2, point: 3}", 1, "Did you mean 'points'?")]
    [InlineData("domain: {disks: [{x: 0.5, y: 0.5, radious: 0.1}]}", 1, "Did you mean 'radius'?")]
    [InlineData("domain: {disks: [{x: 0.5, y: 0.5}]}", 1, "no 'radius'")]
    [InlineData("noise: 5%", 1, "'5%'", "level: 5%")]
    [InlineData("data: {delta: 1}", 1, "no 'file'")]
    public void Bad_keys(string text, int? line, params string[] fragments) => Expect(text, line, fragments);

    [Theory]
    [InlineData("noise:\n  level:\n    - 1%\n    - -5%", 4, "noise.level is '-5%'", "at least 0")]
    [InlineData("noise: {level: .nan}", 1, "'.nan'", "finite")]
    [InlineData("tau: .inf", 1, "'.inf'", "finite")]
    [InlineData("tau: 0", 1, "above 0")]
    [InlineData("tau: 1e-200", 1, "at least 1e-100")]
    [InlineData("tau:", 1, "no value")]
    [InlineData("tau: []", 1, "empty list")]
    [InlineData("tau: [[1]]", 1, "single value")]
    [InlineData("tau: 1, 2", 1, "brackets")]
    [InlineData("tau: 1,5", 1, "point: 1.5")]
    [InlineData("noise: {level: 0,05}", 1, "'05'", "comma")]
    [InlineData("noise: {level: [0,05]}", 1, "'0,05'", "comma")]
    [InlineData("noise: {level: [2,5%]}", 1, "'2,5%'", "comma")]
    [InlineData("tau: [1,5, 2,5]", 1, "'1,5'", "comma")]
    [InlineData("noise: {seed: [1,000]}", 1, "'1,000'", "comma")]
    [InlineData("noise: {replicates: 10.000}", 1, "thousands")]
    [InlineData("noise: {replicates: 2.5}", 1, "whole number")]
    [InlineData("noise: {replicates: 0}", 1, "at least 1")]
    [InlineData("noise: {replicates: [1, 2]}", 1, "one value")]
    [InlineData("noise: {seed: 9223372036854775808}", 1, "64 bits")]
    [InlineData("domain: {shape: five_disks}", 1, "disk, exterior or five-disks", "Did you mean 'five-disks'?")]
    [InlineData("domain: {fraction: 1}", 1, "below 1")]
    [InlineData("domain:\n  h: 1/10\n  fraction:\n    - 0.2\n    - 0.7", 5, "overlap", "0.7")]
    [InlineData("problem: cauchy\ndomain: {observed: bottom+north}", 2, "'north'", "bottom, right, top or left")]
    [InlineData("name: \"a\\nb\"", 1, "one line")]
    [InlineData("name: \"a\\u202eb\"", 1, "\\u202e")]
    [InlineData("name: ' '", 1, "empty")]
    [InlineData("name: a\nsolution: [max(x, y)]", 2, "position 6", "quotes")]
    [InlineData("curve: {from: 1e3}", 1, "1e3", "below curve.to")]
    public void Bad_values(string text, int? line, params string[] fragments) => Expect(text, line, fragments);

    [Theory]
    [InlineData("tau: {from: 1, points: 3}", 1, "no 'to'")]
    [InlineData("tau: {from: 1, to: 2}", 1, "points or step")]
    [InlineData("tau: {from: 1, to: 2, points: 1}", 1, "at least 2")]
    [InlineData("tau: {from: 1, to: 2, points: 3, step: 1}", 1, "both points and step")]
    [InlineData("noise: {level: {from: 0, to: 1, points: 3, log: true}}", 1, "above 0")]
    [InlineData("tau: [1, 2]\nnoise: {seed: [1, 2, 3]}\nzip: [tau, seed]", 3, "tau has 2", "noise.seed has 3")]
    [InlineData("tau: [1, 2]\nzip: [tau, h]", 2, "'h'", "The axes are tau")]
    [InlineData("tau: [1, 2]\nzip: [tau, tau]", 2, "twice")]
    [InlineData("tau: [1, 2]\nexclude: [{tau: 3}]", 2, "'3'", "1, 2")]
    [InlineData("tau: [1, 2]\nexclude: [{tau: [1, 2]}]", 2, "no scenario")]
    [InlineData("tau: [1, 2]\nsample: {points: 4}", 2, "nothing to draw")]
    [InlineData("tau: {from: 1, to: 2}\nsample: {method: sobol}", 2, "sample.points is missing")]
    public void Bad_sweeps(string text, int? line, params string[] fragments) => Expect(text, line, fragments);

    [Theory]
    [InlineData("problem: cauchy\nprojector: admissible", 2, "'admissible'", "'cauchy'")]
    [InlineData("problem: heat\nprojector: mean\nconstraint: natural", 3, "constraint 'natural'", "'heat'")]
    [InlineData("rule: oracle\nmethod: dual-gradient", 2, "'dual-gradient'", "'oracle'")]
    [InlineData("problem: cauchy\nnoise: {model: split}", 2, "'split'", "'cauchy'")]
    [InlineData("problem: cauchy\ndomain: {observed: bottom+right+top+left}", 2, "whole")]
    [InlineData("problem: cauchy\ndomain: {mesh: mesh.msh, observed: 1+2+3+4}", 2, "whole")]
    [InlineData("rule: fixed", 1, "needs epsilon")]
    [InlineData("noise:\n  level: 1%\n  delta: 1", 3, "noise.level and noise.delta")]
    [InlineData(Load.Measured + "  delta: 1\n  sigma: 1", 5, "data.delta and data.sigma")]
    [InlineData(Load.Measured + "  delta: 1\nrule: oracle", 5, "exact solution")]
    [InlineData(Load.Measured + "  delta: 1\nnoise: {replicates: 5}", 5, "noise.replicates", "data")]
    [InlineData(Load.Measured + "formulation: mixed", 3, "delta")]
    [InlineData("domain:\n  mesh: mesh.msh\n  observed: 77", 3, "mesh.msh", "77")]
    [InlineData("domain:\n  mesh: mesh.msh\n  observed: 1\n  h: 0.1", 4, "domain.h has no effect")]
    [InlineData("time: {end: 1}", 1, "time.end has no effect", "problem: heat")]
    [InlineData("epsilon: 1", 1, "epsilon has no effect", "rule: fixed")]
    [InlineData("flux: x", 1, "flux has no effect", "cauchy")]
    [InlineData("noise: {length: 1}", 1, "noise.length has no effect", "correlated")]
    [InlineData("name: a\nsolution: x*t", 2, "uses t", "steady")]
    [InlineData("solution: log(x)", 1, "not finite at x = 0")]
    [InlineData("source: 1/(y - 1/3)", 1, "not finite", "y = 0.333333")]
    [InlineData("problem: heat\nsolution: exp(-x^2/t)/sqrt(t)", 2, "not finite", "t = 0")]
    [InlineData("domain: {mesh: mesh.msh, observed: 1}\nsolution: sqrt(0.9 - x)", 2, "not finite")]
    [InlineData("solution: exp(500*x)", 1, "Scale it down")]
    [InlineData("domain: {mesh: mesh.msh, observed: 1}\nprojector: admissible\nmodes: 200", 3, "modes is 200", "unobserved")]
    [InlineData("domain: {shape: disk, h: 1/4}\nprojector: natural\nmodes: 150", 3, "modes is 150", "finer mesh")]
    public void Settings_with_no_meaning(string text, int? line, params string[] fragments) => Expect(text, line, fragments);

    [Theory]
    [InlineData("name: a\ndomain: {h: [1/10, 1e-5]}", 2, "'1e-5'", "nodes", "2,000,000")]
    [InlineData("domain: {h: 1e-99}", 1, "nodes", "2,000,000")]
    [InlineData("problem: heat\ndomain: {h: 1/100}\ntime: {steps: 1000}", 3, "space-time unknowns", "5,000,000")]
    [InlineData("problem: heat\ndomain: {h: 1/6}\ntime: {steps: 20001}", 3, "20,001 time steps", "formulation: inputs")]
    [InlineData("problem: heat\ndomain: {h: 1/100}\ntime: {steps: 100}", 3, "a factorisation is 1,000,000", "curve: {from: auto}")]
    [InlineData("problem: heat\ndomain: {h: 1/400}\ntime: {steps: 6}\ncurve: {from: auto}", 3, "1,000,000", "fewer than 8 steps")]
    [InlineData("problem: heat\ndomain: {h: 1/100}\ntime: {steps: 100}\nsmoothness: 0.1", 3, "1,000,000", "smoothness")]
    [InlineData(
        "problem: heat\ndomain: {box: {x: 1, y: 1}, h: 1/60, sensors: [{x: 0.5, y: 0.5}]}\ntime: {steps: 200}\nprior: 1",
        3, "may take 2 GB", "formulation: inputs")]
    [InlineData("tau: [1, 2]\nnoise: {seed: {from: 1, to: 500001}}", 2, "1,000,002 scenarios", "1,000,000")]
    [InlineData("tau: {from: 1, to: 2, step: 1e-90}", 1, "1e90 scenarios")]
    [InlineData("tau: {from: 1, to: 2, points: 1e12}", 1, "1,000,000")]
    [InlineData("tau: [1, 2]\nnoise: {replicates: 6e7}", 2, "120,000,000 realisations", "100,000,000")]
    [InlineData("noise: {replicates: 99999999999}", 1, "100,000,000")]
    [InlineData("curve: {from: 1e-30}", 1, "at least 1e-20")]
    [InlineData("problem: heat\ntime: {steps: 1}", 2, "at least 2")]
    [InlineData("curve: {points: 1025}", 1, "1,024")]
    public void Past_a_limit(string text, int? line, params string[] fragments) => Expect(text, line, fragments);

    [Fact]
    public void Deep_nesting_long_names_and_large_texts_are_refused()
    {
        Expect("tau: " + new string('[', 100_000), 1, "nested");
        Expect(string.Concat(Enumerable.Repeat("- ", 100_000)), 1, "nested");
        Expect("name: " + new string('n', StudyLimits.NameLength + 1), 1, "limit is 200");
        Expect(new string('#', StudyLimits.StudyFileBytes + 1), null, "8 MiB");
    }

    [Fact]
    public void An_alias_bomb_is_refused_before_it_is_expanded()
    {
        var levels = Enumerable.Range(1, 30)
            .Select(level => $"a{level}: &a{level} [{string.Join(", ", Enumerable.Repeat($"*a{level - 1}", 9))}]");

        Expect("a0: &a0 x\n" + string.Join('\n', levels), 8, "aliases", "limit");
    }

    private static void Expect(string text, int? line, params string[] fragments)
    {
        var error = Load.Error(text);
        Assert.All(fragments, fragment => Assert.Contains(fragment, error.Message));
        Assert.Equal((Load.FileName, line), (error.File, error.Line));
    }
}
