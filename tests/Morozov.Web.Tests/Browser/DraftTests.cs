using System.Text.RegularExpressions;
using Microsoft.Playwright;
using Morozov.Studies;
using static Microsoft.Playwright.Assertions;

namespace Morozov.Web.Tests.Browser;

[Collection(SharedServers.Name)]
public sealed class DraftTests(TestServer server, GuardedServer guarded, Chromium chromium)
{
    private const string Two = "name,x,y\na,0.2,0.2\nb,0.4,0.4\n";
    private const string Three = Two + "c,0.6,0.7\n";

    [SkippableFact]
    public async Task A_copy_keeps_its_edits_and_files_whatever_becomes_of_the_original_and_its_name()
    {
        await StoreAsync("rig", Two);
        await using var visit = await chromium.VisitAsync(server, "/#/study?name=rig");
        var (page, text, key) = (visit.Page, visit.Field("Study file"), visit.Field("Key"));
        visit.ExpectedStatus = 409;

        await visit.Link("Edit a copy").ClickAsync();
        await Expect(visit.Field("Files")).ToContainTextAsync("from rig");
        await visit.AddAsync(("places.csv", Three));
        await text.FillAsync(Rig("rig-copy") + "# mine");
        await Expect(key).ToContainTextAsync("3 sensors");
        await SavedAsync(page);
        var first = page.Url;

        await page.GotoAsync("/#/new?from=rig");
        await Expect(key).ToContainTextAsync("2 sensors");
        await Expect(text).ToHaveValueAsync(Rig("rig-copy"));

        await server.Direct.DeleteAsync("rig", default);
        await page.GotoAsync(first);
        await page.ReloadAsync();
        await Expect(key).ToContainTextAsync("3 sensors");
        await Expect(text).ToHaveValueAsync(Rig("rig-copy") + "# mine");

        await StoreAsync("rig-copy", Two);
        await visit.Button("Submit").ClickAsync();
        await visit.Button("Use a free name").ClickAsync();
        await Expect(visit.Heading("rig-copy-2")).ToBeVisibleAsync();
        Assert.Equal(Three, await server.Http.GetStringAsync("api/studies/rig-copy-2/file?path=places.csv"));
        Assert.Equal(Two, await server.Http.GetStringAsync("api/studies/rig-copy/file?path=places.csv"));
        Assert.Equal(Rig("rig-copy-2") + "# mine", await server.Direct.GetSourceAsync("rig-copy-2", default));

        await visit.Link("New study").ClickAsync();
        await Expect(visit.Field("Start from")).ToHaveValueAsync("example:alpha");
        await Expect(visit.Field("Files")).ToBeEmptyAsync();
    }

    [SkippableFact]
    public async Task Edits_outlive_a_second_drop_an_undo_the_menu_and_another_tab()
    {
        await using var visit = await chromium.VisitAsync(server, "/#/new");
        var (page, text, edited) = (visit.Page, visit.Field("Study file"), Rig("kept") + "# edited");
        await visit.AddAsync(("study.yaml", Rig("kept")), ("places.csv", Three));
        await Expect(text).ToHaveValueAsync(Rig("kept"));
        await text.FillAsync(edited);

        await visit.AddAsync(("study.yaml", Rig("kept").ReplaceLineEndings("\r\n")));
        await Expect(page.GetByText("your edits to it stay")).ToBeVisibleAsync();
        await Expect(text).ToHaveValueAsync(edited);
        await visit.Button("Undo my edits").ClickAsync();
        await Expect(text).ToHaveValueAsync(Rig("kept"));
        await visit.Button("Bring back my edits").ClickAsync();
        await Expect(text).ToHaveValueAsync(edited);
        await visit.AddAsync(("study.yaml", Rig("saved-again")));
        await Expect(text).ToHaveValueAsync(Rig("saved-again"));

        await visit.Link("Studies").ClickAsync();
        await Expect(visit.Heading("Studies")).ToBeVisibleAsync();
        await page.ReloadAsync();
        await visit.Link("New study").First.ClickAsync();
        await Expect(visit.Field("Key")).ToContainTextAsync("3 sensors");
        await visit.Button("Bring back my edits").ClickAsync();
        await Expect(text).ToHaveValueAsync(edited);
        await SavedAsync(page);

        var other = await page.Context.NewPageAsync();
        await other.GotoAsync(page.Url);
        await other.GetByLabel("Study file").FillAsync(Rig("elsewhere"));
        await SavedAsync(other);
        await text.FillAsync(Rig("here"));
        await Expect(page.GetByText("Another tab changed this draft")).ToBeVisibleAsync();
        foreach (var (tab, name) in new[] { (other, "elsewhere"), (page, "here") })
        {
            await tab.ReloadAsync();
            await Expect(tab.GetByLabel("Study file")).ToHaveValueAsync(Rig(name));
            await Expect(tab.GetByLabel("Key")).ToContainTextAsync("3 sensors");
        }

        // Another study's folder must not find this draft's data.
        await page.BringToFrontAsync();
        await visit.DropAsync(Repository.PathTo("studies", "joint"));
        await Expect(visit.Field("Files")).ToHaveTextAsync(new Regex("^joint/logger.csv"));
        await Expect(visit.Field("Draft").Locator("option")).ToHaveCountAsync(3);
    }

    [SkippableFact]
    public async Task A_draft_outlives_a_lapsed_session_but_not_signing_out()
    {
        await using var visit = await chromium.VisitAsync(guarded, "/#/new");
        var (page, text) = (visit.Page, visit.Field("Study file"));
        visit.ExpectedStatus = 401;
        async Task SignInAsync()
        {
            await visit.Field("Token").FillAsync(guarded.Token!);
            await visit.Field("Token").PressAsync("Enter");
        }

        await SignInAsync();
        await Expect(text).ToBeVisibleAsync();
        await page.Context.ClearCookiesAsync();
        await visit.AddAsync(("study.yaml", Rig("secret")), ("places.csv", Three));
        await SignInAsync();
        await Expect(visit.Field("Key")).ToContainTextAsync("3 sensors");

        await visit.Button("Sign out").ClickAsync();
        await visit.Button("Remove and sign out").ClickAsync();
        await SignInAsync();
        await Expect(visit.Field("Start from")).ToHaveValueAsync("example:alpha");
        await Expect(visit.Field("Files")).ToBeEmptyAsync();
    }

    [SkippableFact]
    public async Task A_broken_mesh_is_named_in_view_and_no_example_passes_for_its_study()
    {
        await using var visit = await chromium.VisitAsync(server, "/#/new", width: 400);
        var (page, alert) = (visit.Page, visit.Page.GetByRole(AriaRole.Alert));
        visit.ExpectedStatus = 400;
        await Expect(page.GetByText("The study is valid.")).ToBeVisibleAsync();

        await visit.AddAsync(("bracket.msh", "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n3\n1 0 0 0\n"));

        await Expect(alert).ToContainTextAsync("bracket.msh");
        await Expect(alert).ToBeInViewportAsync(new() { Ratio = 1 });
        await Expect(page.GetByText("The study is valid.")).ToHaveCountAsync(0);
        await Expect(page.GetByText("reads none of your files: bracket.msh")).ToBeInViewportAsync(new() { Ratio = 1 });
    }

    private static string Rig(string name) => $"name: {name}\nformulation: mixed\ndomain: {{h: 1/4, sensors: places.csv}}\n";

    private static Task SavedAsync(IPage page) => Expect(page.GetByText("Saved in this browser, with its files.")).ToBeVisibleAsync();

    private async Task StoreAsync(string name, string places)
    {
        InputFile[] files = [new("places.csv", System.Text.Encoding.UTF8.GetBytes(places))];
        await server.Direct.SubmitAsync(StudyLoader.Parse(Rig(name), "study.yaml", files), default);
        await server.FinishedAsync(name);
    }
}
