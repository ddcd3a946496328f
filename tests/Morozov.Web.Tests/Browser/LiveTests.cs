using System.Text.RegularExpressions;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace Morozov.Web.Tests.Browser;

/// <summary>What a page says while its study, the network or a download changes under it.</summary>
[Collection(SharedServers.Name)]
public sealed class LiveTests(TestServer server, Chromium chromium)
{
    [SkippableFact]
    public async Task A_double_click_cancels_and_the_page_then_follows_what_others_do()
    {
        await server.Direct.SubmitAsync(Samples.Parse(Samples.Endless("watched").Replace("3%", "4%")), default);
        await using var visit = await chromium.VisitAsync(server, "/#/study?name=watched");
        var (page, badge) = (visit.Page, visit.Page.Locator(".badge"));
        visit.ExpectedStatus = 404;
        var resumed = false;
        page.Request += (_, request) => resumed |= request.Url.EndsWith("/resume", StringComparison.Ordinal);

        // The second half of the double click lands on the button that has taken the first one's place.
        await visit.Button("Cancel").ClickAsync();
        await visit.Button("Resume").HoverAsync();
        await page.Mouse.DownAsync(new() { ClickCount = 2 });
        await page.Mouse.UpAsync(new() { ClickCount = 2 });
        await Expect(badge).ToHaveTextAsync("cancelled");

        await server.RunAsync(Samples.Grid("watched"));
        await Expect(page.GetByText("It is kept as watched@1")).ToBeVisibleAsync();
        await Expect(badge).ToHaveTextAsync("completed");
        Assert.False(resumed);

        await server.Direct.DeleteAsync("watched", default);
        await server.Direct.DeleteAsync("watched@1", default);
        await Expect(visit.Heading("This study was deleted")).ToBeVisibleAsync();
    }

    [SkippableFact]
    public async Task An_unfinished_study_has_no_best_scenario_and_its_time_counts_every_run()
    {
        var text = Samples.Grid("partial", seed: 7701);
        await server.RunAsync(text);
        await using (var database = Npgsql.NpgsqlDataSource.Create(server.Storage.ConnectionString))
        {
            await database.CreateCommand("UPDATE morozov_data.studies SET finished_at = started_at + '1 h' WHERE name = 'partial'")
                .ExecuteNonQueryAsync();
        }

        await server.Direct.SubmitAsync(Samples.Parse(text.Replace("replicates: 5", "replicates: 5000000")), default);
        await server.Direct.CancelAsync("partial", default);
        await using var visit = await chromium.VisitAsync(server, "/#/study?name=partial");

        await Expect(visit.Field("Best scenario")).ToContainTextAsync(new Regex("^Leading so far of 4.*None can be named the best"));
        await Expect(visit.Page.Locator(".figures")).ToContainTextAsync("Time taken1 h");
    }

    [SkippableFact]
    public async Task A_page_mends_after_a_cut_and_tells_of_each_download_that_fails()
    {
        await server.RunAsync(Samples.Grid());
        await using var visit = await chromium.VisitAsync(server, "/#/study?name=grid");
        var (page, alert) = (visit.Page, visit.Page.GetByRole(AriaRole.Alert));
        (visit.ExpectedStatus, visit.ExpectsCuts) = (400, true);
        await Expect(page.Locator(".pivot")).ToBeVisibleAsync();

        await page.Context.SetOfflineAsync(true);
        await visit.Link("Scenarios").ClickAsync();
        await Expect(alert).ToContainTextAsync("does not answer");
        await page.Context.SetOfflineAsync(false);
        await Expect(visit.Link("Scenario 4")).ToBeVisibleAsync();
        await page.RouteAsync(new Regex("echarts"), route => route.AbortAsync(), new() { Times = 1 });
        await visit.Link("Plot").ClickAsync();
        await Expect(visit.Picture("Relative H¹ error against")).ToBeVisibleAsync();

        await page.GotoAsync("/#/study?name=grid&tab=downloads&where=colour%3Dred");
        await page.GetByLabel("Every realisation").GetByText("CSV").ClickAsync();
        await Expect(alert).ToContainTextAsync(new Regex("CSV was not saved.*'colour'"));
        await visit.Button("Close").ClickAsync();

        await visit.Link("Query").ClickAsync();
        await visit.Field("SQL").FillAsync("SELECT n, 1 / (60000 - n) FROM generate_series(1, 60000) n");
        await visit.Button("Download CSV").ClickAsync();
        await Expect(alert).ToContainTextAsync(new Regex("Nothing was saved.*division by zero"));
    }

    [SkippableFact]
    public async Task A_narrow_page_marks_a_cut_table_keeps_the_quantity_and_leaves_no_dialog_behind()
    {
        await server.RunAsync(Samples.Grid());
        const string Wide = "/#/study?name=grid&quantity=epsilon&first=&second=fraction,noise_level";
        await using var visit = await chromium.VisitAsync(server, Wide, width: 400);
        var page = visit.Page;

        await Expect(page.Locator(".pivot td")).ToHaveCountAsync(4);
        await page.WaitForFunctionAsync("getComputedStyle(document.querySelector('.scroll'), '::before').content.includes('rest →')");
        await page.Locator(".pivot td a").First.ClickAsync();
        await Expect(visit.Heading("Scenario 1 of 4")).ToBeVisibleAsync();
        await Expect(visit.Field("Quantity")).ToHaveValueAsync("epsilon");
        await visit.Link("← grid").ClickAsync();
        await Expect(page.Locator(".pivot")).ToBeVisibleAsync();
        await Expect(visit.Field("Quantity")).ToHaveValueAsync("epsilon");

        await visit.Button("Delete").ClickAsync();
        await Expect(page.GetByRole(AriaRole.Dialog)).ToBeVisibleAsync();
        await page.GoBackAsync();
        await Expect(page.GetByRole(AriaRole.Dialog)).ToHaveCountAsync(0);
    }

    [SkippableFact]
    public async Task Charts_and_their_figures_own_up_to_pooling_rounding_and_what_a_logarithm_cannot_show()
    {
        await server.RunAsync("""
            name: signs
            domain: {shape: disk, fraction: [1/5, 2/5], h: 1/10}
            solution: -1 - x
            noise: {level: [2%, 5%], replicates: 2}
            projector: mean
            """);
        const string Study = "/#/study?name=signs";
        await using var visit = await chromium.VisitAsync(server, $"{Study}&tab=plot&quantity=integral_data&scale=log&first=fraction");
        var page = visit.Page;
        visit.ExpectedStatus = 400;

        await Expect(page.GetByText("no place for 2 means at or below zero")).ToBeVisibleAsync();
        Assert.Contains(">pooled over noise level<", await visit.DownloadAsync("Plot", "Figure", "SVG"));

        // The projector meets its constraint exactly, so what is left of it is rounding.
        await page.GotoAsync($"{Study}&tab=heat-map&quantity=constraint_norm");
        await Expect(visit.Heading("The same everywhere")).ToBeVisibleAsync();
        await visit.Link("Importance").ClickAsync();
        await Expect(page.GetByText("up to rounding, so nothing matters")).ToBeVisibleAsync();
        await Expect(page.GetByLabel("Best scenario")).ToHaveCountAsync(0);
        Assert.Contains("up to rounding", await server.Http.GetStringAsync("api/studies/signs/plot?kind=heat-map&y=constraint_norm"));
    }
}
