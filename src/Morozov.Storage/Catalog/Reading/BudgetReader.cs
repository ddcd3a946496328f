using Morozov.Numerics;
using Morozov.Numerics.Regularisation;
using Morozov.Studies.Catalog;

namespace Morozov.Storage.Catalog.Reading;

/// <summary>Averages each probe's shares and correlations over a scenario's replicates.</summary>
internal static class BudgetReader
{
    public static async Task<IReadOnlyList<ProbeBudget>> ReadAsync(
        StudySnapshot study, BudgetRequest request, CancellationToken cancellation)
    {
        if (request.Limit < 1)
            throw new InputException($"The limit is {request.Limit}; it must be at least 1.");
        var filters = new Filters(study, request.Where);
        if (study.Layout.Probes.Count == 0)
            return [];
        var chosen = $"""
            (SELECT scenario.hash, member.position FROM {StudySnapshot.Members} WHERE {filters.OnScenarios}
             ORDER BY member.position LIMIT {request.Limit ?? int.MaxValue}) chosen
            """;
        var solved = $"{StudySnapshot.Members} {study.JoinRealisations([], $"stored.status = 'solved' AND {filters.OnRealisations}")}";
        var sums = await study.Connection.Statement(
            $"""
            SELECT chosen.hash, chosen.position, total.*
            FROM {chosen}
            CROSS JOIN LATERAL (
                SELECT named.names[(place - 1) / cardinality(probed.causes) + 1],
                       probed.causes[(place - 1) % cardinality(probed.causes) + 1], sum(share)
                FROM {solved}
                CROSS JOIN LATERAL unnest(probed.shares) WITH ORDINALITY AS part (share, place)
                WHERE member.study_id = {study.Id} AND member.position = chosen.position AND share <> 'NaN'
                GROUP BY 1, 2 ORDER BY min(place)) total
            """,
            filters.Values).RowsAsync(
            row => (Key: (Id: row.GetString(0), Position: row.GetInt32(1), Probe: row.GetString(2)),
                Cause: row.GetString(3), Sum: row.GetDouble(4)),
            cancellation);
        var pairs = study.Layout.Numbers.Count < 2 ? [] : await study.Connection.Statement(
            $"""
            SELECT chosen.position, mean.*
            FROM {chosen}
            CROSS JOIN LATERAL (
                SELECT one, other, avg(pair.correlation)
                FROM {solved}
                JOIN morozov_data.realisation_unknowns found
                    ON found.scenario_id = member.scenario_id AND found.replicate = stored.replicate
                CROSS JOIN LATERAL unnest(
                    found.firsts || found.seconds, found.seconds || found.firsts, found.correlation || found.correlation)
                    AS pair (one, other, correlation)
                WHERE member.study_id = {study.Id} AND member.position = chosen.position AND pair.correlation <> 'NaN'
                GROUP BY 1, 2 ORDER BY abs(avg(pair.correlation)) DESC, 2) mean
            """,
            filters.Values).RowsAsync(
            row => (Key: (row.GetInt32(0), row.GetString(1)), With: new ProbeCorrelation(row.GetString(2), row.GetDouble(3))),
            cancellation);
        var correlations = pairs.ToLookup(pair => pair.Key, pair => pair.With);

        // A replicate's shares add up to 1, so the sum of all counts the replicates, also where one lacks a cause.
        return
        [
            .. from sum in sums
               group sum by sum.Key into probe
               let count = probe.Sum(cause => cause.Sum)
               let shares = probe.OrderByDescending(cause => cause.Sum).Select(cause => new BudgetShare(cause.Cause, cause.Sum / count))
               select new ProbeBudget(probe.Key.Id, probe.Key.Position, probe.Key.Probe, [.. shares])
               {
                   Correlations = [.. correlations[(probe.Key.Position, probe.Key.Probe)]],
               },
        ];
    }
}
