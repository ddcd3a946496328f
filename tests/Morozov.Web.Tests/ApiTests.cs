using System.Globalization;
using System.Net;
using System.Text.Json;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using Morozov.Reports.Drawing;
using Morozov.Reports.Plots;
using Morozov.Reports.Tables;

namespace Morozov.Web.Tests;

[Collection(SharedServers.Name)]
public sealed class ApiTests(TestServer server) : IAsyncLifetime
{
    public Task InitializeAsync() => server.RunAsync(Samples.Grid());

    public Task DisposeAsync() => Task.CompletedTask;

    [Fact]
    public async Task Pages_hold_every_realisation_once()
    {
        var seen = new List<(string?, int)>();
        for (long? offset = 0; offset is not null;)
        {
            var page = await server.GetAsync($"api/studies/grid/results?limit=10&columns=scenario,replicate&offset={offset}");
            Assert.Equal(10, page.GetProperty("rows").GetArrayLength());
            seen.AddRange(
                page.GetProperty("rows").EnumerateArray().Select(row => (row.Text("scenario"), row.GetProperty("replicate").GetInt32())));
            offset = page.GetProperty("next_offset").Deserialize<long?>();
        }

        Assert.Equal((20, 20), (seen.Count, seen.Distinct().Count()));
    }

    [Theory]
    [InlineData("text", TableFormat.Text, "grid-table.txt")]
    [InlineData("markdown", TableFormat.Markdown, "grid-table.md")]
    [InlineData("csv", TableFormat.Csv, "grid-table.csv")]
    [InlineData("latex", TableFormat.Latex, "grid-table.tex")]
    public async Task A_table_is_what_the_command_prints(string format, TableFormat expectedFormat, string fileName)
    {
        using var expected = new StringWriter();
        var request = new TableRequest { By = ["fraction"], Where = ["noise_level=5%"] };
        await StudyTable.WriteAsync(server.Direct, "grid", request, expectedFormat, expected, default);

        using var response = await server.Http.GetAsync($"api/studies/grid/table?format={format}&by=fraction&where=noise_level%3D5%25");

        Assert.Equal(expected.ToString(), await response.Content.ReadAsStringAsync());
        Assert.Equal(fileName, response.Content.Headers.ContentDisposition?.FileName);
    }

    [Fact]
    public async Task Exports_come_in_each_format()
    {
        Assert.Equal(20, (await server.GetAsync("api/studies/grid/export")).GetArrayLength());
        Assert.StartsWith(
            "replicate,status", await server.Http.GetStringAsync("api/studies/grid/export?format=csv&columns=replicate,status"));
        Assert.Equal("PAR1"u8.ToArray(), (await server.Http.GetByteArrayAsync("api/studies/grid/export?format=parquet"))[^4..]);
    }

    [Fact]
    public async Task A_query_is_plain_text_and_its_limit_cuts_it_short()
    {
        var rows = await server.Http.PostAsync("api/query?limit=3", new StringContent("SELECT generate_series(1, 1000000) AS n"))
            .JsonAsync();

        Assert.Equal([1, 2, 3], rows.EnumerateArray().Select(row => row.GetProperty("n").GetInt32()));
    }

    [Fact]
    public async Task An_export_that_fails_half_way_does_not_end_as_a_whole_one()
    {
        var sql = new StringContent("SELECT 1 / (200000 - n) FROM generate_series(1, 200000) AS n");

        await Assert.ThrowsAsync<HttpRequestException>(() => server.Http.PostAsync("api/query?format=csv", sql));
    }

    [Fact]
    public async Task A_field_has_the_exact_solution_at_its_nodes_and_the_rim_of_the_disk()
    {
        var id = (await server.GetAsync("api/studies/grid/scenarios"))[0].Text("id");

        var field = await server.GetAsync($"api/studies/grid/scenarios/{id}/field?replicate=4");

        var (x, y) = (field.Numbers("x"), field.Numbers("y"));
        Assert.Equal(
            x.Zip(y, (a, b) => (1 - (a * a * a) + (3 * a * b * b)) / 3), field.Numbers("exact"), (a, b) => Math.Abs(a - b) < 1e-12);
        Assert.Equal(x.Length, field.Numbers("solution").Length);
        var radii = field.Numbers("observed_outline").Select(node => double.Hypot(x[(int)node] - 0.5, y[(int)node] - 0.5)).ToList();
        Assert.True(radii.Count >= 16);
        Assert.All(radii, radius => Assert.Equal(radii[0], radius, 1e-9));
        await server.Http.GetAsync($"api/studies/grid/scenarios/{id}/field?replicate=5").ProblemAsync(HttpStatusCode.BadRequest, "0 to 4");
    }

    [Fact]
    public async Task A_heat_field_is_the_time_level_asked_for()
    {
        await server.RunAsync("""
            {name: warm, problem: heat, domain: {shape: disk, h: 1/6}, time: {end: 1, steps: 4},
             solution: x^2 + 2*t, noise: {level: 5%}}
            """);
        var id = (await server.GetAsync("api/studies/warm/scenarios"))[0].Text("id");

        var field = await server.GetAsync($"api/studies/warm/scenarios/{id}/field?step=1");

        Assert.Equal(field.Numbers("x").Select(x => (x * x) + 0.5), field.Numbers("exact"), (a, b) => Math.Abs(a - b) < 1e-12);
    }

    [Theory]
    [InlineData("GET", "api/nothing", 404, "/openapi/v1.json")]
    [InlineData("GET", "api/studies/gird/events", 404, "gird")]
    [InlineData("GET", "api/studies/grid/scenarios/ffffffffffff", 404, "ffffffffffff")]
    [InlineData("PUT", "api/studies/grid", 405, "DELETE, GET")]
    [InlineData("GET", "api/studies/grid/cancel", 405, "POST")]
    [InlineData("GET", "api/studies/grid/results?limit=many", 400, "limit is 'many'. Give a whole number.")]
    [InlineData("GET", "api/studies/grid/results?limit=10001", 400, "1 to 10000")]
    [InlineData("GET", "api/studies/grid/export?format=xls", 400, "parquet")]
    [InlineData("GET", "api/studies/grid/export?format=csv&where=colour%3Dred", 400, "noise_level")]
    [InlineData("GET", "api/studies/grid/results?format=csv", 400, "no parameter 'format'. It takes columns, where, offset, limit.")]
    [InlineData("GET", "api/studies/grid/report?format=json", 400, "no parameter 'format'. It takes none.")]
    [InlineData("GET", "api/studies/grid/table?study=other", 400, "no parameter 'study'")]
    [InlineData("GET", "api/studies/grid/plot?format=jpg", 400, "svg, png, pdf")]
    [InlineData("GET", "api/studies/grid/plot?kind=importance&x_scale=log", 400, "x_scale has no meaning for kind importance.")]
    [InlineData("GET", "api/studies/grid/scenarios/0/field?format=pvd", 400, "svg, png, pdf, vtu, csv, json")]
    [InlineData("GET", "api/studies/grid/scenarios/0/field?show=error", 400, "for pictures")]
    [InlineData("GET", "api/studies/grid/scenarios/0/field?format=vtu&slice=z", 400, "for pictures")]
    [InlineData("GET", "api/studies/-?study=%00", 404, "study")]
    [InlineData("POST", "api/studies?name=a%0Ab", 400, "one line")]
    public async Task Errors_are_problem_details(string method, string url, int status, string words) =>
        await server.Http.SendAsync(new HttpRequestMessage(new HttpMethod(method), url)).ProblemAsync((HttpStatusCode)status, words);

    [Fact]
    public async Task Every_route_refuses_a_parameter_that_it_would_ignore()
    {
        var calls = (
            from path in (await server.GetAsync("openapi/v1.json")).GetProperty("paths").EnumerateObject()
            where path.Name.StartsWith("/api/", StringComparison.Ordinal)
            from method in path.Value.EnumerateObject()
            let url = path.Name[1..].Replace("{name}", "grid")
            select new HttpRequestMessage(new HttpMethod(method.Name), $"{url}?wehre=fraction%3D0.2")).ToList();

        Assert.Contains(calls, call => call.Method == HttpMethod.Delete);
        foreach (var call in calls)
            await server.Http.SendAsync(call).ProblemAsync(HttpStatusCode.BadRequest, "no parameter 'wehre'");
        Assert.Equal(20, (await server.GetAsync("api/studies/grid?format=json&_=1")).GetProperty("done").GetInt32());
    }

    [Fact]
    public async Task A_field_has_the_same_values_as_json_vtu_and_csv()
    {
        var field = $"api/studies/grid/scenarios/{(await server.GetAsync("api/studies/grid/scenarios"))[1].Text("id")}/field?replicate=3";

        var solution = (await server.GetAsync(field)).Numbers("solution");
        var grid = XDocument.Parse(await server.Http.GetStringAsync($"{field}&format=vtu"));
        var rows = (await server.Http.GetStringAsync($"{field}&format=csv&sd=false")).Split('\n', StringSplitOptions.RemoveEmptyEntries);

        static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);
        var arrays = grid.Descendants("DataArray").ToDictionary(array => (string)array.Attribute("Name")!, array => array.Value);
        Assert.Equal(solution, arrays["u"].Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(Number));
        Assert.Contains("sd", arrays);
        Assert.Equal("x,y,u,exact,error,data", rows[0].TrimEnd());
        Assert.Equal(solution, rows.Skip(1).Select(row => Number(row.Split(',')[2])));
    }

    [Fact]
    public async Task A_plot_is_the_figure_that_the_command_draws()
    {
        var request = new PlotRequest { X = "fraction", Y = "epsilon", YScale = AxisScale.Log, Band = BandKind.Sd };
        var expected = await StudyPlot.DrawAsync(server.Direct, "grid", request, new Recomputation(), _ => { }, default);

        var svg = await server.Http.GetByteArrayAsync("api/studies/grid/plot?x=fraction&y=epsilon&y_scale=log&band=sd");
        using var pdf = await server.Http.GetAsync("api/studies/grid/plot?kind=l-curve&format=pdf");

        Assert.Equal(expected.Encode(ImageFormat.Svg), svg);
        Assert.Equal("grid-l-curve-scenario-1-replicate-0.pdf", pdf.Content.Headers.ContentDisposition?.FileName);
        Assert.Contains(">fraction&lt;=0.33333<", await server.Http.GetStringAsync($"api/studies/grid/plot?where=fraction%3C%3D{1.0 / 3}"));
        Assert.StartsWith("%PDF", await pdf.Content.ReadAsStringAsync());
    }

    [Fact]
    public async Task No_seed_is_named_the_best()
    {
        await server.RunAsync("{name: seeds, domain: {shape: disk, h: 1/10}, noise: {level: [2%, 5%], seed: [1, 2]}}");

        Assert.NotNull((await server.Remote.RankAsync("seeds", new() { Where = ["seed=2"] }, default)).Best);
        Assert.Null((await server.Remote.RankAsync("seeds", new() { Where = ["noise_level=2%"] }, default)).Best);
    }

    [Fact]
    public async Task The_cluster_and_its_metrics_show_the_silo()
    {
        await Eventually.HoldsAsync(
            async () => (await server.GetAsync("api/cluster")).GetProperty("silos")[0].GetProperty("workers").GetInt32() == 2,
            () => "The silo never reported its workers.");
        Assert.Equal("ready\n", await server.Http.GetStringAsync("readyz"));
        Assert.Matches("(?m)^morozov_", await server.Http.GetStringAsync("metrics"));
    }

    [Fact]
    public async Task The_manual_and_the_OpenAPI_document_list_the_same_routes()
    {
        var described =
            from path in (await server.GetAsync("openapi/v1.json")).GetProperty("paths").EnumerateObject()
            from method in path.Value.EnumerateObject()
            select $"{method.Name.ToUpperInvariant()} {path.Name}";
        var documented = Regex.Matches(File.ReadAllText(Repository.PathTo("docs", "api.md")), @"(?m)^\| `((?:GET|POST|DELETE) /\S+)`");

        Assert.Equal(described.Order(), documented.Select(match => match.Groups[1].Value).Order());
    }
}
