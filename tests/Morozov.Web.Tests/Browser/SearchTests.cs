using System.Net;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace Morozov.Web.Tests.Browser;

[Collection(SharedServers.Name)]
public sealed class SearchTests(TestServer server, Chromium chromium)
{
    private const string Seeking = """
        name: seeking
        domain:
          box: {x: 2, y: 1}
          h: 1/4
          refine: 0
          sensors: [{name: <b>, x: {from: 0, to: 2}, y: {from: 0, to: 0.9}}, {x: 0.3, y: 0.5}]
        boundary: {left+right: {flux: 0}, bottom: {value: 0}}
        truth: {boundary: {top: {flux: 1 + x}}}
        noise: {sigma: [0.01, 0.1], replicates: {until: 20%, at_most: 4}}
        probes: {heat: {flux: top}}
        search: {minimise: heat_sd, scenarios: 12}
        """;

    [SkippableFact]
    public async Task A_search_opens_on_its_history_its_sensors_places_and_its_best_lines()
    {
        await server.RunAsync(Seeking);
        var history = await server.Remote.GetSearchAsync("seeking", default);
        var best = history.Searches[1].Best!;
        await using var visit = await chromium.VisitAsync(server, "/#/study?name=seeking", width: 400);
        var page = visit.Page;

        await Expect(page.GetByText("24 searched scenarios × up to 4 replicates")).ToBeVisibleAsync();
        await page.GetByRole(AriaRole.Table).GetByRole(AriaRole.Link).ClickAsync();
        await Expect(page.Locator("#best-lines")).ToHaveTextAsync(history.Searches[1].Lines!);
        await Expect(visit.Picture("sd of heat of each scenario of the search")).ToBeVisibleAsync();
        await Expect(visit.Picture("The part")).ToBeVisibleAsync();
        Assert.True(await page.EvaluateAsync<bool>("document.documentElement.scrollWidth <= innerWidth"));
        var download = await page.RunAndWaitForDownloadAsync(() => visit.Link("↓ SVG").ClickAsync());
        Assert.Matches("(?s)best so far.*&lt;b&gt;", await File.ReadAllTextAsync(await download.PathAsync()));
        await visit.Link("Importance").ClickAsync();
        await Expect(page.Locator("tbody tr").First).ToContainTextAsync("σ");
        await visit.Link("Search").ClickAsync();
        await page.Locator("h3 a").ClickAsync();
        await Expect(page.GetByText("Replicate (0 to 3)")).ToBeVisibleAsync();

        var places = await server.GetAsync("api/studies/seeking/search/places?search=2");
        var sensors = places.GetProperty("geometry").GetProperty("sensors").EnumerateArray().ToList();
        Assert.Equal(
            history.Searches[1].Trials.Select(trial => trial.Scenario.Coordinates[0]!.Number!.Value)
                .Prepend(0.3).Prepend(best.Scenario.Coordinates[0]!.Number!.Value),
            sensors.Select(sensor => sensor.GetProperty("x").GetDouble()));
        await server.Http.GetAsync("api/studies/seeking/search/places?search=3").ProblemAsync(HttpStatusCode.BadRequest, "search");
    }
}
