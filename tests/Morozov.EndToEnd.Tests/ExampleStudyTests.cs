using Morozov.Storage;
using Morozov.Storage.Catalog;
using Morozov.Studies;

namespace Morozov.EndToEnd.Tests;

[Collection(nameof(RunningServer))]
public class ExampleStudyTests(RunningServer server)
{
    [Fact]
    public async Task Every_example_and_the_starter_run_to_an_answer()
    {
        var workspace = server.Workspace;
        (await workspace.RunAsync("init", "new folder/first.yaml")).Succeeded();
        string[] paths =
        [
            workspace.PathTo("new folder/first.yaml"),
            .. StudyExamples.All.Select(example => Repository.PathTo("studies", $"{example.Name}.yaml")),
        ];
        var studies = Array.ConvertAll(paths, path => StudyLoader.Load(path));

        await using (var database = await Database.OpenAsync(new() { ConnectionString = workspace.Database.ConnectionString }, default))
        {
            foreach (var study in studies)
                await new PostgresCatalog(database).SubmitAsync(study, CancellationToken.None);
        }

        await workspace.WaitUntilAsync("SELECT bool_and(state NOT IN ('running', 'waiting')) FROM studies");

        var names = string.Join(", ", studies.Select(study => $"'{study.Name}'"));
        var solved = await workspace.SqlAsync<long>(
            $"SELECT count(*) FROM results WHERE study IN ({names}) AND status = 'solved' AND error_h1_rel > 0");
        var steered = await workspace.SqlAsync<long>("SELECT total FROM studies WHERE name = 'placement' AND scenarios = 80");
        Assert.Equal(studies.Where(study => study.Goal is null).Sum(study => study.Realisations) + steered, solved);
    }

    [Fact]
    public async Task Init_writes_a_study_with_its_schema_and_overwrites_neither()
    {
        await using var workspace = new Workspace();

        Assert.Contains("morozov run study.yaml", (await workspace.RunAsync("init")).Succeeded().Error);
        Assert.StartsWith("# yaml-language-server: $schema=study.schema.json\n", File.ReadAllText(workspace.PathTo("study.yaml")));
        Assert.Equal(StudySchema.Json, File.ReadAllText(workspace.PathTo("study.schema.json")));

        string[] edited = [workspace.Write("study.yaml", "mine"), workspace.Write("study.schema.json", "mine")];
        (await workspace.RunAsync("init", ".")).Refused("study.yaml", "already exists");
        (await workspace.RunAsync("init", "study.yaml/below.yaml")).Refused("cannot be written");
        (await workspace.RunAsync("init", "second.yaml")).Succeeded();
        Assert.All(edited, name => Assert.Equal("mine", File.ReadAllText(workspace.PathTo(name))));
        Assert.False(Directory.Exists(workspace.Home));
    }
}
