using System.Net.Http.Json;
using System.Text.Json;

namespace Morozov.EndToEnd.Tests.Release;

/// <summary>What a release stored opens whole, and goes on to the numbers that the release would have given, or says why not.</summary>
[Collection(nameof(ResumedReleases))]
public sealed class ReleasedDataTests(ResumedReleases releases)
{
    private const string Notice = "Morozov-Notice", RunAgain = "Run its study file again";

    public static TheoryData<string> Versions => ResumedReleases.Versions;

    public static TheoryData<string, string> Studies =>
        Released.Each(release => release.Studies.Where(name => !Released.IsCorrected(name)));

    public static TheoryData<string, string> Fields =>
        Released.Each(release => release.FilesIn("fields").Where(file => !Released.IsCorrected(file.Split('.')[0])));

    [Theory]
    [MemberData(nameof(Versions))]
    public void Opening_the_database_changes_no_row_of_any_view(string version)
    {
        var resumed = releases[version];
        var listed = resumed.Listed.Rows().ToDictionary(study => study.GetProperty("name").GetString()!);

        Assert.All(resumed.StoredRows.Values, Assert.NotEmpty);
        Assert.Equal(resumed.StoredRows, resumed.OpenedRows);
        Assert.All(resumed.Released.Studies, name =>
        {
            var (study, kind) = (listed[name], name.Split('-')[1]);
            var (done, total) = (study.GetProperty("done").GetInt32(), study.GetProperty("total").GetInt32());
            Assert.Equal(kind switch { "finished" => "completed", "half" => "waiting", _ => kind }, study.GetProperty("state").GetString());
            Assert.True(done > 0 && (done == total) == (kind == "finished"), $"{name} has {done} of {total} realisations.");
        });
    }

    [Theory]
    [MemberData(nameof(Versions))]
    public async Task Resuming_completes_the_studies_and_keeps_the_stored_rows_bit_for_bit(string version)
    {
        var resumed = releases[version];
        var rows = await resumed.Released.RowsAsync(resumed.Workspace);
        var unfinished = await resumed.Workspace.SqlAsync<string[]>("""
            SELECT ARRAY(SELECT name FROM studies
                         WHERE state <> 'completed' OR total <> (SELECT count(*) FROM results WHERE study = name) ORDER BY 1)
            """);

        Assert.All(
            rows.Keys.Except(["studies", "scenario_summaries"]),
            view => Assert.ProperSubset(rows[view].ToHashSet(), resumed.StoredRows[view].ToHashSet()));
        Assert.Equal(resumed.Released.Studies.Where(Released.IsCorrected), unfinished);
    }

    [Theory]
    [MemberData(nameof(Studies))]
    public async Task An_export_holds_the_released_columns_and_values(string version, string study) => ReleasedValues.AssertExport(
        releases[version].Released, study, await releases[version].Http.GetStringAsync($"api/studies/{study}/export?format=csv"));

    [Fact]
    public async Task The_probes_hold_the_released_values()
    {
        var resumed = releases["0.2.0"];
        const string Sql = "SELECT * FROM probes WHERE study !~ '@|again' ORDER BY study, scenario, replicate, probe, time";

        var probes = await resumed.Workspace.RunAsync("query", Sql, "--format", "csv");

        ReleasedValues.AssertProbes(resumed.Released.Read("probes.csv"), probes.Succeeded().Output);
    }

    [Theory]
    [MemberData(nameof(Fields))]
    public async Task A_field_holds_the_released_columns_and_values(string version, string file)
    {
        var (resumed, parts) = (releases[version], file.Split('.'));

        using var answer = await resumed.Http.GetAsync($"api/studies/{parts[0]}/scenarios/{parts[1]}/field?format={parts[2]}");

        var field = await answer.EnsureSuccessStatusCode().Content.ReadAsStringAsync();
        Assert.False(answer.Headers.Contains(Notice));
        if (parts[2] == "csv")
            ReleasedValues.AssertField(resumed.Released.Read("fields", file), field);
        else
            ReleasedValues.AssertGrid(resumed.Released.Read("fields", file), field);
    }

    [Fact]
    public async Task A_study_that_misread_its_file_does_not_resume_into_a_second_reading()
    {
        var study = await releases["0.2.0"].Http.GetFromJsonAsync<JsonElement>("api/studies/misread-half");

        Assert.Equal(("failed", 1), (study.GetProperty("state").GetString(), study.GetProperty("done").GetInt32()));
        Assert.Matches($@"epsilon is 0\.00122425, and \S+ is stored\. {RunAgain}", study.GetProperty("message").GetString());
    }

    /// <summary>flagged-half is the same study, of the file as it is meant.</summary>
    [Fact]
    public async Task Its_field_is_that_of_todays_reading_and_every_way_to_it_says_so()
    {
        var resumed = releases["0.2.0"];
        var meant = resumed.Released.FilesIn("fields").Single(file => file.StartsWith("flagged-half", StringComparison.Ordinal));
        var id = await resumed.Workspace.SqlAsync<string>("SELECT scenario FROM results WHERE study = 'misread-half'");

        var field = await resumed.Workspace.RunAsync("field", "misread-half", "--format", "csv", "--server", $"{resumed.Http.BaseAddress}");

        ReleasedValues.AssertField(resumed.Released.Read("fields", meant), field.Succeeded().Output);
        Assert.Matches($"differs from the study's stored result: epsilon is 0.00122425.*{RunAgain}", field.Error);
        var view = await resumed.Http.GetFromJsonAsync<JsonElement>($"api/studies/misread-half/scenarios/{id}/field");
        Assert.Contains(RunAgain, view.GetProperty("notice").GetString());
        Assert.Contains(RunAgain, await resumed.Http.GetStringAsync("api/studies/misread-half/report"));
        string[] routes = ["field?format=vtu", "fit", "l-curve", "matrices"];
        foreach (var route in routes.Select(route => $"scenarios/{id}/{route}").Append($"plot?kind=l-curve&scenario={id}"))
        {
            using var answer = await resumed.Http.GetAsync($"api/studies/misread-half/{route}");
            Assert.Contains(RunAgain, Assert.Single(answer.EnsureSuccessStatusCode().Headers.GetValues(Notice)));
        }
    }

    /// <summary>Results are found by identity, so a study that needs no solve has kept its scenarios.</summary>
    [Theory]
    [InlineData("0.1.0", "laplace-finished laplace-half laplace-cancelled cauchy-finished cauchy-half cauchy-cancelled", true)]
    [InlineData("0.1.0", "heat-finished heat-half heat-cancelled", true)]
    [InlineData("0.2.0", "operator-half", true)]
    [InlineData("0.2.0", "flagged-half block-half spellings-cancelled", false)]
    public async Task A_study_file_is_solved_anew_only_where_a_correction_covers_it(string version, string names, bool keepsScenarios)
    {
        var resumed = releases[version];
        foreach (var name in names.Split(' '))
        {
            await resumed.SubmitAgainAsync(name);
            await resumed.FinishAsync();

            var again = await resumed.Http.GetStringAsync($"api/studies/{name}-again/export?format=csv");
            var shared = await resumed.Workspace.SqlAsync<bool[]>($"""
                SELECT array_agg(DISTINCT scenario IN (SELECT scenario FROM results WHERE study = '{name}'))
                FROM results WHERE study = '{name}-again'
                """);
            Assert.Equal([keepsScenarios], shared);
            ReleasedValues.AssertExport(resumed.Released, name, again, "study", "scenario", "source");
        }
    }
}
