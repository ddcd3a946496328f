using System.Globalization;
using System.Xml.Linq;
using static Morozov.EndToEnd.Tests.ReportedStudies;

namespace Morozov.EndToEnd.Tests;

[Collection(nameof(ReportedStudies))]
public class FigureTests(ReportedStudies studies)
{
    private static readonly string[] Choice = ["--where", "shape=exterior", "--where", "noise_level=10%"];

    [Fact]
    public async Task A_plain_plot_is_the_error_against_the_numeric_axis()
    {
        var plot = (await studies.RunAsync("plot", Sweep)).Succeeded();

        Assert.Superset(
            new HashSet<string> { Sweep, "noise level", "2%", "10%", "shape = disk", "shape = exterior" }, Labels(plot.Output));
        Assert.Contains("10 unsolved", plot.Error);
    }

    [Fact]
    public async Task The_discrepancy_plot_gives_the_stored_numbers_of_its_realisation()
    {
        var record = Assert.Single(
            (await studies.RunAsync(["export", Sweep, "--format", "json", "--where", "replicate=3", .. Choice])).Rows());

        var plot = await studies.RunAsync(
            "plot", Sweep, "--scenario", record.GetProperty("scenario").GetString()![..8], "--replicate", "3");

        var labels = Labels(plot.Succeeded().Output);
        foreach (var (symbol, column) in new[] { ("δ", "delta"), ("‖g‖", "data_norm"), ("‖g⊥‖", "perp_norm"), ("chosen ε", "epsilon") })
        {
            var shown = labels.Single(label => label.StartsWith($"{symbol} = ", StringComparison.Ordinal)).Split(" = ")[1];
            Assert.Equal(1, Parse(shown.Replace("×10−", "e-")) / record.GetProperty(column).GetDouble(), tolerance: 0.005);
        }
    }

    [Fact]
    public async Task A_field_has_the_stored_integral_of_its_realisation()
    {
        var record = Assert.Single(
            (await studies.RunAsync(["export", Sweep, "--format", "json", "--where", "replicate=2", .. Choice])).Rows());

        var grid = Arrays(await studies.WriteAsync("u.vtu", ["field", Sweep, "--replicate", "2", .. Choice]));

        var points = grid["Points"].Chunk(3).ToArray();
        var integral = grid["connectivity"].Select(node => (int)node)
            .Chunk(3).Where((_, triangle) => grid["omega"][triangle] == 1).Sum(corners =>
        {
            var (a, b, c) = (points[corners[0]], points[corners[1]], points[corners[2]]);
            return (((b[0] - a[0]) * (c[1] - a[1])) - ((c[0] - a[0]) * (b[1] - a[1]))) / 2 * corners.Average(node => grid["u"][node]);
        });
        Assert.Equal(record.GetProperty("integral_solution").GetDouble(), integral, tolerance: 1e-7);
        Assert.All(points.Index(), node => Assert.Equal(
            grid["u"][node.Index] + node.Item[0] - (2 * node.Item[1]), grid["error"][node.Index], tolerance: 1e-12));
    }

    [Fact]
    public async Task A_plain_field_passes_over_scenarios_that_were_not_solved()
    {
        var field = (await studies.RunAsync("field", Sweep)).Succeeded();

        Assert.Contains("shape = disk, noise_level = 2%, replicate 0", Labels(field.Output));
        Assert.Contains("--where", field.Error);
    }

    [Fact]
    public async Task A_heat_field_has_every_time_in_csv_vtu_and_pvd()
    {
        var paths = await Task.WhenAll(
            new[] { "heat.csv", "heat.vtu", "heat.pvd" }.Select(file => studies.WriteAsync(file, "field", Heat)));

        var rows = CsvFile.Parse(await File.ReadAllTextAsync(paths[0]));
        Assert.All(rows, row => Assert.Equal(Math.Pow(row.Number("x"), 2) + (2 * row.Number("t")), row.Number("exact"), tolerance: 1e-12));
        var late = rows.Where(row => row["t"] == "0.75").Select(row => row.Number("u")).ToList();
        Assert.Equal([0, 0.25, 0.5, 0.75, 1], Arrays(paths[1])["times"]);
        Assert.Equal(late, Arrays(paths[1])["u_03"]);
        var step = XDocument.Load(paths[2]).Descendants("DataSet").Single(set => (double?)set.Attribute("timestep") == 0.75);
        Assert.Equal(late, Arrays(studies.Workspace.PathTo(step.Attribute("file")!.Value))["u"]);
    }

    [Fact]
    public async Task Fields_are_drawn_as_svg_and_png()
    {
        var labels = Labels((await studies.RunAsync("field", Heat, "--time", "0.8")).Succeeded().Output);
        var png = await File.ReadAllBytesAsync(await studies.WriteAsync("heat.png", "field", Heat));

        Assert.Superset(new HashSet<string> { "observed set ω", "reconstruction u", "u − exact" }, labels);
        Assert.Contains(labels, label => label.StartsWith("t = 0.75, ε = ", StringComparison.Ordinal));
        Assert.Equal("PNG"u8.ToArray(), png[1..4]);
    }

    [Theory]
    [InlineData("plot heat --kind sweep", "no axis", "--kind discrepancy")]
    [InlineData("plot heat --replicate 1", "replicate 1", "0 to 0")]
    [InlineData("field heat --time 2", "2", "0 to 1")]
    [InlineData("field heat --where h=0.5", "h=0.5", "morozov table")]
    public async Task Bad_input_is_refused_with_its_remedy(string command, string cause, string remedy) =>
        (await studies.RunAsync(command.Split(' '))).Refused(cause, remedy);

    private static double Parse(string number) => double.Parse(number, CultureInfo.InvariantCulture);

    private static HashSet<string> Labels(string svg) =>
        [.. XDocument.Parse(svg).Descendants().Where(element => element.Name.LocalName == "text").Select(element => element.Value)];

    private static Dictionary<string, double[]> Arrays(string path) => XDocument.Load(path).Descendants("DataArray").ToDictionary(
        array => array.Attribute("Name")!.Value,
        array => Array.ConvertAll(array.Value.Split([' ', '\n'], StringSplitOptions.RemoveEmptyEntries), Parse));
}
