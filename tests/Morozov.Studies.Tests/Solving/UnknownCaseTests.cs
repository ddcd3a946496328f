using System.Text.Json;
using Morozov.Numerics.Regularisation;

namespace Morozov.Studies.Tests.Solving;

/// <summary>The cases' values come from an independent dense implementation, and their truths from a finer grid.</summary>
public class UnknownCaseTests
{
    public static TheoryData<string> Cases(bool isStated) =>
    [
        .. from folder in (string[])["unknowns", "nonlinear"]
           from name in Directory.GetDirectories(Repository.PathTo("tests", folder)).Select(Path.GetFileName)
           where name.StartsWith("stated-", StringComparison.Ordinal) == isStated
           select $"{folder}/{name}",
    ];

    [Theory]
    [MemberData(nameof(Cases), true)]
    public void A_stated_prior_gives_the_reference_values_and_deviations(string name)
    {
        var block = StudyLoader.Load(PathTo(name, "study.yaml")).Blocks().Single();

        Assert.Equal(Expected(name).Select(probe => probe.Name), block.Probes.Select(probe => probe.Name));
        Assert.All(Expected(name), expected =>
        {
            var (probe, values, deviations) = (block.Probe(expected.Name), Numbers(expected, "value"), Numbers(expected, "sd"));
            Assert.Equal(values.Length, probe.Values.Length);
            Assert.All(deviations.Index(), level =>
            {
                // A known start has no deviation, and is met to rounding.
                var allowed = (0.05 * level.Item) + (1e-9 * Math.Abs(values[level.Index]));
                Assert.Equal(values[level.Index], probe.Values[level.Index], allowed);
                Assert.Equal(level.Item, probe.Deviations[level.Index], allowed);
            });
        });
    }

    [Theory]
    [MemberData(nameof(Cases), false)]
    public void A_found_prior_gives_small_errors_and_bands_that_hold_the_truth(string name)
    {
        var blocks = StudyLoader.Load(PathTo(name, "study.yaml")).Blocks();

        Assert.All(blocks.SelectMany(block => block.Outcomes), outcome => Assert.Equal(SolveStatus.Solved, outcome.Status));
        List<(double Error, double Sd)> all = [];
        foreach (var expected in Expected(name))
        {
            var truth = Numbers(expected, "truth");
            var found = blocks.Select(block => block.Probe(expected.Name))
                .SelectMany(probe => probe.Values.Select((value, i) => (Error: value - truth[i % truth.Length], Sd: probe.Deviations[i])))
                .ToList();
            Assert.InRange(found.Select(one => one.Error).RootMeanSquare(), 0, expected.Value.GetProperty("error").GetDouble());
            Assert.InRange(found.Select(one => one.Sd).RootMeanSquare(), 0, expected.Value.GetProperty("sd").GetDouble());
            all.AddRange(found);
        }

        var (width, share) = all.Count < 50 ? (3.5, 1.0) : (2.0, 0.85);
        Assert.InRange(all.Average(one => Math.Abs(one.Error) <= width * one.Sd ? 1 : 0), share, 1);
    }

    private static string PathTo(string name, string file) => Repository.PathTo("tests", name, file);

    private static List<JsonProperty> Expected(string name) =>
        [.. JsonElement.Parse(File.ReadAllText(PathTo(name, "expected.json"))).EnumerateObject()];

    private static double[] Numbers(JsonProperty probe, string key) => probe.Value.GetProperty(key).Deserialize<double[]>()!;
}
