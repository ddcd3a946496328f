namespace Morozov.EndToEnd.Tests.Release;

/// <summary>Corrections that no release has needed yet are played by changing what one stored.</summary>
public sealed class CorrectedResultTests
{
    private const string Changes = """
        UPDATE morozov_data.realisation_probes SET value[2] = 12345
        WHERE (scenario_id, replicate) IN (SELECT scenario_id, replicate FROM morozov_data.realisations WHERE frame = 'hot');
        UPDATE morozov_data.scenarios SET spec = replace(spec, '"revision":1', '"column":"T"');
        UPDATE morozov_data.realisations SET solution_norm = 5.7
        WHERE scenario_id IN (SELECT id FROM morozov_data.scenarios WHERE problem = 'operator');
        """;

    [Fact]
    public async Task A_difference_or_a_refusal_is_named_with_its_remedy_and_the_rows_still_open()
    {
        await using var resumed = new ResumedRelease(new Released("0.2.0"));
        await resumed.StartAsync(Changes);
        Task<string> MessageAsync(string name) =>
            resumed.Workspace.SqlAsync<string>($"SELECT message FROM studies WHERE name = '{name}' AND state = 'failed'");
        async Task<HttpResponseMessage> FieldAsync(string name) =>
            await resumed.Http.GetAsync($"api/studies/{name}/scenarios/{resumed.Released.ScenarioOfField(name)}/field");

        // One probe of the last frame alone differs.
        Assert.Matches(@"the probe heat_in is \S+, and 12345 is stored. Run its study file again", await MessageAsync("block-half"));
        Assert.Matches("refuses what was solved then.*formulation: inputs.*Run its study file again", await MessageAsync("sparse-half"));

        Assert.Matches("refuses what was solved then.*camera.csv.*Run its study file again", await MessageAsync("flagged-half"));
        using var refused = await FieldAsync("flagged-half");
        Assert.Equal(400, (int)refused.StatusCode);
        Assert.Matches("refuses to solve it again.*camera.csv.*Run its study file again", await refused.Content.ReadAsStringAsync());
        var row = Assert.Single(CsvFile.Parse(await resumed.Http.GetStringAsync("api/studies/flagged-half/export?format=csv")));
        Assert.Equal(CsvFile.Parse(resumed.Released.Read("exports", "flagged-half.csv"))[0]["epsilon"], row["epsilon"]);

        // No version covers this one, so running its file again would find the same rows.
        using var warned = await FieldAsync("operator-half");
        Assert.Matches(
            "solution_norm is 5.6938, and 5.7 is stored.*morozov delete", Assert.Single(warned.Headers.GetValues("Morozov-Notice")));
    }
}
