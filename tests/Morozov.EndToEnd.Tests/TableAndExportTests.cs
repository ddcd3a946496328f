using System.Diagnostics;
using System.Text.Json;
using Parquet.Serialization;
using static Morozov.EndToEnd.Tests.ReportedStudies;

namespace Morozov.EndToEnd.Tests;

[Collection(nameof(ReportedStudies))]
public class TableAndExportTests(ReportedStudies studies)
{
    [Fact]
    public async Task A_table_holds_the_statistics_of_the_exported_realisations()
    {
        const double StudentOfFour = 2.7764451052;
        var records = (await studies.RunAsync("export", Sweep, "--format", "json", "--where", "shape=disk", "--where", "noise_level=10%"))
            .Rows();
        var errors = records.Select(record => record.GetProperty("error_h1_rel").GetDouble()).ToList();
        var mean = errors.Average();
        var deviation = Math.Sqrt(errors.Sum(error => (error - mean) * (error - mean)) / 4);

        var table = CsvFile.Parse(await File.ReadAllTextAsync(await studies.WriteAsync("table.csv", "table", Sweep)));

        var row = table.Single(row => row["shape"] == "disk" && row["noise_level"] == "0.1");
        Assert.Equal(mean, row.Number("error_h1_rel_mean"), tolerance: 1e-12);
        Assert.Equal(deviation, row.Number("error_h1_rel_sd"), tolerance: 1e-12);
        Assert.Equal(mean + (StudentOfFour * deviation / Math.Sqrt(5)), row.Number("error_h1_rel_ci_high"), tolerance: 1e-9);
        Assert.All(
            table.Where(row => row["noise_level"] == "1000"),
            row => Assert.Equal(("5", ""), (row["noise_dominates"], row["error_h1_rel_mean"])));
    }

    [Fact]
    public async Task Pooled_axes_count_the_unsolved_and_average_only_the_rest()
    {
        var text = (await studies.RunAsync("table", Sweep, "--by", "shape", "--columns", "epsilon")).Succeeded().Output;

        Assert.StartsWith($"{Sweep}: 6 scenarios × 5 replicates", text);
        Assert.Matches(@"shape +solved +noise-dominates +mean +sd +95% interval", text);
        Assert.Matches(@"(?m)^exterior +10 +5 ", text);
    }

    [Fact]
    public async Task Json_csv_and_parquet_hold_the_same_numbers()
    {
        var paths = await Task.WhenAll(
            new[] { "all.json", "all.csv", "all.parquet" }.Select(file => studies.WriteAsync(file, "export", Sweep)));

        var json = JsonSerializer.Deserialize<JsonElement[]>(await File.ReadAllTextAsync(paths[0]))!;
        var csv = CsvFile.Parse(await File.ReadAllTextAsync(paths[1]));
        await using var file = File.OpenRead(paths[2]);
        var parquet = (await ParquetSerializer.DeserializeUntypedAsync(file)).Data;
        var epsilons = json.Select(record => record.GetProperty("epsilon").Deserialize<double?>()).ToList();
        Assert.Equal((30, 10), (epsilons.Count, epsilons.Count(epsilon => epsilon is null)));
        Assert.Equal(epsilons, csv.Select(row => row["epsilon"] == "" ? (double?)null : row.Number("epsilon")));
        Assert.Equal(epsilons, parquet.Select(row => row.TryGetValue("epsilon", out var epsilon) ? (double?)epsilon : null));

        var curve = json[0].GetProperty("curve_discrepancy").Deserialize<double[]>()!;
        Assert.Equal(16, curve.Length);
        Assert.Equal(curve, JsonSerializer.Deserialize<double[]>(csv[0]["curve_discrepancy"]));
        Assert.Equal(curve, (List<double>)parquet[0]["curve_discrepancy"]);
        Assert.Equal((Sweep, $"'{Sweep}"), (json[0].GetProperty("study").GetString(), csv[0]["study"]));
    }

    [Fact]
    public async Task A_query_prints_its_rows()
    {
        var result = await studies.RunAsync("query", "SELECT status, count(*) AS n FROM results GROUP BY 1 ORDER BY 2", "--format", "csv");

        Assert.Equal("status,n\nnoise-dominates,10\nsolved,21\n", result.Succeeded().Output);
    }

    [Fact]
    public async Task A_query_that_fails_after_many_rows_leaves_the_earlier_file()
    {
        var file = studies.Workspace.Write("kept.csv", "earlier");

        var result = await studies.RunAsync("query", "SELECT 1.0 / (50000 - n) FROM generate_series(1, 50000) AS n", "--out", file);

        result.Refused("division by zero");
        Assert.Equal("earlier", await File.ReadAllTextAsync(studies.Workspace.PathTo(file)));
        Assert.Empty(Directory.GetFiles(studies.Workspace.Folder, "*.tmp"));
    }

    [Fact]
    public async Task A_closed_pipe_ends_an_endless_query_quietly()
    {
        const string Script =
            """{ dotnet "$0" query "SELECT generate_series(1, 1e15) AS n" --format csv; echo "exit $?" >&2; } | head -n 2""";
        var start = new ProcessStartInfo(
            "/bin/sh", ["-c", Script, MorozovProcess.Assembly])
        { RedirectStandardOutput = true, RedirectStandardError = true };
        foreach (var (name, value) in studies.Workspace.Variables)
            start.Environment[name] = value;

        using var shell = Process.Start(start)!;

        Assert.Equal(
            ["n\n1\n", "exit 0\n"], await Task.WhenAll(shell.StandardOutput.ReadToEndAsync(), shell.StandardError.ReadToEndAsync()));
    }

    [Theory]
    [InlineData("table heat --columns eror_h1", "eror_h1", "error_h1")]
    [InlineData("table heat --format xml", "xml", "latex")]
    [InlineData("export heat --out results.xlsx", "results.xlsx", ".parquet")]
    [InlineData("export heat --out missing/results.csv", "missing", "does not exist")]
    public async Task Bad_input_is_refused_with_its_remedy(string command, string cause, string remedy) =>
        (await studies.RunAsync(command.Split(' '))).Refused(cause, remedy);
}
