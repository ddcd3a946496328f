using System.Net;
using System.Text;
using System.Text.RegularExpressions;
using Microsoft.Playwright;
using Morozov.Reports.Exports;
using Morozov.Reports.Tables;
using Morozov.Studies;
using Npgsql;
using static Microsoft.Playwright.Assertions;

namespace Morozov.Web.Tests.Browser;

[Collection(SharedServers.Name)]
public sealed class AnswerTests(TestServer server, Chromium chromium)
{
    /// <summary>A block of 2 cm² and 50 W/mK, whose left face is 10, 20 and 30 K above its right over 4 cm: 2.5, 5 and 7.5 W.</summary>
    private const string Block = """
        name: ingot
        domain: {box: {x: 40, y: 20, z: 10}, h: 10, unit: mm, sensors: [{name: a, x: 10, y: 5, z: 5}, {name: b, x: 20, y: 15, z: 5}]}
        equation: {conductivity: 50}
        boundary: {right: {value: 300}, top+bottom+front+back: {flux: 0}}
        unknown: {heat: {flux: left, length: uniform}}
        data: {file: ingot.csv, sigma: 0.01}
        """;

    private const string Readings = "frame,a (K),b (K)\ncool,307.5,305\nwarm,315,310\nvery/hot,322.5,315\n";

    private const string Slab = """
        name: slab
        problem: heat
        domain: {box: {x: 10}, unit: mm, h: 1, sensors: [{x: 4}]}
        temperature: celsius
        equation: {conductivity: 13.5, capacity: 3.8e6}
        boundary: {right: {flux: 0}}
        time: {end: 60, steps: 20, initial: 20}
        truth: {boundary: {left: {flux: 2000 * t}}}
        noise: {sigma: 0.1}
        probes: {heat: {flux: left}}
        """;

    [SkippableFact]
    public async Task A_part_opens_on_its_probes_and_holds_its_view_from_frame_to_frame()
    {
        await RunBlockAsync();
        await using var visit = await chromium.VisitAsync(server, "/#/study?name=ingot");
        var (page, surface) = (visit.Page, visit.Picture("Reconstruction u (K), from 300.0 to 330.0"));

        await Expect(page.Locator("main h2")).ToHaveTextAsync(["Probes", "Reconstruction", "Fit", "Budget of the band"]);
        await Expect(page.GetByRole(AriaRole.Row, new() { Name = "heat" })).ToHaveTextAsync("heat2.50 ± 0.25 W5.00 ± 0.50 W7.50 ± 0.75 W");
        await Expect(page.Locator(".budget")).ToContainTextAsync("conductivity 100%");
        await Expect(page.GetByText("12500 ± 1300 W/m² throughout")).ToBeVisibleAsync();
        await surface.PressAsync("ArrowLeft");
        await visit.Field("Slice across").SelectOptionAsync("y");
        await visit.Field("Frame").PressAsync("End");

        await Expect(page.GetByText("Drawn for frame very/hot.")).ToHaveCountAsync(2);
        await Expect(visit.Field("Frame")).ToBeFocusedAsync();
        await Expect(visit.Picture("Reconstruction u at y = 10 mm (K), from 300.0 to 330.0")).ToBeVisibleAsync();
        await visit.Field("Colours to (K)").FillAsync("320");
        await visit.Field("Colours to (K)").PressAsync("Enter");
        await Expect(page.GetByText("u reaches beyond the colours")).ToBeVisibleAsync();
        await Expect(page).ToHaveURLAsync(new Regex("name=ingot&view=-45%2C30&slice=y&replicate=2&scale=[.0-9]+%2C320$"));

        Task<string> PixelsAsync() => visit.Picture("Reconstruction u (K)").EvaluateAsync<string>("canvas => canvas.toDataURL()");
        var pixels = await PixelsAsync();
        await page.ReloadAsync();
        await Expect(visit.Picture("Deviation sd at y = 10 mm")).ToBeVisibleAsync();
        Assert.Equal(pixels, await PixelsAsync());
        Assert.Contains("beyond the scale", await visit.DownloadAsync("Reconstruction", "Figure", "SVG"));
        await visit.Button("Reset the view").ClickAsync();
        await Expect(page).ToHaveURLAsync(new Regex("name=ingot&replicate=2$"));
        await Expect(surface).ToBeVisibleAsync();
    }

    [SkippableFact]
    public async Task Times_play_and_stop_under_controls_that_keep_their_focus()
    {
        await server.RunAsync(Slab);
        await using var visit = await chromium.VisitAsync(server, "/#/study?name=slab", width: 400);
        var (page, play) = (visit.Page, visit.Button("Play the times"));

        await Expect(visit.Picture("heat (W/m²) over time")).ToBeVisibleAsync();
        await Expect(visit.Picture("Unknown flux, left ± 2 sd (W/m²)")).ToBeVisibleAsync();
        await visit.Field("Time").PressAsync("ArrowRight");
        await Expect(page.GetByText("Drawn for t = 33 s.")).ToBeVisibleAsync();
        await Expect(visit.Field("Time")).ToBeFocusedAsync();
        await Expect(page).ToHaveURLAsync(new Regex("&step=11$"));

        await play.PressAsync("Enter");
        await Expect(page.GetByText(new Regex("^Drawn for t = (?!33 )"))).ToBeVisibleAsync();
        await Expect(play).ToBeFocusedAsync();
        await visit.Field("Time").PressAsync("Home");
        await visit.Field("Time").PressAsync("End");
        await Expect(play).ToHaveTextAsync("Play");
        await Expect(page.GetByText("Drawn for t = 60 s.")).ToBeVisibleAsync();
        Assert.True(await page.EvaluateAsync<bool>("document.documentElement.scrollWidth <= innerWidth"));
    }

    [Fact]
    public async Task The_report_leads_with_the_answer_and_files_say_their_frame()
    {
        await RunBlockAsync();
        var scenario = $"api/studies/ingot/scenarios/{(await server.GetAsync("api/studies/ingot/scenarios"))[0].Text("id")}";
        async Task<string?> NameAsync(string url)
        {
            using var response = await server.Http.GetAsync(url);
            return response.Content.Headers.ContentDisposition?.FileNameStar;
        }

        var report = await server.Http.GetStringAsync("api/studies/ingot/report");

        Assert.Equal(
            ["probes", "geometry", "fit", "budget", "table", "plots", "source"],
            Regex.Matches(report, "<h2 id=\"(\\w+)").Select(match => match.Groups[1].Value));
        Assert.All(
            ["<td>7.50</td><td>± 0.75</td><td class=\"text\">W</td>", ">heat (W)<", ">12500 ± 1300 W/m²<", "fitted (K)<"],
            text => Assert.Contains(text, report));
        Assert.Equal("ingot-field-frame-very-hot.vtu", await NameAsync($"{scenario}/field?format=vtu&replicate=2"));
        Assert.Equal("ingot-fit-frame-cool.svg", await NameAsync($"{scenario}/field?format=svg&show=fit"));
        Assert.Equal("ingot-fit-frame-warm.csv", await NameAsync($"{scenario}/fit?format=csv&frame=warm"));
        Assert.Equal("ingot-probes.svg", await NameAsync("api/studies/ingot/plot"));
        Assert.Equal("ingot-discrepancy-frame-warm.svg", await NameAsync("api/studies/ingot/plot?frame=warm"));
        Assert.Matches(@"\$\\sigma\$ \(K\)", await server.Http.GetStringAsync("api/studies/ingot/table?format=latex"));
        Assert.Matches(@"\n3,.*,(4\.9{3}|5\.000)\d{6,},", await server.Http.GetStringAsync("api/studies/ingot/table?format=csv"));
        await server.Http.GetAsync($"{scenario}/field?format=svg&scale=9,1").ProblemAsync(HttpStatusCode.BadRequest, "such as 300,400");
    }

    [SkippableFact]
    public async Task A_number_with_an_infinite_band_is_nowhere_given_as_a_value()
    {
        await server.RunAsync("""
            name: untold
            problem: heat
            domain: {box: {x: 1}, h: 1/4, sensors: [{x: 0.5}]}
            equation: {conductivity: about 7.77}
            boundary: {left: {flux: 10}, right: {value: 0}}
            time: {end: 1, steps: 8, initial: 0}
            noise: {sigma: 0.0001}
            """);

        // As such a deviation is stored.
        await using var database = NpgsqlDataSource.Create(server.Storage.ConnectionString);
        await using var forget = database.CreateCommand("""
            UPDATE morozov_data.realisation_probes SET sd = NULL, summaries[2] = 'NaN' WHERE scenario_id =
                (SELECT scenario_id FROM morozov_data.study_scenarios JOIN morozov_data.studies ON id = study_id WHERE name = 'untold')
            """);
        Assert.Equal(1, await forget.ExecuteNonQueryAsync());
        using var listing = new MemoryStream();
        await StudyProbes.WriteValuesAsync(server.Direct, "untold", new(new()), ExportFormat.Text, listing, default);
        await using var visit = await chromium.VisitAsync(server, "/#/study?name=untold");

        Assert.Matches("conductivity +cannot tell +± ∞", Encoding.UTF8.GetString(listing.ToArray()));
        Assert.Contains("<td>cannot tell</td><td>± ∞</td>", await server.Http.GetStringAsync("api/studies/untold/report"));
        Assert.Contains("cannot tell", await server.Http.GetStringAsync("api/studies/untold/table?format=latex"));
        Assert.Contains("cannot tell", await server.Http.GetStringAsync("api/studies/untold/plot"));
        await Expect(visit.Page.Locator(".probes .value")).ToHaveTextAsync("cannot tell");
        await visit.Link("Table").ClickAsync();
        await Expect(visit.Page.Locator(".pivot td > a")).ToHaveTextAsync("cannot tell");
    }

    private async Task RunBlockAsync()
    {
        InputFile[] readings = [new("ingot.csv", Encoding.UTF8.GetBytes(Readings))];
        await server.Direct.SubmitAsync(StudyLoader.Parse(Block, "ingot.yaml", readings), default);
        await server.FinishedAsync("ingot");
    }
}
