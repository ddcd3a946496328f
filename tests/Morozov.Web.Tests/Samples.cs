using System.Text.Json;
using Morozov.Studies;

namespace Morozov.Web.Tests;

/// <summary>Studies for the tests, most of which finish in a moment.</summary>
internal static class Samples
{
    public const string AwkwardName = """=<img src=x onerror="alert(1)"> 'q' & a/b 100% δ""";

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
