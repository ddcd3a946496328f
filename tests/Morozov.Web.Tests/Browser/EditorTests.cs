using System.Text;
using System.Text.RegularExpressions;
using Microsoft.Playwright;
using Morozov.Numerics;
using Morozov.Studies;
using static Microsoft.Playwright.Assertions;

namespace Morozov.Web.Tests.Browser;

[Collection(SharedServers.Name)]
public sealed class EditorTests(TestServer server, Chromium chromium)
{
    private const string Valid = "The study is valid.";

    [SkippableFact]
    public async Task Files_that_come_one_by_one_make_a_study_whose_copy_keeps_them()
    {
        static string Tutorial(string file) => Repository.PathTo("studies", "tutorial", file);
        await using var visit = await chromium.VisitAsync(server, "/#/new");
        var (page, key, files) = (visit.Page, visit.Field("Key"), visit.Page.Locator("input[type=file]"));
        visit.ExpectedStatus = 400;

        await files.SetInputFilesAsync(Tutorial("plate.msh"));
        await Expect(key).ToContainTextAsync("Boundary: pipe");
        var text = File.ReadAllText(Tutorial("study.yaml")).Replace("name: plate", "").Replace("camera", "data/camera");
        await files.SetInputFilesAsync(Visit.Upload("Blech ü.yml", [.. Encoding.Unicode.Preamble, .. Encoding.Unicode.GetBytes(text)]));
        await Expect(page.GetByRole(AriaRole.Alert)).ToContainTextAsync("camera.csv");
        await files.SetInputFilesAsync(Tutorial("camera.csv"));
        await Expect(key).ToContainTextAsync(new Regex("Unknown.*pipe.*Observed"));
        await visit.Button("Submit").ClickAsync();
        await Expect(page.Locator(".badge")).ToHaveTextAsync("completed");

        await visit.Link("Edit a copy").ClickAsync();
        await Expect(page.GetByText(Valid)).ToBeVisibleAsync();
        await Expect(page.GetByText(new Regex(@"about \d\.\d s of processor time, and up to \d.* MB"))).ToBeVisibleAsync();
        byte[] fewer = Encoding.UTF8.GetBytes(string.Join('\n', File.ReadLines(Tutorial("camera.csv")).Where((_, line) => line != 200)));
        await files.SetInputFilesAsync([Visit.Upload("camera.csv", fewer), Visit.Upload("<img src=x>.mtx.gz", [0x1F, 0x8B])]);
        await Expect(visit.Field("Files"))
            .ToContainTextAsync(new Regex("<img src=x>.mtx.gz2 B · added .* · the study does not read it"));
        await visit.Button("Submit").ClickAsync();
        await Expect(visit.Heading("Blech ü-copy")).ToBeVisibleAsync();

        Task<byte[]> ReadingsAsync(string study) => server.Http.GetByteArrayAsync($"api/studies/{study}/file?path=data/camera.csv");
        Assert.Equal(fewer, await ReadingsAsync("Blech ü-copy"));
        Assert.Equal(File.ReadAllBytes(Tutorial("camera.csv")), await ReadingsAsync("Blech ü"));
    }

    [SkippableFact]
    public async Task A_dropped_folder_shows_its_part_which_turns_and_follows_the_text()
    {
        await using var visit = await chromium.VisitAsync(server, "/#/new", width: 400);
        var (page, key, surface) = (visit.Page, visit.Field("Key"), visit.Picture("The surface"));
        await Expect(page.GetByText(Valid)).ToBeVisibleAsync();

        await visit.DropAsync(Repository.PathTo("studies", "mould"));

        await Expect(page.GetByText("mould: 1 scenario × 3 frames")).ToBeVisibleAsync();
        await Expect(key).ToContainTextAsync(new Regex("reconstructed: cavityKnown flux: sidesKnown transfer: channel12 sensors"));
        for (var step = 0; step < 4; step++)
            await surface.PressAsync("ArrowDown");
        await AssertMiddleAsync("cavity: unknown");

        var text = await visit.Field("Study file").InputValueAsync();
        await visit.Field("Study file").FillAsync(text.Replace("sides: {flux: 0}", "cavity: {value: 400}"));
        await Expect(key).ToContainTextAsync("reconstructed: sides");
        await AssertMiddleAsync("cavity: value");
        Assert.True(await page.EvaluateAsync<bool>("document.documentElement.scrollWidth <= innerWidth"));

        async Task AssertMiddleAsync(string expected)
        {
            await page.EvaluateAsync("new Promise(requestAnimationFrame)");
            await page.Mouse.MoveAsync(0, 0);
            await surface.HoverAsync();
            Assert.Contains(expected, await page.Locator(".reading").First.TextContentAsync());
        }
    }

    [SkippableFact]
    public async Task Each_study_of_a_dropped_folder_gets_its_own_file_of_a_name()
    {
        var folder = Directory.CreateTempSubdirectory("morozov-drop-");
        try
        {
            foreach (var (run, sensors) in new[] { (folder, "a,0.2,0.2\nb,0.4,0.4"), (folder.CreateSubdirectory("later"), "a,0.2,0.2") })
            {
                File.WriteAllText(Path.Combine(run.FullName, "places.csv"), $"name,x,y\n{sensors}\n");
                File.WriteAllText(
                    Path.Combine(run.FullName, run == folder ? "study.yaml" : "again.yaml"),
                    "{formulation: mixed, domain: {h: 1/4, sensors: places.csv}}");
            }

            await using var visit = await chromium.VisitAsync(server, "/#/new");
            await Expect(visit.Page.GetByText(Valid)).ToBeVisibleAsync();

            await visit.DropAsync(folder.FullName);

            await Expect(visit.Field("Key")).ToContainTextAsync("2 sensors");
            await visit.Field("Start from").SelectOptionAsync($"file:{folder.Name}/later/again.yaml");
            await Expect(visit.Field("Key")).ToContainTextAsync("1 sensor");
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    [Fact]
    public void A_fault_names_its_own_file_and_no_good_one_of_the_same_bytes()
    {
        static byte[] Tutorial(string file) => File.ReadAllBytes(Repository.PathTo("studies", "tutorial", file));
        InputFile[] files = [new("plate.msh", Tutorial("plate.msh")), new("camera.csv", Tutorial("plate.msh"))];

        var fault = Assert.ThrowsAny<InputException>(() => StudyLoader.Parse(new InputFile("study.yaml", Tutorial("study.yaml")), files));

        Assert.Contains("camera.csv", fault.Message);
        Assert.DoesNotContain("plate.msh", fault.Message);
    }

    [Fact]
    public async Task A_preview_puts_each_condition_on_its_side_and_spares_a_browser_a_large_mesh()
    {
        const string Study = """
            problem: cauchy
            domain: {box: {x: 3, y: 2}, h: [1, 0.005], observed: bottom}
            boundary: {left: {value: 0}, right: {transfer: 2, ambient: 0, flux: 1}}
            solution: x * y
            """;
        async Task<System.Text.Json.JsonElement> PreviewAsync(int position) =>
            (await server.Http.PostAsync($"api/validate?preview={position}", new StringContent(Study)).JsonAsync()).GetProperty("preview");

        var geometry = (await PreviewAsync(0)).GetProperty("geometry");

        var (x, y) = (geometry.GetProperty("section").Numbers("x"), geometry.GetProperty("section").Numbers("y"));
        var middles = geometry.GetProperty("boundaries").EnumerateArray().Select(side => (
            side.Text("condition"),
            side.Numbers("sides").Average(node => x[(int)node]),
            side.Numbers("sides").Average(node => y[(int)node])));
        Assert.Equal([("unknown", 1.5, 2), ("flux", 1.5, 0), ("transfer", 3, 1), ("value", 0, 1)], middles);
        Assert.Contains("at most 100,000", (await PreviewAsync(7)).Text("reason"));
    }
}
