using System.Net;
using System.Text;
using System.Text.RegularExpressions;
using Microsoft.Playwright;
using Morozov.Studies;
using static Microsoft.Playwright.Assertions;

namespace Morozov.Web.Tests.Browser;

[Collection(SharedServers.Name)]
public sealed class UnknownTests(TestServer server, Chromium chromium)
{
    [SkippableFact]
    public async Task A_notice_leads_to_a_flux_with_its_cause_which_is_drawn_against_another_probe()
    {
        InputFile[] readings = [new("torch.csv", Encoding.UTF8.GetBytes(ProbedStudies.TorchReadings))];
        await server.Direct.SubmitAsync(StudyLoader.Parse(ProbedStudies.Torch, "torch.yaml", readings), default);
        await server.FinishedAsync("torch");
        await using var visit = await chromium.VisitAsync(server, "/#/study?name=torch", width: 400);
        var page = visit.Page;

        await Expect(page.Locator(".findings")).ToContainTextAsync(new Regex("1 notice for the result: Left out as wild: .*'tc'"));
        await visit.Link("the result").ClickAsync();

        await Expect(page.GetByRole(AriaRole.Row, new() { Name = "<b>&" })).ToContainTextAsync(new Regex(@"capacity (9\d|100)%"));
        await Expect(visit.Picture("Unknown flux, <b>& ± 2 sd")).ToBeVisibleAsync();
        await visit.Field("Against").SelectOptionAsync("face");
        await Expect(visit.Picture("<b>& against face")).ToBeVisibleAsync();
        await Expect(visit.Picture("face over time")).ToHaveCountAsync(0);
        Assert.Contains(",against_value,", await visit.DownloadAsync("Probes", "Probes", "CSV"));
        Assert.DoesNotContain(">time t<", await visit.DownloadAsync("Probes", "Figure", "SVG"));
        Assert.Equal(0, await page.Locator("main b").CountAsync());
        Assert.True(await page.EvaluateAsync<bool>("document.documentElement.scrollWidth <= innerWidth"));
    }

    [SkippableFact]
    public async Task A_flux_is_drawn_on_its_boundary_and_Morozovs_epsilon_beside_the_chosen_one()
    {
        await server.RunAsync(ProbedStudies.Strip);
        await using var visit = await chromium.VisitAsync(server, "/#/scenario?study=strip&position=0");

        await Expect(visit.Picture("Unknown flux, top, from 1.")).ToBeVisibleAsync();
        await Expect(visit.Picture("Unknown flux, top ± 2 sd")).ToBeVisibleAsync();
        await Expect(visit.Field("Discrepancy")).ToContainTextAsync(new Regex("evidence chose ε. Morozov's rule would take .* meets σ"));
    }

    [SkippableFact]
    public async Task Numbers_are_listed_with_their_correlations_beside_a_probe_in_time()
    {
        await server.RunAsync("""
            name: joined
            problem: heat
            domain: {layers: [{name: a, thickness: 1}, {name: b, thickness: 1}], h: 0.25, sensors: [{x: 0.5}, {x: 1.5}]}
            contact: {joint: {between: [a, b], conductance: about 2}}
            boundary: {left: {flux: 10}, right: {transfer: about 3, ambient: 0}}
            time: {end: 4, steps: 20, initial: 0}
            noise: {sigma: 0.01}
            probes: {h: {transfer: right, ambient: 0}}
            """);
        await using var visit = await chromium.VisitAsync(server, "/#/scenario?study=joined&position=0");

        var row = visit.Page.GetByRole(AriaRole.Row, new() { NameRegex = new Regex("^joint_conductance") });
        await Expect(row).ToContainTextAsync(new Regex(@"(1\.99|2\.00)\d* ± .*right_transfer [-−]?0\.\d+"));
        await Expect(visit.Picture("h over time")).ToBeVisibleAsync();
        await Expect(visit.Picture("joint_conductance over time")).ToHaveCountAsync(0);
    }

    [Fact]
    public async Task A_server_gives_the_unknown_at_its_nodes_and_the_budget_that_its_database_does()
    {
        var name = await server.RunAsync(ProbedStudies.Strip);
        var budget = await server.Remote.ReadBudgetAsync(name, new() { Where = ["replicate=0"] }, default);

        var field = await server.GetAsync($"api/studies/{name}/scenarios/{budget.Single().Scenario}/field?sd=true");

        Assert.Equivalent(await server.Direct.ReadBudgetAsync(name, new(), default), budget, strict: true);
        Assert.Equal(["mesh", "readings"], budget[0].Shares.Select(part => part.Cause).Order());
        var top = Assert.Single(field.GetProperty("unknowns").EnumerateArray());
        var (x, y, nodes) = (field.Numbers("x"), field.Numbers("y"), top.Numbers("nodes").Select(node => (int)node));
        Assert.Equal(("top", "flux", 17), (top.Text("name"), top.Text("kind"), nodes.Count(node => y[node] == 0.5)));
        Assert.All(nodes.Zip(top.Numbers("values"), top.Numbers("deviations")), node =>
        {
            // The flux runs from 1 to 3, so a wider band would say nothing.
            Assert.InRange(2 * node.Third, 0.01, 1);
            Assert.Equal(1 + x[node.First], node.Second, tolerance: 3 * node.Third);
        });
        await server.Http.GetAsync($"api/studies/{name}/plot?against=heat").ProblemAsync(HttpStatusCode.BadRequest, "no other probe");
        await server.Http.GetAsync($"api/studies/{name}/plot?kind=error&against=heat").ProblemAsync(HttpStatusCode.BadRequest, "against");
    }
}
