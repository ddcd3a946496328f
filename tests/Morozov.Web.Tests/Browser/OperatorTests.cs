using Morozov.Studies;
using static Microsoft.Playwright.Assertions;

namespace Morozov.Web.Tests.Browser;

[Collection(SharedServers.Name)]
public sealed class OperatorTests(TestServer server, Chromium chromium)
{
    [SkippableFact]
    public async Task An_operators_frames_are_drawn_by_index_and_its_matrices_download()
    {
        await server.Direct.SubmitAsync(StudyLoader.Load(Repository.PathTo("tests", "operators", "tomography", "study.yaml")), default);
        await server.FinishedAsync("tomography");
        var id = (await server.GetAsync("api/studies/tomography/scenarios"))[0].Text("id");
        await using var visit = await chromium.VisitAsync(server, "/#/scenario?study=tomography");

        foreach (var picture in new[] { "Reconstruction u by index", "Measured and fitted", "L-curve", "V error against" })
            await Expect(visit.Picture(picture)).ToBeVisibleAsync();
        await Expect(visit.Page.GetByText("The operator has 100 unknowns and 58 readings.")).ToBeVisibleAsync();
        Assert.Matches(@"^index,u,exact,error,sd\s+1,", await visit.DownloadAsync("Reconstruction", "Field", "CSV"));
        Assert.Contains("study.yaml", await visit.DownloadAsync("Reconstruction", "Matrices", "ZIP"));
        Assert.Contains("row of C", await server.Http.GetStringAsync($"api/studies/tomography/scenarios/{id}/field?format=svg"));
        Assert.Contains("row of C", await server.Http.GetStringAsync("api/studies/tomography/report"));
        Assert.Matches("relative V error +relative O error", await server.Http.GetStringAsync("api/studies/tomography/table"));
        Assert.Contains("V error", await server.Http.GetStringAsync("api/studies/tomography/plot?kind=error"));
    }
}
