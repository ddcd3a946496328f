using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace Morozov.EndToEnd.Tests;

public class PaperTests
{
    private const string Means = """
        SELECT study, avg(error_h1_rel) AS mean, count(*) AS solved FROM results
        WHERE noise_scale = 'whole-domain' AND abs(h - 1.0 / 30) < 1e-12 AND status = 'solved'
          AND (study = 'paper-alpha' OR study = 'paper-admissible' AND projector = 'admissible')
        GROUP BY study, fraction, noise_level ORDER BY study DESC, fraction, noise_level
        """;

    [Fact]
    public async Task The_report_reproduces_the_printed_tables_and_has_every_figure()
    {
        await using var workspace = await Workspace.CreateAsync();

        var run = (await workspace.RunAsync("paper")).Succeeded();

        var rows = (await workspace.RunAsync("query", Means, "--format", "json")).Rows();
        var means = Array.ConvertAll(rows, row => row.GetProperty("mean").GetDouble());
        Assert.Equal(Enumerable.Repeat(100, 7), rows.Select(row => row.GetProperty("solved").GetInt32()));
        Assert.Equal([0.55, 0.52, 0.46, 0.3909], means[..4], (printed, ours) => Math.Abs(printed - ours) <= 0.03);
        Assert.Equal([0.2892, 0.3929, 0.5250], means[4..], (printed, ours) => Math.Abs(printed - ours) <= 0.04);

        var folder = workspace.PathTo("paper-report");
        var html = await File.ReadAllTextAsync(Path.Combine(folder, "index.html"));
        Assert.Contains(Path.Combine("paper-report", "index.html"), run.Output);
        Assert.All(Enumerable.Range(1, 16), figure => Assert.Contains($"<figure id=\"fig-{figure:00}\">", html));
        Assert.All(["dual-methods", "cauchy-field", "heat-field"], name => Assert.Contains($"<figure id=\"{name}\">", html));
        Assert.DoesNotMatch(@"NaN|<script|<link|\bsrc=|url\(|exact − u|−100%", html);
        Assert.Equal(
            ["findings", "studies"],
            Regex.Matches(html, "<h2 id=\"(\\w+)\">.*\n(?!<p class=\"finding\">)").Select(section => section.Groups[1].Value));
        Assert.Contains($"error falls from {means[0]:F2} to {means[3]:F2} under", html);
        Assert.All(
            Regex.Matches(html, "href=\"([^#\"]+)\""),
            link => Assert.True(File.Exists(Path.Combine(folder, link.Groups[1].Value)), link.Value));
        Assert.All(
            Directory.GetFiles(Path.Combine(folder, "figures"), "*.svg"),
            path => Assert.Equal("svg", XDocument.Load(path).Root?.Name.LocalName));

        var compared = CsvFile.Parse(await File.ReadAllTextAsync(Path.Combine(folder, "tables", "comparison.csv")))
            .Where(row => row["figure"] is "12" or "14" && row["column"] == "error_h1_rel" && row["noise_scale"] == "whole-domain");
        Assert.Equal(means, compared.Select(row => row.Number("mean")), (stored, reported) => Math.Abs(stored - reported) < 1e-12);
        Assert.All(means, mean => Assert.Contains($"{mean:F3} <small>", html));

        var ours = CsvFile.Parse(await File.ReadAllTextAsync(Path.Combine(folder, "tables", "ours-errors.csv")));
        var observed = ours.Where(row => row["noise_scale"] == "observed").ToList();
        Assert.Equal([0.23, 0.25], observed.Select(row => row.Number("morozov")), (stated, found) => Math.Abs(stated - found) < 0.015);
        Assert.Equal(
            [0.10, 0.11], observed.Select(row => row.Number("smooth_morozov")), (stated, found) => Math.Abs(stated - found) < 0.015);

        var dual = CsvFile.Parse(await File.ReadAllTextAsync(Path.Combine(folder, "tables", "dual-methods.csv")));
        Assert.Equal(8, dual.Count);
        Assert.All(dual, row => Assert.InRange(row.Number("epsilon_difference"), 0, 1e-4));
    }
}
