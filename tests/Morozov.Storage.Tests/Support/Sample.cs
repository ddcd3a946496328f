using System.Globalization;
using Morozov.Studies;
using Morozov.Studies.Scenarios;

namespace Morozov.Storage.Tests.Support;

/// <summary>Studies built by hand, so that these tests do not depend on the study file or the solver.</summary>
internal static class Sample
{
    private const string Method = """
        "projector":"none","rule":"morozov","tau":1,"method":"auto","curve":{"from":0.01,"to":1,"points":3}
        """;

    public static Scenario Scenario(double fraction, double level) => ScenarioIdentity.FromJson(FormattableString.Invariant($$"""
        {"problem":"laplace","domain":{"shape":"five-disks","fraction":{{fraction}},"h":{{1.0 / 30}}},"solution":"cubic",
         "noise":{"level":{{level}},"scale":"observed","model":"uniform","seed":1},{{Method}}}
        """));

    public static Scenario Measured(InputFile mesh, InputFile data) => ScenarioIdentity.FromJson($$"""
        {"problem":"laplace","domain":{"mesh":"{{mesh.Hash}}"},"data":{"file":"{{data.Hash}}"},{{Method}}}
        """);

    /// <summary>The product of fractions 1/n and noise levels in per cent, the levels running fastest.</summary>
    public static Study Study(string name, int[] denominators, double[] percents, int replicates)
    {
        var points =
            from denominator in denominators
            from percent in percents
            let fraction = new AxisValue($"1/{denominator}", 1.0 / denominator)
            let level = new AxisValue(percent.ToString(CultureInfo.InvariantCulture) + "%", percent / 100)
            select new StudyPoint(Scenario(fraction.Number!.Value, level.Number!.Value), [fraction, level], 1000, 1 << 20);
        StudyAxis[] axes = [new("fraction", "domain.fraction", true), new("noise_level", "noise.level", true)];
        return new Study(name, $"name: {name}", axes, [.. points], replicates, [], []);
    }
}
