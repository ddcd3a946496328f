using Morozov.Numerics;
using Morozov.Numerics.Regularisation;
using Morozov.Studies.Catalog;

namespace Morozov.Storage.Catalog.Reading;

/// <summary>Averages each probe's shares over a scenario's replicates.</summary>
internal static class BudgetReader
{
    public static async Task<IReadOnlyList<ProbeBudget>> ReadAsync(
        StudySnapshot study, BudgetRequest request, CancellationToken cancellation)
    {
        if (request.Limit < 1)
            throw new InputException($"The limit is {request.Limit}; it must be at least 1.");
        var filters = new Filters(study, request.Where);
        var sums = await study.Connection.Statement(
            $"""
            SELECT chosen.hash, chosen.position, total.*
            FROM (SELECT scenario.hash, member.position FROM {StudySnapshot.Members} WHERE {filters.OnScenarios}
                  ORDER BY member.position LIMIT {request.Limit ?? int.MaxValue}) chosen
            CROSS JOIN LATERAL (
                SELECT named.names[(place - 1) / cardinality(probed.causes) + 1],
                       probed.causes[(place - 1) % cardinality(probed.causes) + 1], sum(share)
                FROM {StudySnapshot.Members} {study.JoinRealisations([], $"stored.status = 'solved' AND {filters.OnRealisations}")}
                CROSS JOIN LATERAL unnest(probed.shares) WITH ORDINALITY AS part (share, place)
                WHERE member.study_id = {study.Id} AND member.position = chosen.position AND share <> 'NaN'
                GROUP BY 1, 2 ORDER BY min(place)) total
            """,
            filters.Values).RowsAsync(
            row => (Key: (Id: row.GetString(0), Position: row.GetInt32(1), Probe: row.GetString(2)),
                Cause: row.GetString(3), Sum: row.GetDouble(4)),
            cancellation);

        // A replicate's shares add up to 1, so the sum of all counts the replicates, also where one lacks a cause.
        return
        [
            .. from sum in sums
               group sum by sum.Key into probe
               let count = probe.Sum(cause => cause.Sum)
               let shares = probe.OrderByDescending(cause => cause.Sum).Select(cause => new BudgetShare(cause.Cause, cause.Sum / count))
               select new ProbeBudget(probe.Key.Id, probe.Key.Position, probe.Key.Probe, [.. shares]),
        ];
    }
}
