using System.Globalization;
using System.Xml.Linq;

namespace Morozov.EndToEnd.Tests;

[Collection(nameof(RunningServer))]
public class UnknownInputTests(RunningServer server)
{
    private const string Flux = "<b>&";

    [Fact]
    public async Task A_flux_comes_with_its_band_its_cause_and_its_notice_in_every_command()
    {
        await using var workspace = server.CreateNeighbour();
        workspace.Write("torch.csv", ProbedStudies.TorchReadings);

        var run = (await workspace.RunAsync("run", workspace.Write("torch.yaml", ProbedStudies.Torch), "--server", server.Url)).Succeeded();
        var results = await Task.WhenAll(
            workspace.RunAsync("probes", "torch", "--against", "face", "--server", server.Url),
            workspace.RunAsync("probes", "torch", "--against", "face", "--format", "json"),
            workspace.RunAsync("probes", "torch", "--against", "face", "--format", "svg"),
            workspace.RunAsync("field", "torch", "--time", "1", "--format", "csv"),
            workspace.RunAsync("report", "torch", "--out", "report.html"),
            workspace.RunAsync("probes", "torch", "--against", "back"));

        // The flux is the capacity times the rate of warming, so its band is, to first order, the capacity's 10%.
        Assert.Matches($@"\n{Flux} +(1\.9[89]|2\.0[012])\d* +± 0\.(19|20)\d* +capacity (9\d|100)%", run.Output);
        Assert.Matches("notice: Left out as wild: .*'tc'", run.Error);
        Assert.DoesNotContain("warning", run.Error + run.Output);
        Assert.Matches($@"^probe +time +face +± 2 sd +value +± 2 sd +chief cause\n.*\n{Flux} ", results[0].Succeeded().Output);
        Assert.Equal(41, results[1].Rows().Length);
        Assert.All(results[1].Rows(), row =>
        {
            double Of(string column) => row.GetProperty(column).GetDouble();
            Assert.Equal(0.5 + (2 * Of("time")), Of("against_value"), tolerance: 0.02);
            Assert.Equal(2, Of("value"), tolerance: 0.05);
        });
        var labels = XDocument.Parse(results[2].Succeeded().Output).Descendants().Select(node => node.Value).ToHashSet();
        Assert.Superset(new HashSet<string> { Flux, "face", "value ± 2 sd" }, labels);
        Assert.DoesNotContain("time t", labels);

        var face = Assert.Single(CsvFile.Parse(results[3].Succeeded().Output), node => node[$"flux_{Flux}"] != "");
        double Cell(string column) => double.Parse(face[column], CultureInfo.InvariantCulture);
        double[] found = [Cell("x"), Cell("u"), Cell($"flux_{Flux}"), Cell($"flux_{Flux}_sd")];
        Assert.Equal([0, 2.5, 2, 0.1], found, (exact, value) => Math.Abs(value - exact) < 0.02);

        results[4].Succeeded();
        var report = await File.ReadAllTextAsync(workspace.PathTo("report.html"));
        Assert.All(["Notice: Left out as wild", "chief cause", "flux, &lt;b&gt;&amp;"], text => Assert.Contains(text, report));
        Assert.DoesNotMatch("could not be drawn|<b>&|‖Au", report);
        results[5].Refused("'back'", "face");
    }

    [Fact]
    public async Task Two_formulations_share_a_table_and_each_curve_has_its_own_words()
    {
        await using var workspace = server.CreateNeighbour();
        var study = workspace.Write("both.yaml", $"{ProbedStudies.Strip.Replace("strip", "both")}\nformulation: [inputs, mixed]");

        var run = (await workspace.RunAsync("run", study, "--server", server.Url)).Succeeded();
        var results = await Task.WhenAll(
            workspace.RunAsync("plot", "both", "--kind", "discrepancy", "--where", "formulation=inputs"),
            workspace.RunAsync("plot", "both", "--kind", "discrepancy", "--where", "formulation=mixed"),
            workspace.RunAsync("plot", "both", "--kind", "error", "--where", "formulation=inputs"),
            workspace.RunAsync("field", "both", "--show", "unknowns", "--where", "formulation=mixed"),
            workspace.RunAsync("query", "SELECT unknown, kind FROM unknowns WHERE study = 'both'", "--format", "csv"));

        Assert.Matches(@"\ninputs +heat +(3\.9|4\.0)\d* +± [.\d]+ +(readings|mesh) \d+%.*\nmixed +heat +[.\d]+ +± [.\d]+ +– ", run.Output);
        Assert.All(["RMS misfit", "Morozov", "chosen ε"], label => Assert.Contains(label, results[0].Succeeded().Output));
        Assert.DoesNotMatch("RMS misfit|Morozov", results[1].Succeeded().Output);
        results[2].Refused("rule: oracle");
        results[3].Refused("formulation: inputs");
        Assert.Equal("unknown,kind\ntop,flux\n", results[4].Succeeded().Output);
    }
}
