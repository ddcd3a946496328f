using Morozov.Numerics.Regularisation;
using Morozov.Storage.Tests.Support;
using Morozov.Studies;
using Morozov.Studies.Catalog;
using Morozov.Studies.Scenarios;

namespace Morozov.Storage.Tests.Catalog;

public class LifecycleTests : CatalogTest
{
    private static readonly Study Alpha = Sample.Study("alpha", [5, 4], [5], 2);

    [Fact]
    public async Task A_waiting_study_says_why()
    {
        async Task<string?> ReasonAsync() => (await Catalog.GetAsync("alpha", default)).Message;

        await SubmitAsync(Alpha with { Points = [Alpha.Points[0], Alpha.Points[1] with { MemoryBytes = 3L << 30 }] });
        await AddSiloAsync("silent", "{alpha}", silentSeconds: 6);
        Assert.StartsWith("No silo is running", await ReasonAsync(), StringComparison.Ordinal);

        await AddSiloAsync("older", version: 1, budget: 1L << 40);
        Assert.Contains($"numerics version {ResultVersions.Current}", await ReasonAsync(), StringComparison.Ordinal);

        await AddSiloAsync("small");
        Assert.Equal("No silo is working on it.", await ReasonAsync());

        await StoreAsync(Alpha.Points[0], 0, Solved(1), Solved(1));
        Assert.Matches("3,072 MB of memory.*1,024 MB", await ReasonAsync());
        Assert.Equal("waiting", await ValueAsync<string>("SELECT state FROM studies"));

        await AddSiloAsync("working", "{alpha}");
        var running = await Catalog.GetAsync("alpha", default);
        Assert.Equal((StudyState.Running, null), (running.State, running.Message));
        Assert.Equal("running", await ValueAsync<string>("SELECT state FROM studies"));
    }

    [Fact]
    public async Task Cancelling_a_completed_study_changes_nothing()
    {
        await FinishAsync(await SubmitAsync(Alpha));

        Assert.Equal(StudyState.Completed, (await Catalog.CancelAsync("alpha", default)).State);
    }

    [Fact]
    public async Task Deleting_keeps_what_another_study_shares_and_leaves_nothing_after_the_last()
    {
        await FinishAsync(await SubmitAsync(Alpha));
        await SubmitAsync(Sample.Study("beta", [4], [5], 2));

        await Catalog.DeleteAsync("alpha", default);
        Assert.Equal(2, await CountAsync("results"));
        Assert.Equal(2, await CountAsync("morozov_data.realisations"));

        await Catalog.DeleteAsync("beta", default);
        string[] tables = ["study_scenarios", "scenarios", "realisations", "realisation_curves", "progress", "discarded_scenarios"];
        foreach (var table in tables)
            Assert.Equal(0, await CountAsync($"morozov_data.{table}"));
    }

    [Fact]
    public async Task A_writer_that_commits_after_a_deletion_leaves_nothing_for_the_next_study_of_that_name()
    {
        await SubmitAsync(Alpha);
        var late = await BlockAsync(Alpha.Points[0], 0, Solved(1));
        await Catalog.DeleteAsync("alpha", default);
        await SubmitAsync(Alpha);

        await CommitAsync(late);

        Assert.Equal(0, (await Catalog.GetAsync("alpha", default)).Done);
        Assert.Equal(0, await CountAsync("morozov_data.realisations"));
    }

    [Fact]
    public async Task Files_come_back_with_their_scenario_and_go_with_their_last_study()
    {
        var (mesh, data, other) = (new InputFile("plate.msh", [1, 2]), new InputFile("data.csv", [3]), new InputFile("other.csv", [4]));
        StudyPoint Measured(InputFile file) => new(
            Sample.Measured(mesh, file),
            [new AxisValue(file.Name)], 10, 10);
        var study = new Study(
            "plate", "", [new("data_file", "data.file", false)], [Measured(data), Measured(other)], 1, [mesh, data, other], []);
        await SubmitAsync(study);
        await SubmitAsync(study with { Name = "copy", Points = [study.Points[0]], Files = [mesh, data] });

        var stored = await Catalog.GetScenarioAsync("plate", study.Points[0].Scenario.Id()[..8].ToUpperInvariant(), default);

        Assert.Equal(study.Points[0].Scenario, stored.Scenario);
        Assert.Equal([(data.Name, data.Hash), (mesh.Name, mesh.Hash)], stored.Files.Select(file => (file.Name, file.Hash)).Order());
        await Catalog.DeleteAsync("plate", default);
        Assert.Equal(2, await CountAsync("morozov_data.files"));
        await Catalog.DeleteAsync("copy", default);
        Assert.Equal(0, await CountAsync("morozov_data.files"));
    }

    [Fact]
    public async Task An_unknown_study_lists_those_that_exist()
    {
        await SubmitAsync(Alpha);
        Func<string, Task>[] uses =
        [
            name => Catalog.GetAsync(name, default), name => Catalog.CancelAsync(name, default), name => Catalog.ResumeAsync(name, default),
            name => Catalog.DeleteAsync(name, default), name => Catalog.ReadResultsAsync(name, new(), default),
        ];

        foreach (var use in uses)
        {
            Assert.Contains("'alpha'", (await Assert.ThrowsAsync<NotFoundException>(() => use("alhpa"))).Message, StringComparison.Ordinal);
            await Assert.ThrowsAsync<NotFoundException>(() => use("al\0pha"));
        }
    }

    [Fact]
    public async Task The_cluster_view_has_silos_and_failures()
    {
        await SubmitAsync(Alpha);
        await AddSiloAsync("live", "{alpha}");
        await AddSiloAsync("silent", silentSeconds: 60);
        await StoreAsync(Alpha.Points[1], 0, Unsolved(SolveStatus.Failed), Unsolved(SolveStatus.Failed));

        var view = await ClusterView.ReadAsync(Database, default);

        Assert.Equal(2, view.Silos.Count);
        Assert.Equal(["alpha"], Assert.Single(view.Silos, silo => silo.IsLive).Studies);
        var failure = Assert.Single(view.Failures);
        Assert.Equal(
            ("alpha", Alpha.Points[1].Scenario.Id(), 2L, "no luck"),
            (failure.Study, failure.Scenario, failure.Realisations, failure.Message));
    }
}
