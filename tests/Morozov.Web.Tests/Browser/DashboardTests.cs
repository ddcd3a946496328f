using System.Globalization;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace Morozov.Web.Tests.Browser;

[Collection(SharedServers.Name)]
public sealed class DashboardTests(TestServer server, GuardedServer guarded, Chromium chromium)
{
    [SkippableFact]
    public async Task A_study_goes_from_the_editor_to_a_download_and_a_scenario()
    {
        await using var visit = await chromium.VisitAsync(server, "/#/new");
        var (page, text) = (visit.Page, Samples.Grid("typed", seed: 31));
        visit.ExpectedStatus = 400;
        await Expect(page.GetByText("The study is valid.")).ToBeVisibleAsync();

        await visit.Field("Study file").FillAsync(text.Replace("seed", "sede"));
        await visit.Button("Submit").ClickAsync();
        await Expect(page.GetByRole(AriaRole.Alert)).ToContainTextAsync("sede");
        await Expect(page.Locator(".marked-line")).ToHaveAttributeAsync("data-line", "6");

        await visit.Field("Study file").FillAsync(text);
        await Expect(page.Locator(".marked-line")).ToBeHiddenAsync();
        await visit.Button("Submit").ClickAsync();
        await Expect(page.Locator(".badge")).ToHaveTextAsync("completed");
        await Expect(page.Locator(".pivot").GetByText("n = 5")).ToHaveCountAsync(4);
        var groups = (await server.Direct.AggregateAsync("typed", new() { Columns = ["error_h1_rel"] }, default)).Rows;
        var means = groups.Select(group => group.Statistics[0].Mean!.Value).ToList();
        var shown = (await page.Locator(".pivot td a").AllTextContentsAsync())
            .Select(cell => double.Parse(cell.Split(' ')[0], CultureInfo.InvariantCulture));
        Assert.Equal(means, shown, (exact, rounded) => Math.Abs((rounded / exact) - 1) < 5e-3);

        var download = await page.RunAndWaitForDownloadAsync(() => visit.Link("↓ CSV").ClickAsync());
        Assert.Equal("typed-table.csv", download.SuggestedFilename);
        var table = await File.ReadAllTextAsync(await download.PathAsync());
        Assert.All(means, mean => Assert.Contains(mean.ToString(CultureInfo.InvariantCulture)[..10], table));

        await page.Locator(".pivot td a").Last.ClickAsync();
        await Expect(visit.Heading("Scenario 4 of 4")).ToBeVisibleAsync();
        foreach (var picture in new[] { "E(ε) against", "H¹ error against", "Distribution", "Data", "Reconstruction", "Error u" })
            await Expect(visit.Picture(picture)).ToBeVisibleAsync();
        await Expect(visit.Picture("Deviation sd")).ToBeVisibleAsync();
        await visit.Picture("Reconstruction").HoverAsync();
        var centre = double.Parse((await page.Locator(".reading").First.InnerTextAsync()).Split(' ')[0], CultureInfo.InvariantCulture);
        Assert.Equal(1.25 / 3, centre, 0.03);
    }

    [SkippableFact]
    public async Task A_wall_is_drawn_as_lines_and_a_block_as_a_surface_and_a_slice()
    {
        await server.RunAsync(Samples.Wall);
        await server.RunAsync(Samples.Block);
        await using var visit = await chromium.VisitAsync(server, "/#/scenario?study=wall");
        var page = visit.Page;

        foreach (var picture in new[] { "Reconstruction u along x", "Reconstruction u over time", "Deviation sd over", "Measured (dots)" })
            await Expect(visit.Picture(picture)).ToBeVisibleAsync();
        Assert.Matches(
            "^sensor,x,t,measured,fitted,residual\r?\n<img>,4,0,", await visit.DownloadAsync("Fit", "Readings", "CSV"));
        Assert.Contains("Name=\"u_20\"", await visit.DownloadAsync("Reconstruction", "Field at all times", "VTU"));
        Assert.StartsWith("%PDF", await visit.DownloadAsync("Discrepancy", "Figure", "PDF"));

        await page.GotoAsync("/#/scenario?study=block");
        await Expect(visit.Picture("Deviation sd at z = 1")).ToBeVisibleAsync();
        await visit.Field("Slice across").SelectOptionAsync("x");
        await visit.Field("At x (0 to 4)").FillAsync("3");
        await visit.Field("At x (0 to 4)").PressAsync("Enter");
        await AssertShowsExactAsync(visit.Picture("Exact solution at x = 3"), place => (3, place[0], place[1]));

        // Eight steps turn the part to be seen from below.
        var surface = visit.Picture("Exact solution, from");
        Assert.Equal(0, (await AssertShowsExactAsync(surface, place => (place[0], place[1], place[2])))[1]);
        for (var step = 0; step < 8; step++)
            await surface.PressAsync("ArrowUp");
        await page.EvaluateAsync("new Promise(requestAnimationFrame)");
        Assert.Equal(0, (await AssertShowsExactAsync(surface, place => (place[0], place[1], place[2])))[2]);

        var id = (await server.GetAsync("api/studies/block/scenarios"))[0].Text("id");
        var azimuth = (await server.GetAsync($"api/studies/block/scenarios/{id}/field")).GetProperty("view").GetProperty("azimuth");
        Assert.Equal(
            await server.Http.GetStringAsync($"api/studies/block/scenarios/{id}/field?format=svg&slice=x=3&view={azimuth},-90"),
            await visit.DownloadAsync("Reconstruction", "Figure", "SVG"));

        static async Task<double[]> AssertShowsExactAsync(ILocator canvas, Func<double[], (double X, double Y, double Z)> inSpace)
        {
            await canvas.HoverAsync(new() { Position = new() { X = 110, Y = 125 } });
            var numbers = (await canvas.Locator("xpath=../p").InnerTextAsync()).Replace('−', '-')
                .Split([" at (", ", ", ")"], StringSplitOptions.RemoveEmptyEntries)
                .Select(number => double.Parse(number, CultureInfo.InvariantCulture)).ToArray();
            var (x, y, z) = inSpace(numbers[1..]);
            Assert.Equal(x - (2 * y) + (3 * z), numbers[0], 0.03);
            return numbers[1..];
        }
    }

    [SkippableFact]
    public async Task A_running_study_is_watched_cancelled_resumed_and_deleted()
    {
        await using var visit = await chromium.VisitAsync(server, "/");
        await server.Direct.SubmitAsync(Samples.Parse(Samples.Endless("endless")), default);

        await visit.Link("endless").ClickAsync();
        await Expect(visit.Page.Locator(".figures")).ToContainTextAsync(new System.Text.RegularExpressions.Regex(@"\d /sTime left\d"));
        await visit.Button("Cancel").ClickAsync();
        await Expect(visit.Page.Locator(".badge")).ToHaveTextAsync("cancelled");
        await visit.Button("Resume").ClickAsync();
        await visit.Button("Cancel").ClickAsync();
        await visit.Button("Delete").ClickAsync();
        await visit.Button("Delete it").ClickAsync();

        await Expect(visit.Heading("Studies")).ToBeVisibleAsync();
        Assert.DoesNotContain(await server.Direct.ListAsync(default), study => study.Name == "endless");
    }

    [SkippableFact]
    public async Task An_awkward_name_stays_text_in_every_view()
    {
        const string Name = Samples.AwkwardName + " seen";
        await server.RunAsync(Samples.Grid(Name));
        await server.RunAsync(Samples.Grid());
        await using var visit = await chromium.VisitAsync(server, "/");
        var page = visit.Page;

        await visit.Link(Name).ClickAsync();
        await Expect(page).ToHaveTitleAsync($"{Name} · Morozov");
        await ShowsAsync(visit.Link("Plot").ClickAsync(), visit.Picture("Relative H¹ error against"));
        Assert.Contains("&lt;img src", await visit.DownloadAsync("Plot", "Figure", "SVG"));
        await ShowsAsync(visit.Link("Heat map").ClickAsync(), visit.Picture("Relative H¹ error by"));
        Assert.StartsWith("%PDF", await visit.DownloadAsync("Heat map", "Figure", "PDF"));
        await visit.Link("Compare").ClickAsync();
        await ShowsAsync(
            visit.Field("Compare with").SelectOptionAsync("grid"), page.GetByRole(AriaRole.Columnheader, new() { Name = Name }));
        await visit.Link("Downloads").ClickAsync();
        var download = await page.RunAndWaitForDownloadAsync(() => page.GetByLabel("Every realisation").GetByText("CSV").ClickAsync());
        Assert.Matches("^\"'=<img", File.ReadLines(await download.PathAsync()).Last());
        await visit.Link("Scenarios").ClickAsync();
        await ShowsAsync(visit.Link("Scenario 2").ClickAsync(), visit.Link($"← {Name}"));
        await visit.Link("Query").ClickAsync();
        await ShowsAsync(visit.Button("Run").ClickAsync(), page.GetByRole(AriaRole.Cell, new() { Name = Name }));

        async Task ShowsAsync(Task action, ILocator expected)
        {
            await action;
            await Expect(expected).ToBeVisibleAsync();
            Assert.Equal(0, await page.Locator("main img").CountAsync());
        }
    }

    [SkippableFact]
    public async Task A_link_holds_the_view_which_works_by_keyboard_in_a_narrow_window()
    {
        await server.RunAsync(Samples.Grid());
        await using var visit = await chromium.VisitAsync(server, "/#/study?name=grid", width: 380);
        var (page, cells) = (visit.Page, visit.Page.Locator(".pivot td"));
        await Expect(cells).ToHaveCountAsync(4);

        await visit.Field("Noise level").PressAsync("End");
        await Expect(cells).ToHaveCountAsync(2);
        await Expect(visit.Field("Noise level")).ToBeFocusedAsync();
        await page.ReloadAsync();

        await Expect(cells).ToHaveCountAsync(2);
        await Expect(visit.Field("Noise level")).ToHaveValueAsync("noise_level=0.05");
        Assert.True(await page.EvaluateAsync<bool>("document.documentElement.scrollWidth <= innerWidth"));
    }

    [SkippableFact]
    public async Task An_unsolved_scenario_gives_its_reason_and_a_missing_study_says_so()
    {
        await server.RunAsync("{name: drowned, domain: {shape: disk, h: 1/10}, solution: cubic, noise: {level: 5%}, tau: 100}");
        var reason = (await server.GetAsync("api/studies/drowned/results")).GetProperty("rows")[0].Text("message")!;
        await using var visit = await chromium.VisitAsync(server, "/#/study?name=drowned");
        visit.ExpectedStatus = 404;

        await Expect(visit.Page.Locator(".pivot td")).ToContainTextAsync("1 noise-dominates");
        foreach (var place in new[] { ".pivot", ".counts" })
        {
            await visit.Page.Locator(place).GetByText("1 noise-dominates").ClickAsync();
            await Expect(visit.Page.Locator(".notice").First).ToHaveTextAsync(reason);
            await visit.Link("← drowned").ClickAsync();
            await Expect(visit.Page.Locator(".pivot")).ToBeVisibleAsync();
        }

        await visit.Page.GotoAsync("/#/study?name=absent");
        await Expect(visit.Heading("Not found")).ToBeVisibleAsync();
    }

    [SkippableFact]
    public async Task Signing_in_keeps_the_link_and_opens_both_dashboards()
    {
        await using var visit = await chromium.VisitAsync(guarded, "/#/cluster");
        var page = visit.Page;
        visit.ExpectedStatus = 401;

        await visit.Field("Token").FillAsync("guess");
        await visit.Button("Sign in").ClickAsync();
        await Expect(page.GetByRole(AriaRole.Alert)).ToContainTextAsync("not this server's token");
        await visit.Field("Token").FillAsync(guarded.Token!);
        await visit.Field("Token").PressAsync("Enter");

        await Expect(page.GetByText("0 of 2 busy")).ToBeVisibleAsync();
        Assert.Equal("", await page.EvaluateAsync<string>("document.cookie"));
        await visit.Link("Orleans dashboard").ClickAsync();
        await Expect(page.GetByText("Active Silos")).ToBeVisibleAsync();
        await page.GotoAsync("/");
        await Expect(visit.Heading("No studies yet")).ToBeVisibleAsync();
        await visit.Button("Sign out").ClickAsync();
        await Expect(visit.Field("Token")).ToBeVisibleAsync();
    }
}
