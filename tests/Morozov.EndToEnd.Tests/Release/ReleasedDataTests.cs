namespace Morozov.EndToEnd.Tests.Release;

/// <summary>What the release stored opens whole, and goes on to the numbers that the release would have given.</summary>
[Collection(nameof(ResumedRelease))]
public sealed class ReleasedDataTests(ResumedRelease resumed)
{
    public static TheoryData<string> Studies => [.. Released.Studies];

    public static TheoryData<string> Fields => [.. Released.FilesIn("fields")];

    [Fact]
    public async Task Opening_the_database_changes_no_row_of_any_view()
    {
        await using var workspace = await Released.RestoreAsync();
        string[] views = ["studies", "scenario_summaries", "results", "curves"];
        var before = await Task.WhenAll(views.Select(view => Released.RowsAsync(workspace, view)));

        var listed = (await workspace.RunAsync("list", "--format", "json")).Rows()
            .ToDictionary(study => study.GetProperty("name").GetString()!);

        Assert.All(before, Assert.NotEmpty);
        Assert.Equal(before, await Task.WhenAll(views.Select(view => Released.RowsAsync(workspace, view))));
        Assert.All(Released.Studies, name =>
        {
            var (study, kind) = (listed[name], name.Split('-')[1]);
            var (done, total) = (study.GetProperty("done").GetInt32(), study.GetProperty("total").GetInt32());
            Assert.Equal(kind switch { "finished" => "completed", "half" => "waiting", _ => kind }, study.GetProperty("state").GetString());
            Assert.True(done > 0 && (done == total) == (kind == "finished"), $"{name} has {done} of {total} realisations.");
        });
    }

    [Fact]
    public async Task Resuming_completes_every_study_and_keeps_the_stored_rows_bit_for_bit()
    {
        var rows = await Released.RowsAsync(resumed.Workspace, "results");
        var counted = await resumed.Workspace.RunAsync(
            "query", "SELECT sum(total)::integer AS total FROM studies WHERE state = 'completed' AND done = total", "--format", "json");

        Assert.ProperSubset(rows.ToHashSet(), resumed.StoredRows.ToHashSet());
        Assert.Equal(rows.Length, Assert.Single(counted.Rows()).GetProperty("total").GetInt32());
    }

    [Theory]
    [MemberData(nameof(Studies))]
    public async Task An_export_holds_the_released_columns_and_values(string study) =>
        ReleasedValues.AssertExport(study, await resumed.Http.GetStringAsync($"api/studies/{study}/export?format=csv"));

    [Fact]
    public async Task The_export_command_gives_them_too() => ReleasedValues.AssertExport(
        "millimetres-half", (await resumed.Workspace.RunAsync("export", "millimetres-half")).Succeeded().Output);

    [Theory]
    [MemberData(nameof(Fields))]
    public async Task A_field_holds_the_released_columns_and_values(string file)
    {
        var parts = file.Split('.');
        var (study, scenario, format) = (parts[0], parts[1], parts[2]);

        var field = (await resumed.Workspace.RunAsync("field", study, "--scenario", scenario, "--format", format)).Succeeded().Output;

        if (format == "csv")
            ReleasedValues.AssertField(Released.Read("fields", file), field);
        else
            ReleasedValues.AssertGrid(Released.Read("fields", file), field);
    }

    // The studies in millimetres are pinned only as stored: a file that is submitted anew may be given a length scale.
    [Fact]
    public async Task The_study_files_on_the_unit_square_give_the_released_scenarios_and_values_in_a_new_database()
    {
        var studies = Released.Studies.Where(name => !name.StartsWith("millimetres", StringComparison.Ordinal)).ToList();
        await using var workspace = await Workspace.CreateAsync();
        using var http = await ResumedRelease.ServeAsync(workspace);

        foreach (var study in studies)
        {
            var source = await resumed.Workspace.SqlAsync<string>($"SELECT source FROM studies WHERE name = '{study}'");
            using var body = new StringContent(source);
            using var answer = await http.PostAsync($"api/studies?name={study}", body);
            Assert.True(answer.IsSuccessStatusCode, await answer.Content.ReadAsStringAsync());
        }

        await ResumedRelease.FinishAsync(workspace);
        foreach (var study in studies)
            ReleasedValues.AssertExport(study, await http.GetStringAsync($"api/studies/{study}/export?format=csv"));
    }
}
