using System.Text.Json;

namespace Morozov.EndToEnd.Tests;

/// <summary>A case of tests/reference for each problem, through `run` and `export`. The tests of studies solve them all.</summary>
[Collection(nameof(RunningServer))]
public class ReferenceCaseTests(RunningServer server)
{
    public static TheoryData<string> Cases =>
    [
        .. Directory.GetDirectories(Repository.PathTo("tests", "reference")).Select(Path.GetFileName).OfType<string>().Order()
            .DistinctBy(name => name.Split('-')[0]),
    ];

    [Theory]
    [MemberData(nameof(Cases))]
    public async Task The_export_matches_the_reference(string name)
    {
        await using var workspace = server.CreateNeighbour();
        (await workspace.RunAsync("run", Repository.PathTo("tests", "reference", name, "study.yaml"), "--server", server.Url)).Succeeded();

        var row = Assert.Single((await workspace.RunAsync("export", name, "--format", "json")).Rows());

        using var expected =
            JsonDocument.Parse(await File.ReadAllTextAsync(Repository.PathTo("tests", "reference", name, "expected.json")));
        foreach (var column in expected.RootElement.EnumerateObject())
            AssertMatches(column.Name, column.Value, row.GetProperty(column.Name));
    }

    private static void AssertMatches(string column, JsonElement expected, JsonElement actual)
    {
        Assert.True(expected.ValueKind == actual.ValueKind, $"{column} is {actual}, not {expected}.");
        if (expected.ValueKind == JsonValueKind.Array)
        {
            Assert.Equal(expected.GetArrayLength(), actual.GetArrayLength());
            foreach (var (one, other) in expected.EnumerateArray().Zip(actual.EnumerateArray()))
                AssertMatches(column, one, other);
        }
        else if (expected.ValueKind == JsonValueKind.Number)
        {
            var tolerance = column == "epsilon" ? 1e-4 : 1e-5;
            Assert.True(Math.Abs((actual.GetDouble() / expected.GetDouble()) - 1) <= tolerance, $"{column} is {actual}, not {expected}.");
        }
        else
        {
            Assert.Equal(expected.GetString(), actual.GetString());
        }
    }
}
