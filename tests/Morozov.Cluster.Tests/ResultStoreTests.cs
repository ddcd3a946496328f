using Morozov.Numerics.Regularisation;
using Morozov.Storage.Work;
using Morozov.Studies.Solving;

namespace Morozov.Cluster.Tests;

public class ResultStoreTests
{
    [Fact]
    public async Task A_late_duplicate_changes_nothing()
    {
        await using var cluster = await TestCluster.CreateAsync();
        await cluster.SubmitAsync(TestCluster.Small("study", seeds: 1, replicates: 10));
        await CommitAsync(cluster, "early", first: 2, count: 4);

        var added = await CommitAsync(cluster, "late", first: 0, count: 8);

        Assert.Equal(4, added[SolveStatus.Solved]);
        Assert.Equal(
            "late late early early early early late late",
            await cluster.SqlAsync<string>("SELECT string_agg(silo, ' ' ORDER BY replicate) FROM results"));
        Assert.Equal(8, (await cluster.Catalog.GetAsync("study", default)).Done);
    }

    [Fact]
    public async Task Overlapping_writers_store_and_count_each_realisation_once_in_every_study_that_has_it()
    {
        await using var cluster = await TestCluster.CreateAsync();
        await cluster.SubmitAsync(TestCluster.Small("many", seeds: 1, replicates: 900));
        await cluster.SubmitAsync(TestCluster.Small("few", seeds: 1, replicates: 250));

        await Task.WhenAll(
            Enumerable.Range(0, 7).Select(writer => Task.Run(() => CommitAsync(cluster, $"silo {writer}", 100 * writer, 300))));

        Assert.Equal(
            900, await cluster.SqlAsync<long>("SELECT count(*) FROM results WHERE study = 'many' AND curve_discrepancy[2] = replicate"));
        Assert.Equal(
            [("few", 250L, false), ("many", 900L, false)],
            (await cluster.Catalog.ListAsync(default)).Select(study => (study.Name, study.Done, study.IsActive)).Order());
    }

    [Fact]
    public async Task Results_of_a_deleted_study_are_dropped()
    {
        await using var cluster = await TestCluster.CreateAsync();
        await cluster.SubmitAsync(TestCluster.Small("study", seeds: 1, replicates: 10));
        await cluster.Catalog.DeleteAsync("study", default);

        Assert.Empty(await CommitAsync(cluster, "late", first: 0, count: 10));
        Assert.Equal(0, await cluster.SqlAsync<long>("SELECT count(*) FROM morozov_data.realisations"));
    }

    [Fact]
    public async Task A_number_that_is_not_finite_is_stored_as_null()
    {
        await using var cluster = await TestCluster.CreateAsync();
        await cluster.SubmitAsync(TestCluster.Small("study", seeds: 1, replicates: 1));
        var block = new RealisationBlock(0, [new Outcome { Epsilon = double.NaN, Delta = 0.25, Message = "a\0b" }], null, null);

        await new ResultStore(cluster.Database.Requests).CommitAsync([new FinishedBlock(1, block)], new Provenance("silo", "1"), default);

        Assert.Equal("(,0.25,\"a b\")", await cluster.SqlAsync<string>("SELECT (epsilon, delta, message)::text FROM results"));
    }

    // The first scenario of an empty database has the id 1.
    private static Task<IReadOnlyDictionary<SolveStatus, int>> CommitAsync(TestCluster cluster, string silo, int first, int count)
    {
        var curves = Enumerable.Range(first, count).SelectMany(replicate => new double[] { 0, replicate }).ToArray();
        var block = new FinishedBlock(1, new RealisationBlock(first, new Outcome[count], curves, null));
        return new ResultStore(cluster.Database.Requests).CommitAsync([block], new Provenance(silo, "1"), default);
    }
}
