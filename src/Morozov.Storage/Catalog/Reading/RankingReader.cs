using MathNet.Numerics.Distributions;
using Morozov.Studies.Catalog;

namespace Morozov.Storage.Catalog.Reading;

/// <summary>
/// Gupta's subset selection: a scenario is ruled out when its mean difference from the best exceeds Student's one-sided quantile at
/// 5% / (scenarios − 1) standard errors, so the truly best one is kept with a probability of at least 95%. Differences are taken
/// replicate by replicate, because scenarios share their noise draws. Seeds are further draws: the lowest of them was only the luckiest.
/// </summary>
internal static class RankingReader
{
    private const double Risk = 0.05;
    private const int ListedTies = 10;
    private const string Seed = "seed";

    /// <summary>The best scenario's values travel as one array, so pairs are taken from no more replicates than this.</summary>
    private const int PairedReplicates = 100_000;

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
        var entrants = await EntrantsAsync(study, column, filters, cancellation);
        var means = entrants.Where(entry => entry.Count > 0).OrderBy(entry => sign * entry.Mean).ToList();

        // A scenario that mostly has no solution would otherwise win on its few lucky draws.
        if (means.FindAll(entry => 2 * entry.Count >= entry.Stored) is { Count: > 0 } sound)
            means = sound;
        if (means is [] or [{ Positions.Count: > 1 }] || Resolution.IsLevel(column.Name, means.ConvertAll(entry => entry.Mean)))
            return new Ranking(study.Status.Axes, quantity, null, 0, [], null);

        var compared = means.Count;
        var finalists = isSearched ? await FinalistsAsync(study, cancellation) : [];
        if (means.FindAll(entry => entry.Positions.Exists(finalists.Contains)) is { Count: > 0 } finished)
            means = finished;

        var best = means[0];
        var canJudge = best.Count > 1 && !study.Layout.HasFrames;
        var worse = canJudge && means.Count > 1 ? await RuleOutAsync(study, column, filters, means, sign, cancellation) : [];
        var ties = canJudge ? means.Where((_, rank) => rank > 0 && !worse.Contains(rank)).ToList() : [];
        var listed = new List<RankedScenario>();
        foreach (var (positions, mean, count, stored, warnings) in ties.Take(ListedTies).Prepend(best))
        {
            var first = await ScenarioReader.AtAsync(study, positions[0], cancellation);
            var place = study.Status.Axes.Zip(first.Coordinates, (axis, value) => axis.Name == Seed && positions.Count > 1 ? null : value);
            listed.Add(new RankedScenario(first with { Coordinates = [.. place] }, mean, count, stored, warnings));
        }

        return new Ranking(study.Status.Axes, quantity, listed[0], compared, listed[1..], canJudge ? ties.Count : null)
        {
            Missing = await MissingAsync(study, filters, cancellation),
            LeftOut = entrants.Count - compared,
            PoolsSeeds = means.Exists(entry => entry.Positions.Count > 1),
        };
    }

    /// <summary>A study that steers itself may yet ask for any scenario, so all that it expects counts.</summary>
    private static async Task<long> MissingAsync(StudySnapshot study, Filters filters, CancellationToken cancellation) =>
        study.Status.Done == study.Status.Total || study.Status.Goal is not null
            ? study.Status.Total - study.Status.Done
            : await study.Connection.Statement(
                $"""
                SELECT sum({study.Status.Replicates} - (
                    SELECT count(*) FROM morozov_data.realisations
                    WHERE scenario_id = member.scenario_id AND replicate < {study.Status.Replicates}))::bigint
                FROM {StudySnapshot.Members} WHERE {filters.OnScenarios}
                """,
                filters.Values).ValueAsync<long>(cancellation);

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

    private static async Task<List<Entry>> EntrantsAsync(
        StudySnapshot study, ResultColumn column, Filters filters, CancellationToken cancellation)
    {
        var identity = study.Status.Axes.Any(axis => axis.Name == Seed) ? $"min((member.axes - '{Seed}')::text)" : "member.position::text";
        var summaries = new Summaries(study, [column], filters);
        var scenarios = await study.Connection.Statement(
            $"""
            SELECT {identity}, member.position, {summaries.Stored}, {summaries.Warnings},
                {summaries.Statistics(column, "FILTER (WHERE stored.status = 'solved')")}
            FROM {StudySnapshot.Members} {summaries.Join} WHERE {filters.OnScenarios} GROUP BY member.position ORDER BY member.position
            """,
            filters.Values).RowsAsync(
                row => (Identity: row.GetString(0), Entry: new Entry(
                    [row.GetInt32(1)], row.NumberOrNull<double>(5) ?? 0, row.GetInt64(4), row.GetInt64(2), row.GetInt64(3))
                {
                    Sd = row.NumberOrNull<double>(6),
                }),
                cancellation);
        return [.. scenarios.GroupBy(one => one.Identity, one => one.Entry, (_, seeds) => Pooled([.. seeds]))];
    }

    private static Entry Pooled(List<Entry> seeds) => seeds is [var only] ? only : new(
        [.. seeds.SelectMany(seed => seed.Positions)],
        seeds.Sum(seed => seed.Mean * seed.Count) / Math.Max(1, seeds.Sum(seed => seed.Count)),
        seeds.Sum(seed => seed.Count), seeds.Sum(seed => seed.Stored), seeds.Sum(seed => seed.Warnings));

    /// <param name="ranked">The best first.</param>
    /// <returns>The ranks of those that are worse than it.</returns>
    private static async Task<HashSet<int>> RuleOutAsync(
        StudySnapshot study, ResultColumn column, Filters filters, List<Entry> ranked, int sign, CancellationToken cancellation)
    {
        var best = ranked[0];
        bool IsWorse(long count, double mean, double sd) => mean > Resolution.Of(column.Name, best.Mean)
            && (sd == 0 || StudentT.CDF(0, 1, count - 1, -mean * Math.Sqrt(count) / sd) < Risk / (ranked.Count - 1));

        // A difference deviates by at most the sum of the two deviations. If even that rules out every rival, no pair need be read.
        if (ranked.TrueForAll(entry => entry.Sd is not null && entry.Count == study.Status.Replicates)
            && ranked.Skip(1).All(rival => IsWorse(rival.Count, sign * (rival.Mean - best.Mean), rival.Sd!.Value + best.Sd!.Value)))
        {
            return [.. Enumerable.Range(1, ranked.Count - 1)];
        }

        // For each scenario, its entry's rank, and where its draws begin among those of the entry.
        var seeds = ranked.Max(entry => entry.Positions.Count);
        var replicates = Math.Min(study.Status.Replicates, Math.Max(1, PairedReplicates / seeds));
        var (ranks, firsts) = (new int[study.Status.Scenarios], new int[study.Status.Scenarios]);
        Array.Fill(ranks, -1);
        foreach (var (rank, entry) in ranked.Index())
        {
            foreach (var (seed, position) in entry.Positions.Index())
                (ranks[position], firsts[position]) = (rank, seed * replicates);
        }

        var paired = $"{From(study, column, filters)} AND stored.replicate < {replicates}";
        var own = await study.Connection.Statement(
            $"""
            SELECT member.position, stored.replicate, coalesce({column.Solved}, 'NaN')
            {paired} AND member.position IN ({string.Join(", ", best.Positions)})
            """,
            filters.Values).RowsAsync(row => (Draw: firsts[row.GetInt32(0)] + row.GetInt32(1), Value: row.GetDouble(2)), cancellation);
        var values = new double[seeds * replicates];
        Array.Fill(values, double.NaN);
        foreach (var (draw, value) in own)
            values[draw] = value;

        string OfMember(int parameter) => $"(${filters.Values.Count + parameter}::integer[])[member.position + 1]";
        var difference =
            $"{column.Solved} - nullif((${filters.Values.Count + 1}::float8[])[{OfMember(2)} + stored.replicate + 1], 'NaN')";
        var differences = await study.Connection.Statement(
            $"""
            SELECT {OfMember(3)}, count({difference}), avg({difference}), stddev_samp({difference})
            {paired} GROUP BY 1 HAVING count({difference}) > 1
            """,
            [.. filters.Values, values, firsts, ranks])
            .RowsAsync(row => (Rank: row.GetInt32(0), Count: row.GetInt64(1), Mean: row.GetDouble(2), Sd: row.GetDouble(3)), cancellation);
        return [.. differences.Where(pair => IsWorse(pair.Count, sign * pair.Mean, pair.Sd)).Select(pair => pair.Rank)];
    }

    /// <param name="Positions">A scenario, and those that differ from it only in their seed.</param>
    private sealed record Entry(List<int> Positions, double Mean, long Count, long Stored, long Warnings)
    {
        /// <summary>Null where seeds are pooled.</summary>
        public double? Sd { get; init; }
    }
}
