using System.Text.RegularExpressions;
using Morozov.Reports.Text;
using Morozov.Studies.Catalog;

namespace Morozov.Reports.Tables;

/// <param name="Text">That of the first, whose figures the others need not share.</param>
/// <param name="Scenario">The first one's scenario, by its id; <paramref name="Replicate"/> is its replicate.</param>
/// <param name="Places">The first few, in words; empty where the study has only one realisation.</param>
public sealed record RemarkGroup(string Text, int Count, string Scenario, int Replicate, IReadOnlyList<string> Places);

/// <summary>A study's warnings or its notices, with those that differ only in their figures together, the commonest first.</summary>
/// <param name="Others">Remarks that are in none of the groups.</param>
public sealed partial record RemarkDigest(IReadOnlyList<RemarkGroup> Groups, long Others)
{
    private const int MostRead = 20_000;
    private const int MostGroups = 5;
    private const int NamedPlaces = 3;

    public static async Task<RemarkDigest> WarningsAsync(IStudyCatalog catalog, string name, CancellationToken cancellation) =>
        await catalog.GetAsync(name, cancellation) is { Warnings: > 0 } study
            ? await ReadAsync(catalog, study, "warning", ["warning!=null"], cancellation)
            : new([], 0);

    /// <summary>The messages of solved results, such as that a reading was left out.</summary>
    public static async Task<RemarkDigest> NoticesAsync(IStudyCatalog catalog, string name, CancellationToken cancellation) =>
        await ReadAsync(catalog, await catalog.GetAsync(name, cancellation), "message", ["status=solved", "message!=null"], cancellation);

    /// <summary>One paragraph for each group.</summary>
    public IEnumerable<string> Sentences()
    {
        foreach (var (text, count, _, _, places) in Groups)
        {
            var more = count > places.Count ? $"; and {NumberText.Whole(count - places.Count)} more" : "";
            var lead = places.Count == 0 ? "" : count == 1 ? $"{places[0]}: " : $"{string.Join("; ", places)}{more}. The first: ";
            yield return lead + text;
        }

        if (Others > 0)
            yield return $"{NumberText.Count(Others, "more realisation")} with others, which `morozov export` lists.";
    }

    private static async Task<RemarkDigest> ReadAsync(
        IStudyCatalog catalog, StudyStatus study, string column, string[] where, CancellationToken cancellation)
    {
        var request = new ResultsRequest { Where = where, Columns = [column, "scenario", "replicate", "frame"], Limit = MostRead };
        List<object?[]> rows;
        await using (var results = await catalog.ReadResultsAsync(study.Name, request, cancellation))
            rows = await results.Rows.ToListAsync(cancellation);
        var all = new AggregationRequest { By = [], Columns = ["replicate"], Where = where };
        var total = rows.Count < MostRead
            ? rows.Count
            : (await catalog.AggregateAsync(study.Name, all, cancellation)).Rows.Sum(row => row.Counts.Values.Sum());

        var groups = new List<RemarkGroup>();
        foreach (var group in rows.GroupBy(row => Figure().Replace($"{row[0]}", "#")).OrderByDescending(Enumerable.Count).Take(MostGroups))
        {
            var places = new List<string>();
            foreach (var row in group.Take(NamedPlaces))
            {
                var replicate = Places.Replicate(study, (long)row[2]!, row[3] as string);
                places.Add(await PlaceAsync(catalog, study, $"{row[1]}", replicate, cancellation));
            }

            var first = group.First();
            places.Remove("");
            groups.Add(new RemarkGroup($"{first[0]}", group.Count(), $"{first[1]}", (int)(long)first[2]!, places));
        }

        return new(groups, Math.Max(0, total - groups.Sum(group => group.Count)));
    }

    private static async Task<string> PlaceAsync(
        IStudyCatalog catalog, StudyStatus study, string scenario, string replicate, CancellationToken cancellation)
    {
        if (study.Scenarios == 1)
            return replicate;
        var entries = await catalog.ListScenariosAsync(study.Name, new ScenariosRequest { Where = [$"scenario={scenario}"] }, cancellation);
        return string.Join(", ", new[] { Places.Scenario(study.Axes, entries[0].Coordinates), replicate }.Where(part => part != ""));
    }

    /// <summary>A number that is no part of a name, such as tc3 or '17'.</summary>
    [GeneratedRegex(@"(?<![\w'""‘“.-])-?\d+([.,]\d+)*([eE][-+]?\d+)?")]
    private static partial Regex Figure();
}
