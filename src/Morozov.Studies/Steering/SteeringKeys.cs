using Morozov.Studies.Settings;
using Morozov.Studies.Syntax;

namespace Morozov.Studies.Steering;

/// <summary>The keys by which a study chooses its own scenarios, and its own number of replicates.</summary>
internal static class SteeringKeys
{
    public const string Search = "search";

    private const string SearchExample = "search: {minimise: error_target_rms, scenarios: 80}";

    public static readonly Setting<string> Minimise = new("search.minimise", TextKind.Line, null,
        "The quantity whose mean is to be least, as morozov table names it.");

    public static readonly Setting<string> Maximise = new("search.maximise", TextKind.Line, null,
        "Or the one whose mean is to be greatest.");

    public static readonly Setting<long> Scenarios = new("search.scenarios", NumberKind.Whole(1, StudyLimits.SearchedScenarios), null,
        "The number of scenarios to try.");

    public static readonly Setting<long> Batch = new("search.batch", NumberKind.Whole(1, StudyLimits.SearchBatch), "4",
        "The scenarios that are proposed together, and so can be solved side by side.");

    public static readonly Setting<long> Seed = new("search.seed", NumberKind.Whole(long.MinValue, long.MaxValue), "1",
        "Chooses the scenarios. It is independent of noise.seed.");

    public static readonly Setting<double> Until = new("noise.replicates.until",
        new NumberKind { Max = 1, ExcludesMin = true, ExcludesMax = true }, null,
        "The share of a mean, such as 2%, within which its 95% interval is to lie.");

    public static readonly Setting<long> AtMost = new("noise.replicates.at_most", NumberKind.Whole(2, StudyLimits.Realisations), "1000",
        "The most replicates of one scenario.");

    public static readonly Setting<string> Of = new("noise.replicates.of", TextKind.Line, null,
        "The quantity of that mean, if not the one that is searched, or else the study's main one.");

    public static IReadOnlyList<Setting> OfSearch { get; } = [Minimise, Maximise, Scenarios, Batch, Seed];

    public static IReadOnlyList<Setting> OfReplicates { get; } = [Until, AtMost, Of];

    public static SearchGoal ReadSearch(Node node)
    {
        var map = node.AsMap(Search, SearchExample);
        UnknownKeys.Refuse(map, Search, [.. OfSearch.Select(setting => setting.Leaf)]);
        var maximises = map.Find(Maximise.Leaf) is not null;
        if (maximises == map.Find(Minimise.Leaf) is not null)
            throw map.Place.Error($"search takes either minimise or maximise. Write, for example, {SearchExample}.");
        return new SearchGoal(
            (maximises ? Maximise : Minimise).ReadFrom(map), maximises, (int)Scenarios.ReadFrom(map), (int)Batch.ReadFrom(map),
            Seed.ReadFrom(map));
    }

    /// <summary>The precision, and the most replicates as the file would give a plain number of them.</summary>
    public static (Precision Until, ScalarNode AtMost) ReadReplicates(MapNode map)
    {
        UnknownKeys.Refuse(map, DataKeys.Replicates.Key, [.. OfReplicates.Select(setting => setting.Leaf)]);
        var until = new Precision(Until.ReadFrom(map), map.Find(Of.Leaf) is null ? null : Of.ReadFrom(map));
        return (until, new ScalarNode(map.Place, $"{AtMost.ReadFrom(map)}"));
    }
}
