using Morozov.Studies.Catalog;

namespace Morozov.Storage.Catalog.Reading;

internal static class ContentsReader
{
    /// <summary>The scenarios that are looked at. A larger study may have other quantities further on, so it is offered them all.</summary>
    private const int SampledScenarios = 2000;

    public static async Task<StudyContents> ReadAsync(StudySnapshot study, CancellationToken cancellation)
    {
        var searched = study.Columns.Searched;
        var columns = study.Columns.All.Append(searched).OfType<ResultColumn>()
            .Where(column => column.Quantity is not null).Distinct().ToList();
        var found = await study.Connection.Statement(
            $"""
            SELECT count(*), ARRAY[{string.Join(", ", columns.Select((_, i) => $"count(value{i})"))}], count(causes) > 0 FROM (
                SELECT {string.Join(", ", columns.Select((column, i) => $"{column.Sql} AS value{i}"))}, probed.causes
                FROM {StudySnapshot.Members} {study.JoinRealisations(columns, "stored.status = 'solved'", limit: 1)}
                WHERE member.study_id = {study.Id} ORDER BY member.position LIMIT {SampledScenarios}) sample
            """).RowsAsync(row => (row.GetInt64(0), row.GetFieldValue<long[]>(1), row.GetBoolean(2)), cancellation);
        var (sampled, counts, hasCauses) = found[0];
        var entries = columns.Select((column, i) => (Quantity: column.Quantity!, IsPresent: counts[i] > 0, column.Part))
            .Where(entry => entry.IsPresent || sampled is 0 or SampledScenarios)
            .OrderBy(entry => entry.Quantity != searched?.Quantity)
            .ThenBy(entry => entry.IsPresent ? Rank(entry.Quantity, entry.Part) : int.MaxValue)
            .ThenBy(entry => Array.FindIndex(Quantities.Stored, stored => stored.Quantity.Name == entry.Quantity.Name))
            .ToList();
        var verdict = entries.Find(entry => entry.IsPresent
            && (entry.Quantity == searched?.Quantity || entry.Part == "error" || Quantities.Verdicts.Contains(entry.Quantity.Name)));
        var quantities = entries.ConvertAll(entry => entry.Quantity);
        return new StudyContents(quantities, study.Columns.Probes, study.Layout.HasFrames, study.Layout.InTime)
        {
            Verdict = verdict.Quantity,
            HasBudget = hasCauses || sampled == SampledScenarios,
            Units = study.Units,
            LeadsWithAnswer = study.Status is { Scenarios: 1, Goal: null or { Search: null } }
                && (study.Columns.Probes.Count > 0 || await IsPartAsync(study, cancellation)),
        };
    }

    /// <summary>A measured part, or one twin of a part with real sizes. Many draws of noise with no probe ask for statistics.</summary>
    private static Task<bool> IsPartAsync(StudySnapshot study, CancellationToken cancellation) => study.Connection.Statement(
        $"""
        SELECT member.data_file IS NOT NULL OR (scenario.unit IS NOT NULL AND {study.Status.Replicates} = 1)
        FROM {StudySnapshot.Members} WHERE member.study_id = {study.Id}
        """).ValueAsync<bool>(cancellation);

    /// <summary>An error of the user's choosing, then the probes, then the rest as declared.</summary>
    private static int Rank(Quantity quantity, string? part) => quantity.Name switch
    {
        _ when part is not null => 2,
        "error_truth_rel" => 0,
        "error_target_rel" => 1,
        _ => 3,
    };
}
