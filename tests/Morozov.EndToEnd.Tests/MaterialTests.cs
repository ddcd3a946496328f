using System.Text.Json;
using System.Xml.Linq;

namespace Morozov.EndToEnd.Tests;

[Collection(nameof(RunningServer))]
public class MaterialTests(RunningServer server)
{
    /// <summary>The face starts at the ambient value, where there is no h. One scenario states what the other seeks.</summary>
    private const string Slab = """
        name: slab
        problem: heat
        domain: {layers: [{name: a, thickness: 1}, {name: b, thickness: 1}], h: 0.25, sensors: [{x: 0.5}, {x: 1.5}]}
        equation: {conductivity: {a: {table: k.csv}, b: 2 ± 2%}}
        contact: {joint: {between: [a, b], conductance: [4, about 1]}}
        boundary: {left: {flux: 10}, right: {transfer: about 3, ambient: 0}}
        time: {end: 4, steps: 20, initial: 0}
        noise: {sigma: 0.01}
        probes: {h: {transfer: right, ambient: 0}, face: {mean: right}}
        """;

    [Fact]
    public async Task Numbers_have_one_value_beside_probes_in_time_in_every_command()
    {
        await using var workspace = server.CreateNeighbour();
        workspace.Write("k.csv", "u,k\n-1,1\n50,2\n");
        string[] sought = ["--where", "joint_conductance=about 1"];

        var run = (await workspace.RunAsync("run", workspace.Write("slab.yaml", Slab), "--server", server.Url)).Succeeded();
        var results = await Task.WhenAll(
            workspace.RunAsync(["probes", "slab", "--format", "json", "--server", server.Url, .. sought]),
            workspace.RunAsync(
                "query", "SELECT probe, count(*) AS n, count(time) AS t FROM probes WHERE study = 'slab' GROUP BY 1 ORDER BY 1",
                "--format", "csv"),
            workspace.RunAsync(["probes", "slab", "--against", "face", "--format", "svg", .. sought]),
            workspace.RunAsync(["field", "slab", "--format", "csv", .. sought]),
            workspace.RunAsync("report", "slab", "--out", "report.html"),
            workspace.RunAsync("probes", "slab", "--probe", "h", "--against", "right_transfer"));

        Assert.Matches(@"\nabout 1 +joint_conductance +(0\.99|1\.00)\d* +± [.\d]+ .* right_transfer -?[01]\.\d{3} ", run.Output);
        var rows = results[0].Rows().ToLookup(row => row.GetProperty("probe").GetString());
        var number = Assert.Single(rows["right_transfer"]);
        Assert.Equal((JsonValueKind.Null, 3), (number.GetProperty("time").ValueKind, number.GetProperty("exact").GetDouble()));
        Assert.Equal(JsonValueKind.Null, rows["h"].First().GetProperty("value").ValueKind);
        Assert.Equal(3, rows["h"].Last().GetProperty("value").GetDouble(), 0.05);
        Assert.Equal("probe,n,t\nface,42,42\nh,42,42\njoint_conductance,1,0\nright_transfer,2,0\n", results[1].Succeeded().Output);
        Assert.Contains("h", XDocument.Parse(results[2].Succeeded().Output).Descendants().Select(node => node.Value));
        Assert.DoesNotContain("stored", results[3].Succeeded().Error);
        Assert.Equal(2, CsvFile.Parse(results[3].Output).Where(node => node["x"] == "1").TakeLast(2).DistinctBy(node => node["u"]).Count());
        results[4].Succeeded();
        var report = await File.ReadAllTextAsync(workspace.PathTo("report.html"));
        Assert.Contains("most correlated with", report);
        Assert.DoesNotContain("could not be drawn", report);
        results[5].Refused("one value");
    }

    [Fact]
    public async Task A_part_with_no_solution_does_not_converge_and_says_why()
    {
        await using var workspace = server.CreateNeighbour();
        workspace.Write("a.csv", "A\n900\n");

        // The right side can lose 5 W/m² at most.
        var run = await workspace.RunAsync("run", "--server", server.Url, workspace.Write("runaway.yaml", """
            domain: {box: {x: 0.01}, sensors: [{name: A, x: 0.01}]}
            equation: {conductivity: about 5}
            boundary: {left: {flux: 1e4}, right: {transfer: 10/(1 + u^2), ambient: 0}}
            data: {file: a.csv, sigma: 0.1}
            """));
        var results = await Task.WhenAll(
            workspace.RunAsync("export", "runaway", "--format", "json"), workspace.RunAsync("probes", "runaway", "--format", "json"));

        Assert.Contains("not-converged", run.Output);
        Assert.Contains("Newton's method", Assert.Single(results[0].Rows()).GetProperty("message").GetString());
        var number = Assert.Single(results[1].Rows());
        Assert.Equal(
            ("not-converged", JsonValueKind.Null), (number.GetProperty("status").GetString(), number.GetProperty("value").ValueKind));
    }
}
