using System.Diagnostics;
using Morozov.Numerics.Regularisation;
using Morozov.Storage.Tests.Support;
using Morozov.Studies;
using Morozov.Studies.Catalog;
using Npgsql;

namespace Morozov.Storage.Tests.Catalog;

public class SubmissionTests : CatalogTest
{
    private static readonly Study Alpha = Sample.Study("alpha", [5, 4], [5], 3);

    [Fact]
    public async Task A_new_study_waits_with_nothing_done_and_keeps_its_trace()
    {
        using var activity = new Activity("submit").Start();

        var (study, earlier) = await Catalog.SubmitAsync(Alpha, default);

        Assert.Null(earlier);
        Assert.Equal((StudyState.Waiting, 2, 3, 6L, 0L), (study.State, study.Scenarios, study.Replicates, study.Total, study.Done));
        Assert.Equal(Alpha.Axes, study.Axes);
        Assert.Equal(activity.Id, await ValueAsync<string>("SELECT trace_parent FROM morozov_data.studies"));
    }

    [Fact]
    public async Task A_finished_study_stays_finished_in_any_order_and_spelling()
    {
        await FinishAsync(await SubmitAsync(Alpha));
        var finished = await Catalog.GetAsync("alpha", default);
        var respelt = Alpha.Points.Reverse()
            .Select(point => point with { Coordinates = [point.Coordinates[0], new AxisValue("0.05", 0.05)] });

        var (study, earlier) = await Catalog.SubmitAsync(Alpha with { Points = [.. respelt], Source = "new text" }, default);

        Assert.Null(earlier);
        Assert.Equal((StudyState.Completed, 6L, 0L, finished.FinishedAt), (study.State, study.Done, study.DoneAtStart, study.FinishedAt));
        Assert.Equal(1, await GenerationAsync("alpha"));
        var first = (await Catalog.ListScenariosAsync("alpha", new(), default))[0];
        Assert.Equal(["1/4", "0.05"], first.Coordinates.Select(value => value!.Label));
        Assert.Equal("new text", await ValueAsync<string>("SELECT source FROM studies"));
    }

    [Fact]
    public async Task More_replicates_extend_the_study_in_place()
    {
        await FinishAsync(await SubmitAsync(Alpha));

        var (study, earlier) = await Catalog.SubmitAsync(Alpha with { Replicates = 5 }, default);

        Assert.Null(earlier);
        Assert.Equal((StudyState.Waiting, 10L, 6L, 6L, null), (study.State, study.Total, study.Done, study.DoneAtStart, study.FinishedAt));
        Assert.Equal(2, await GenerationAsync("alpha"));
    }

    [Fact]
    public async Task The_time_taken_adds_up_the_runs_and_not_the_pauses()
    {
        async Task<double?> ResumedAsync() => (await Catalog.ResumeAsync("alpha", default)).EarlierSeconds;
        await SubmitAsync(Alpha);

        await RunAsync("UPDATE morozov_data.studies SET state = 'cancelled', finished_at = started_at + interval '100 s'");
        Assert.Equal(100, await ResumedAsync());

        // This run's silo is killed, so nothing marks its end but its last result.
        await StoreAsync(Alpha.Points[0], 0, Solved(1));
        Assert.True(await ValueAsync<bool>("SELECT stored_at > started_at FROM morozov_data.studies"));
        await RunAsync("UPDATE morozov_data.studies SET stored_at = started_at + interval '20 s'");
        Assert.Equal(120, await ResumedAsync());
    }

    [Fact]
    public async Task A_study_that_may_not_displace_another_is_refused_unless_it_is_the_same()
    {
        await SubmitAsync(Alpha);

        await SubmitAsync(Alpha with { MayDisplace = false });
        await Assert.ThrowsAsync<NameTakenException>(() => SubmitAsync(Sample.Study("alpha", [3], [5], 3) with { MayDisplace = false }));

        var kept = Assert.Single(await Catalog.ListAsync(default));
        Assert.Equal((2, StudyState.Waiting), (kept.Scenarios, kept.State));
    }

    [Fact]
    public async Task Fewer_replicates_keep_the_earlier_study_and_compute_nothing()
    {
        await FinishAsync(await SubmitAsync(Alpha));

        var (study, earlier) = await Catalog.SubmitAsync(Alpha with { Replicates = 2 }, default);

        Assert.Equal(("alpha@1", StudyState.Completed, 4L), (earlier, study.State, study.Done));
        Assert.Equal(4, await CountAsync("results WHERE study = 'alpha'"));
        Assert.Equal(6, await CountAsync("results WHERE study = 'alpha@1'"));
    }

    [Fact]
    public async Task A_changed_study_sets_the_earlier_aside_and_going_back_computes_nothing()
    {
        await SubmitAsync(Sample.Study("alpha@1", [9], [1], 1));
        await FinishAsync(await SubmitAsync(Alpha));

        var changed = await Catalog.SubmitAsync(Sample.Study("alpha", [4, 3], [5], 3), default);
        var back = await Catalog.SubmitAsync(Alpha, default);

        Assert.Equal(("alpha@2", 3L), (changed.EarlierName, changed.Study.Done));
        Assert.Equal(("alpha@3", StudyState.Completed), (back.EarlierName, back.Study.State));
        Assert.Equal(StudyState.Completed, (await Catalog.GetAsync("alpha@2", default)).State);
        Assert.Equal(StudyState.Cancelled, (await Catalog.GetAsync("alpha@3", default)).State);
        Assert.Equal(3, await CountAsync("morozov_data.scenarios WHERE noise_level = 0.05"));
    }

    [Fact]
    public async Task The_generation_rises_only_when_a_grain_must_read_the_work_again()
    {
        await SubmitAsync(Alpha);
        await SubmitAsync(Alpha);
        await Catalog.ResumeAsync("alpha", default);
        Assert.Equal(1, await GenerationAsync("alpha"));

        Assert.Equal(StudyState.Cancelled, (await Catalog.CancelAsync("alpha", default)).State);
        Assert.True((await Catalog.SubmitAsync(Alpha, default)).Study.IsActive);
        Assert.Equal(2, await GenerationAsync("alpha"));

        await RunAsync("UPDATE morozov_data.studies SET state = 'failed', message = 'everything failed'");
        Assert.DoesNotContain("everything", (await Catalog.ResumeAsync("alpha", default)).Message, StringComparison.Ordinal);
        Assert.Equal(3, await GenerationAsync("alpha"));
    }

    [Fact]
    public async Task Resuming_clears_failures_for_every_study_that_shares_them()
    {
        var failed = Unsolved(SolveStatus.Failed);
        await SubmitAsync(Alpha);
        await SubmitAsync(Sample.Study("wider", [5], [5], 4));
        await SubmitAsync(Sample.Study("narrower", [5], [5], 1));
        await StoreAsync(Alpha.Points[0], 0, Solved(1));
        await StoreAsync(Alpha.Points[0], 1, failed, failed, failed);

        var alpha = await Catalog.ResumeAsync("alpha", default);

        Assert.Equal(new Dictionary<string, long> { ["solved"] = 1 }, alpha.Counts);
        var wider = await Catalog.GetAsync("wider", default);
        Assert.Equal((StudyState.Waiting, 2L, 1L, null), (wider.State, wider.Done, wider.Counts["failed"], wider.FinishedAt));
        Assert.Equal(StudyState.Completed, (await Catalog.GetAsync("narrower", default)).State);
        Assert.Equal("{[0,1),[3,4)}", await ValueAsync<string>("SELECT done::text FROM morozov_data.progress"));
        Assert.Equal((2, 2, 1), (await GenerationAsync("alpha"), await GenerationAsync("wider"), await GenerationAsync("narrower")));
    }

    [Fact]
    public async Task Resuming_forgives_deaths_and_the_claims_of_silos_that_have_gone()
    {
        await SubmitAsync(Alpha);
        await SubmitAsync(Sample.Study("other", [9], [5], 1));
        await AddSiloAsync("live");
        await AddSiloAsync("silent", silentSeconds: 60);
        await RunAsync("INSERT INTO morozov_data.deaths SELECT id, 1, 'gone' FROM morozov_data.scenarios");
        await RunAsync(
            "INSERT INTO morozov_data.claims SELECT silo, id, 0 FROM morozov_data.scenarios, unnest('{live,silent,gone}'::text[]) silo");

        await Catalog.ResumeAsync("alpha", default);

        Assert.Equal(1, await CountAsync("morozov_data.deaths"));
        Assert.Equal(3, await CountAsync("morozov_data.claims WHERE silo = 'live'"));
        Assert.Equal(2, await CountAsync("morozov_data.claims WHERE silo <> 'live'"));
    }

    [Fact]
    public async Task Simultaneous_submissions_store_one_study()
    {
        var submissions = await Task.WhenAll(Enumerable.Range(0, 4).Select(_ => Task.Run(() => Catalog.SubmitAsync(Alpha, default))));

        Assert.All(submissions, submission => Assert.Null(submission.EarlierName));
        Assert.Single(await Catalog.ListAsync(default));
        Assert.Equal(2, await CountAsync("morozov_data.study_scenarios"));
    }

    [Fact]
    public async Task Counters_stay_exact_when_submissions_race_a_writer()
    {
        var study = await SubmitAsync(Sample.Study("base", [5], [5], 40));
        var writing = Task.Run(async () =>
        {
            for (var replicate = 0; replicate < 40; replicate++)
                await StoreAsync(study.Points[0], replicate, Solved(1));
        });
        for (var copy = 0; copy < 12; copy++)
            await SubmitAsync(study with { Name = $"copy{copy % 6}", Replicates = 40 - copy });
        await writing;

        Assert.All(
            await Catalog.ListAsync(default), status => Assert.Equal((StudyState.Completed, status.Total), (status.State, status.Done)));
    }

    [Fact]
    public async Task A_submission_that_fails_late_stores_nothing()
    {
        await SubmitAsync(Alpha);
        await RunAsync("ALTER TABLE morozov_data.studies ADD CHECK (replicates <> 7)");

        await Assert.ThrowsAsync<PostgresException>(() => Catalog.SubmitAsync(Sample.Study("alpha", [2, 3], [1], 7), default));

        var only = Assert.Single(await Catalog.ListAsync(default));
        Assert.Equal(("alpha", true), (only.Name, only.IsActive));
        Assert.Equal(2, await CountAsync("morozov_data.scenarios"));
    }

    private Task<int> GenerationAsync(string name) => ValueAsync<int>("SELECT generation FROM morozov_data.studies WHERE name = $1", name);
}
