using System.Text.Json;
using Morozov.Studies;

namespace Morozov.Web.Tests;

/// <summary>Studies for the tests, most of which finish in a moment.</summary>
internal static class Samples
{
    public const string AwkwardName = """=<img src=x onerror="alert(1)"> 'q' & a/b 100% δ""";

    public const string Wall = """
        name: wall
        problem: heat
        domain: {box: {x: 10}, unit: mm, h: 1, sensors: [{name: <img>, x: 4}]}
        equation: {conductivity: 13.5, capacity: 3.8e6}
        boundary: {right: {flux: 0}}
        time: {end: 60, steps: 20, initial: 300}
        truth: {boundary: {left: {flux: 2000 * t}}}
        noise: {sigma: 0.1}
        prior: mean
        """;

    public const string Block = """
        name: block
        problem: cauchy
        domain: {box: {x: 4, y: 3, z: 2}, h: 1, observed: back}
        solution: x - 2 * y + 3 * z
        noise: {level: 1%}
        """;

    /// <summary>Four scenarios on two axes, with five replicates each.</summary>
    public static string Grid(string name = "grid", int seed = 1) => $$"""
        name: {{JsonSerializer.Serialize(name)}}
        domain: {shape: disk, fraction: [1/5, 2/5], h: 1/10}
        solution: cubic
        noise:
          level: [2%, 5%]
          seed: {{seed}}
          replicates: 5
        """;

    /// <summary>Runs for far longer than any test, so that it is sure to be caught running.</summary>
    public static string Endless(string name) => $$"""
        name: {{name}}
        domain: {shape: disk, h: 1/10}
        solution: exponential
        noise: {level: 3%, replicates: 50000000}
        """;

    public static Study Parse(string text) => StudyLoader.Parse(text, "study.yaml", []);

    public static string Reference(string file) => Repository.PathTo("tests", "reference", "laplace-disk", file);
}
