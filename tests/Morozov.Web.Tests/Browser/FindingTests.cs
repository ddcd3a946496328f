using System.Text;
using System.Text.RegularExpressions;
using Microsoft.Playwright;
using Morozov.Studies;
using static Microsoft.Playwright.Assertions;

namespace Morozov.Web.Tests.Browser;

[Collection(SharedServers.Name)]
public sealed class FindingTests(TestServer server, Chromium chromium)
{
    [SkippableFact]
    public async Task A_warning_leads_to_its_frame_whose_probes_and_curves_are_drawn()
    {
        InputFile[] readings = [new("wall.csv", Encoding.UTF8.GetBytes(ProbedStudies.WallReadings))];
        await server.Direct.SubmitAsync(StudyLoader.Parse(ProbedStudies.Wall, "wall.yaml", readings), default);
        await server.FinishedAsync("wall");
        await using var visit = await chromium.VisitAsync(server, "/#/study?name=wall");
        var page = visit.Page;

        await visit.Link("Table").ClickAsync();
        await Expect(visit.Field("Quantity")).ToHaveValueAsync(ProbedStudies.Face);
        await Expect(page.Locator(".pivot td a").First).ToHaveTextAsync(new Regex(@"^3(19|20)\.\d+$"));
        await Expect(page.Locator(".findings")).ToContainTextAsync(new Regex("1 warning for frame evening: .*'s7'"));
        await visit.Link("1 warning").ClickAsync();

        await Expect(page.Locator(".notice").First).ToContainTextAsync("'s7'");
        foreach (var picture in new[] { "delta over the frames", "Leave-one-out score", "L-curve", "Distribution" })
            await Expect(visit.Picture(picture)).ToBeVisibleAsync();
        await visit.Field("Frame").SelectOptionAsync(new SelectOptionValue { Label = "morning" });
        await Expect(page.GetByText("Drawn for frame morning").First).ToBeVisibleAsync();
        await Expect(page.GetByRole(AriaRole.Row, new() { Name = "delta" })).ToContainTextAsync(new Regex(@"delta(9\.9|10\.0)\d* ± "));
        await Expect(page.GetByText("95% interval")).ToHaveCountAsync(0);
        Assert.Equal(0, await page.Locator("main img").CountAsync());

        var field = $"api/studies/wall/scenarios/{(await server.GetAsync("api/studies/wall/scenarios"))[0].Text("id")}/field?format=csv";
        var shown = await visit.DownloadAsync("Reconstruction", "Field", "CSV");
        Assert.Equal(shown, await server.Http.GetStringAsync($"{field}&frame=morning"));
        Assert.NotEqual(shown, await server.Http.GetStringAsync($"{field}&frame=evening"));
        Assert.True((await server.Remote.GetAsync("wall", default)).HasFrames);
    }

    [SkippableFact]
    public async Task The_best_sensor_is_named_sorted_first_and_reported()
    {
        await server.RunAsync(ProbedStudies.Warming);
        await using var visit = await chromium.VisitAsync(server, "/#/study?name=warming&tab=scenarios&quantity=face_error", width: 400);
        var page = visit.Page;

        await Expect(page.GetByLabel("Best scenario")).ToContainTextAsync("Best of 2: Sensor 1 x: 0.1, with a mean RMS error of face");
        await page.Locator("#sort-face_error").ClickAsync();
        await page.GetByRole(AriaRole.Link, new() { Name = "ascending" }).ClickAsync();
        await Expect(page.Locator("tbody tr").First).ToContainTextAsync("Scenario 2");
        await visit.Link("Parallel").ClickAsync();
        await Expect(visit.Picture("RMS error of face across")).ToBeVisibleAsync();
        await visit.Link("Importance").ClickAsync();
        await Expect(page.Locator("tbody tr").First).ToContainTextAsync(new Regex(@"Sensor 1 x(9\d|100)\.\d%"));
        Assert.True(await page.EvaluateAsync<bool>("document.documentElement.scrollWidth <= innerWidth"));

        await visit.Link("Downloads").ClickAsync();
        var download = await page.RunAndWaitForDownloadAsync(() => visit.Link("↓ HTML").ClickAsync());
        var report = await File.ReadAllTextAsync(await download.PathAsync());
        Assert.All(
            ["Best: sensor1_x = 0.1", "solution: x^2 + 2*t", ">value ± 2 sd<", "share of the variance"],
            text => Assert.Contains(text, report));
        Assert.DoesNotMatch("could not be drawn|<script| src=|href=\"[^#]", report);

        await page.GetByLabel("Best scenario").GetByRole(AriaRole.Link).First.ClickAsync();
        await Expect(visit.Picture("face over time")).ToBeVisibleAsync();
        await Expect(page.GetByRole(AriaRole.Row, new() { Name = "face" }))
            .ToContainTextAsync(new Regex(@"(3\.9|4\.0)\d* ± [.\d]+at t = 2"));
    }

    [Fact]
    public async Task A_server_gives_the_probes_and_the_ranking_that_its_database_does()
    {
        var name = await server.RunAsync(ProbedStudies.Warming);
        static async Task<List<object?[]>> ProbesAsync(Studies.Catalog.IStudyCatalog catalog, string name)
        {
            await using var rows = await catalog.ReadProbesAsync(name, new() { Probes = ["face"], Where = ["sensor1_x=0.1"] }, default);
            return await rows.Rows.ToListAsync();
        }

        var rows = await ProbesAsync(server.Remote, name);

        Assert.Equal(4 * 9, rows.Count);
        Assert.All(rows, row => Assert.Equal(2 * (double)row[4]!, (double)row[7]!, tolerance: 1e-12));
        Assert.Equal(await ProbesAsync(server.Direct, name), rows);
        Assert.Equivalent(await server.Direct.RankAsync(name, new(), default), await server.Remote.RankAsync(name, new(), default));
        Assert.Equivalent(await server.Direct.GetContentsAsync(name, default), await server.Remote.GetContentsAsync(name, default));
    }
}
