using System.Text.Json;
using static Microsoft.Playwright.Assertions;

namespace Morozov.Web.Tests.Browser;

[Collection(SharedServers.Name)]
public sealed class CurveEndTests(TestServer server, Chromium chromium)
{
    /// <summary>Its ε is 1.2e-3, so of the eleven decades the five below 1e-3 are not computed.</summary>
    private const string Study = """
        name: ending
        problem: heat
        domain: {h: 1/20}
        time: {steps: 16}
        noise: {level: 10%}
        curve: {from: auto, points: 11}
        """;

    [Theory]
    [InlineData("discrepancy")]
    [InlineData("error")]
    public async Task The_points_beyond_a_curves_end_are_null(string curve)
    {
        await server.RunAsync(Study);

        var points = await QueryAsync($"SELECT count(*) AS n, count({curve}) AS known, avg({curve}) FROM curves WHERE study = 'ending'");
        var array = await QueryAsync($"SELECT count(value) AS known FROM results, unnest(curve_{curve}) value WHERE study = 'ending'");
        Assert.Equal([11, 6, 6], new[] { points.GetProperty("n"), points.GetProperty("known"), array.GetProperty("known") }
            .Select(count => count.GetInt32()));
        Assert.InRange(points.GetProperty("avg").GetDouble(), 0.01, 1);

        foreach (var route in new[] { "curves", $"export?columns=curve_{curve}", $"export?columns=curve_{curve}&format=csv" })
            Assert.Contains("[null,null,null,null,null,0.", await server.Http.GetStringAsync($"api/studies/ending/{route}"));
        Assert.Contains("[null, …, 0.", await server.Http.GetStringAsync($"api/studies/ending/export?columns=curve_{curve}&format=text"));
        var figure = await server.Http.GetStringAsync($"api/studies/ending/plot?kind={curve}");
        Assert.Contains("smaller ε were not computed", figure);
        Assert.DoesNotContain("NaN", figure);
    }

    [SkippableFact]
    public async Task The_dashboard_draws_curves_that_end_and_says_so()
    {
        await server.RunAsync(Study);
        await using var visit = await chromium.VisitAsync(server, "/#/scenario?study=ending");

        foreach (var picture in new[] { "E(ε) against", "H¹ error against", "L-curve" })
            await Expect(visit.Picture(picture)).ToBeVisibleAsync();
        await Expect(visit.Page.GetByText("smaller ε were not computed")).ToHaveCountAsync(2);
        await Expect(visit.Page.GetByText("the best that any rule could do")).ToHaveCountAsync(0);
    }

    private async Task<JsonElement> QueryAsync(string sql)
    {
        using var body = new StringContent(sql);
        return (await server.Http.PostAsync("api/query", body).JsonAsync())[0];
    }
}
