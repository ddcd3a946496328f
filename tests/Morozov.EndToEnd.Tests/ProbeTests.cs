using System.Globalization;
using System.Xml.Linq;

namespace Morozov.EndToEnd.Tests;

[Collection(nameof(RunningServer))]
public class ProbeTests(RunningServer server)
{
    [Fact]
    public async Task A_measured_wall_gives_its_flux_frame_by_frame_and_names_the_sensor_that_is_off()
    {
        await using var workspace = server.CreateNeighbour();
        workspace.Write("wall.csv", ProbedStudies.WallReadings);

        var run = (await workspace.RunAsync("run", workspace.Write("wall.yaml", ProbedStudies.Wall), "--server", server.Url)).Succeeded();
        var results = await Task.WhenAll(
            workspace.RunAsync("probes", "wall", "--format", "csv"),
            workspace.RunAsync("probes", "wall", "--frame", "noon", "--probe", ProbedStudies.Face, "--format", "json"),
            workspace.RunAsync("probes", "wall", "--format", "svg"),
            workspace.RunAsync("plot", "wall", "--kind", "l-curve", "--frame", "noon"),
            workspace.RunAsync("probes", "wall", "--frame", "night"));

        Assert.Contains("1 scenario × 3 frames", run.Output);
        Assert.DoesNotMatch("error|interval", run.Output);
        Assert.Matches(@"\ndelta +(19\.9|20)[.\d]* +± ", run.Output);
        Assert.Matches("warning: frame evening: .*'s7'", run.Error);

        var rows = CsvFile.Parse(results[0].Succeeded().Output);
        Assert.Equal(["'" + ProbedStudies.Face, "delta"], rows.Select(row => row["probe"]).Distinct());
        var fluxes = rows.Where(row => row["probe"] == "delta").Select(row => double.Parse(row["value"], CultureInfo.InvariantCulture));
        Assert.Equal([10, 20, 30], fluxes, (exact, found) => Math.Abs((found / exact) - 1) < 0.02);
        Assert.Equal(320, Assert.Single(results[1].Rows()).GetProperty("value").GetDouble(), tolerance: 0.05);
        Assert.Superset(new HashSet<string> { ProbedStudies.Face, "noon", "value ± 2 sd", "has a warning" }, Labels(results[2]));
        Assert.Contains("frame noon", Labels(results[3]));
        Assert.Contains(Labels(results[3]), label => label.StartsWith("leave-one-out: ε = ", StringComparison.Ordinal));
        results[4].Refused("'night'", "morning, noon, evening");
    }

    private static HashSet<string> Labels(CommandResult plot) =>
        [.. XDocument.Parse(plot.Succeeded().Output).Descendants().Where(node => node.Name.LocalName == "text").Select(node => node.Value)];
}
