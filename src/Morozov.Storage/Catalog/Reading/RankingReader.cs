using MathNet.Numerics.Distributions;
using Morozov.Studies.Catalog;

namespace Morozov.Storage.Catalog.Reading;

/// <summary>
/// Gupta's subset selection: a scenario is ruled out when its mean difference from the best exceeds Student's one-sided quantile at
/// 5% / (scenarios − 1) standard errors, so the truly best one is kept with a probability of at least 95%. Differences are taken
/// replicate by replicate, because scenarios share their noise draws.
/// </summary>
internal static class RankingReader
{
    private const double Risk = 0.05;
    private const int ListedTies = 10;
    private const string Seed = "seed";

    /// <summary>The best scenario's values travel as one array, so pairs are taken from no more replicates than this.</summary>
    private const int PairedReplicates = 100_000;

    /// <summary>Differences below this share of the mean are the rounding of two ways to one answer.</summary>
    private const double Rounding = 1e-9;

    public static async Task<Ranking> ReadAsync(StudySnapshot study, RankingRequest request, CancellationToken cancellation)
    {
        var filters = new Filters(study, request.Where);
        var name = request.Column ?? (await ContentsReader.ReadAsync(study, cancellation)).Verdict?.Name;
        if (name is null)
            return new Ranking(study.Status.Axes, null, null, 0, [], null);

        var column = study.Columns.FindNumber(name);
        var quantity = column.Quantity ?? new Quantity(column.Name, column.Name);
        var isSearched = column == study.Columns.Searched;
        var sign = isSearched && study.Status.Goal!.Search!.Maximises ? -1 : 1;
        var means = (await MeansAsync(study, column, filters, cancellation)).OrderBy(entry => sign * entry.Mean).ToList();

        // A scenario that mostly has no solution would otherwise win on its few lucky draws.
        if (means.FindAll(entry => 2 * entry.Count >= entry.Stored) is { Count: > 0 } sound)
            means = sound;
        var compared = means.Count;
        if (isSearched && await FinalistsAsync(study, cancellation) is var finalists && means.Exists(entry => finalists.Contains(entry.Position)))
            means = means.FindAll(entry => finalists.Contains(entry.Position));
        if (means is not [var best, ..] || await DifferOnlyInSeedAsync(study, filters, cancellation))
            return new Ranking(study.Status.Axes, quantity, null, 0, [], null);

        var canJudge = best.Count > 1 && !study.Layout.HasFrames;
        var worse = canJudge && means.Count > 1
            ? await RuleOutAsync(study, column, filters, best, sign, means.Count - 1, cancellation)
            : [];
        var ties = canJudge ? means.Skip(1).Where(entry => !worse.Contains(entry.Position)).ToList() : [];
        var listed = new List<RankedScenario>();
        foreach (var (position, mean, count, stored, warnings) in ties.Take(ListedTies).Prepend(best))
            listed.Add(new RankedScenario(await ScenarioReader.AtAsync(study, position, cancellation), mean, count, stored, warnings));
        return new Ranking(study.Status.Axes, quantity, listed[0], compared, listed[1..], canJudge ? ties.Count : null);
    }

    /// <summary>The lowest of such scenarios had the luckiest draws, and is no better a choice than the others.</summary>
    private static async Task<bool> DifferOnlyInSeedAsync(StudySnapshot study, Filters filters, CancellationToken cancellation) =>
        study.Status.Axes.Any(axis => axis.Name == Seed) && await study.Connection.Statement(
            $"""
            SELECT count(*) > 1 AND min((member.axes - '{Seed}')::text) = max((member.axes - '{Seed}')::text)
            FROM {StudySnapshot.Members} WHERE {filters.OnScenarios} AND {filters.HasMatch}
            """,
            filters.Values).ValueAsync<bool>(cancellation);

    /// <summary>Those that a search has not finished, or gave up on, have means of other draws than the rest.</summary>
    private static async Task<HashSet<int>> FinalistsAsync(StudySnapshot study, CancellationToken cancellation) =>
    [
        .. await study.Connection.Statement(
            "SELECT position FROM morozov_data.trials JOIN morozov_data.study_scenarios USING (study_id, scenario_id) "
            + "WHERE study_id = $1 AND state = 'solved'",
            study.Id).RowsAsync(row => row.GetInt32(0), cancellation),
    ];

    private static string From(StudySnapshot study, ResultColumn column, Filters filters)
    {
        ResultColumn[] needed = [column, study.Columns.Find("status", "", _ => true), study.Columns.Find("warning", "", _ => true)];
        return $"FROM {StudySnapshot.Members} {study.JoinRealisations(needed, filters.OnRealisations)} WHERE {filters.OnScenarios}";
    }

    private static Task<List<Entry>> MeansAsync(
        StudySnapshot study, ResultColumn column, Filters filters, CancellationToken cancellation) => study.Connection.Statement(
            $"""
            SELECT member.position, avg({column.Solved}), count({column.Solved}), count(*), count(stored.warning)
            {From(study, column, filters)} GROUP BY member.position HAVING count({column.Solved}) > 0 ORDER BY member.position
            """,
            filters.Values)
        .RowsAsync(row => new Entry(row.GetInt32(0), row.GetDouble(1), row.GetInt64(2), row.GetInt64(3), row.GetInt64(4)), cancellation);

    private static async Task<HashSet<int>> RuleOutAsync(
        StudySnapshot study, ResultColumn column, Filters filters, Entry best, int sign, int rivals, CancellationToken cancellation)
    {
        var paired = $"{From(study, column, filters)} AND stored.replicate < {PairedReplicates}";
        var own = await study.Connection.Statement(
            $"SELECT stored.replicate, coalesce({column.Solved}, 'NaN') {paired} AND member.position = {best.Position}", filters.Values)
            .RowsAsync(row => (Replicate: row.GetInt32(0), Value: row.GetDouble(1)), cancellation);
        var values = new double[Math.Min(study.Status.Replicates, PairedReplicates)];
        Array.Fill(values, double.NaN);
        foreach (var (replicate, value) in own)
            values[replicate] = value;

        var difference = $"{column.Solved} - nullif((${filters.Values.Count + 1}::float8[])[stored.replicate + 1], 'NaN')";
        var differences = await study.Connection.Statement(
            $"""
            SELECT member.position, count({difference}), avg({difference}), stddev_samp({difference})
            {paired} GROUP BY member.position HAVING count({difference}) > 1
            """,
            [.. filters.Values, values])
            .RowsAsync(
                row => (Position: row.GetInt32(0), Count: row.GetInt64(1), Mean: row.GetDouble(2), Sd: row.GetDouble(3)),
                cancellation);
        bool IsWorse(long count, double mean, double sd) => mean > Rounding * Math.Abs(best.Mean)
            && (sd == 0 || StudentT.CDF(0, 1, count - 1, -mean * Math.Sqrt(count) / sd) < Risk / rivals);

        return [.. differences.Where(pair => IsWorse(pair.Count, sign * pair.Mean, pair.Sd)).Select(pair => pair.Position)];
    }

    private sealed record Entry(int Position, double Mean, long Count, long Stored, long Warnings);
}
