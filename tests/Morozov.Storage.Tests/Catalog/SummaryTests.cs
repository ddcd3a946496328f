using Morozov.Numerics;
using Morozov.Numerics.Regularisation;
using Morozov.Storage.Catalog.Reading;
using Morozov.Storage.Migrations;
using Morozov.Storage.Tests.Support;
using Morozov.Studies.Catalog;

namespace Morozov.Storage.Tests.Catalog;

/// <summary>Many replicates are read through stored summaries, and their settings once. Neither may show in what is read.</summary>
public class SummaryTests : CatalogTest
{
    private const string Chunks = "(SELECT DISTINCT scenario_id, chunk FROM morozov_data.summaries) chunks";

    private static readonly AggregationRequest Errors = new() { Columns = ["error_h1_rel"] };

    [Fact]
    public async Task Chunks_and_the_replicates_between_them_give_the_statistics_of_the_rows()
    {
        var random = new Random(1);
        Outcome Draw(int replicate) => replicate % 97 == 0
            ? Unsolved(SolveStatus.NoiseDominates)
            : Solved(1e6 + random.NextDouble()) with { Warning = replicate % 50 == 0 ? "doubtful" : null };
        var outcomes = Enumerable.Range(0, 4200).Select(Draw).ToArray();
        var point = (await SubmitAsync(Sample.Study("all", [5], [5], 4200))).Points[0];

        // Out of order, and with the second chunk left short.
        foreach (var (from, to) in new[] { (3000, 4200), (700, 1500), (1501, 3000), (0, 700) })
            await StoreAsync(point, from, outcomes[from..to]);
        await SubmitAsync(Sample.Study("fewer", [5], [5], 2500));

        Assert.Equal(3, await CountAsync(Chunks));
        foreach (var (name, replicates) in new[] { ("all", 4200), ("fewer", 2500) })
        {
            var stored = outcomes.Take(replicates).Where((_, replicate) => replicate != 1500).ToList();
            var errors = stored.Where(one => one.Status == SolveStatus.Solved).Select(one => one.ErrorH1Rel!.Value - 1e6).ToList();
            var (mean, row) = (errors.Average(), Assert.Single((await Catalog.AggregateAsync(name, Errors, default)).Rows));

            Assert.Equal((errors.Count, stored.Count - errors.Count), (row.Counts["solved"], row.Counts["noise-dominates"]));
            Assert.Equal((errors.Count, stored.Count(one => one.Warning is not null)), (row.Statistics[0].Count, row.Warnings));
            Assert.Equal(1e6 + mean, row.Statistics[0].Mean!.Value, 1e-8);
            var deviation = Math.Sqrt(errors.Sum(error => (error - mean) * (error - mean)) / (errors.Count - 1));
            Assert.Equal(deviation, row.Statistics[0].StandardDeviation!.Value, 1e-8);
        }

        var filtered = await Catalog.AggregateAsync("all", Errors with { Where = ["replicate<97"] }, default);
        Assert.Equal(96, filtered.Rows[0].Statistics[0].Count);
    }

    [Fact]
    public async Task Every_summarised_quantity_is_read_from_its_own_summary_and_the_migration_fills_them_in()
    {
        await FinishAsync(await SubmitAsync(Sample.Study("study", [5], [5], Summaries.Chunk)));
        var values = string.Join(", ", Summaries.Quantities.Select((name, index) => $"{name} = {index}"));
        await RunAsync($"UPDATE morozov_data.realisations SET {values}; TRUNCATE morozov_data.summaries");

        await RunAsync(Migrator.ReadScript("0014_summaries.sql").TrimEnd().Split('\n')[^1]);
        await RunAsync("UPDATE morozov_data.realisations SET epsilon = -1");

        var row = (await Catalog.AggregateAsync("study", new AggregationRequest { Columns = Summaries.Quantities }, default)).Rows[0];
        Assert.Equal(Summaries.Quantities.Select((_, index) => (double?)index), row.Statistics.Select(one => one.Mean));
        await Catalog.DeleteAsync("study", default);
        Assert.Equal(0, await CountAsync(Chunks));
    }

    [Fact]
    public async Task A_chunk_is_summarised_only_once_its_failures_are_made_good_and_never_if_it_overflows()
    {
        var points = (await SubmitAsync(Sample.Study("study", [5, 4], [5], Summaries.Chunk))).Points;
        await StoreAsync(points[0], 0, [Unsolved(SolveStatus.Failed), .. Enumerable.Repeat(Solved(1), Summaries.Chunk - 1)]);
        await StoreAsync(points[1], 0, [.. Enumerable.Range(0, Summaries.Chunk).Select(replicate => Solved(1e200 * replicate))]);
        Assert.Equal(0, await CountAsync(Chunks));

        await Catalog.ResumeAsync("study", default);
        await StoreAsync(points[0], 0, Solved(1 + Summaries.Chunk));

        Assert.Equal(1, await CountAsync(Chunks));
        var mended = await Catalog.AggregateAsync("study", Errors with { Where = ["fraction=1/5"] }, default);
        Assert.Equal(2, mended.Rows[0].Statistics[0].Mean);
        await Assert.ThrowsAsync<InputException>(() => Catalog.AggregateAsync("study", Errors, default));
    }

    [Fact]
    public async Task A_long_stream_has_the_rows_of_its_short_pages()
    {
        await FinishAsync(await SubmitAsync(Sample.Study("study", [5, 4], [5, 10], 20)));

        var whole = await RecordsAsync(Catalog.ReadResultsAsync("study", new ResultsRequest(), default));

        Assert.Equal(80, whole.Count);
        Assert.Equal([7.0, 8, 9], (double[])whole[67]["curve_discrepancy"]!);
        foreach (var offset in new[] { 0, 40 })
        {
            var page = await RecordsAsync(Catalog.ReadResultsAsync("study", new ResultsRequest { Offset = offset, Limit = 40 }, default));
            Assert.Equal(page.Select(row => row.Values.ToArray()), whole.Skip(offset).Take(40).Select(row => row.Values.ToArray()));
        }
    }
}
