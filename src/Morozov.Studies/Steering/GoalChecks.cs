using Morozov.Studies.Catalog;
using Morozov.Studies.Posing;
using Morozov.Studies.Settings;
using Morozov.Studies.Syntax;

namespace Morozov.Studies.Steering;

/// <summary>Refuses a quantity that no result of the study can have. Whether one has a value shows with the first results.</summary>
internal static class GoalChecks
{
    private const string Prefix = "probes.";

    private static readonly string[] SteadyParts = ["sd", "error", "exact"], PartsInTime = ["min", "max", "end", "min_time", "max_time"];

    public static void Check(Study study, MapNode root)
    {
        if (study.Goal?.Search is { } search && (search.Maximises ? SteeringKeys.Maximise : SteeringKeys.Minimise) is var setting)
            Check(study, search.Quantity, setting, root);
        if (study.Goal?.Until?.Of is { } quantity)
            Check(study, quantity, SteeringKeys.Of, root);
    }

    private static void Check(Study study, string quantity, Setting setting, MapNode root)
    {
        var place = setting.Path.Aggregate((Node)root, (node, key) => ((MapNode)node).Find(key)!).Place;
        var probes = study.Points.SelectMany(point => PosedProblem.ProbeNames(point.Scenario)).Distinct().ToList();
        string[] parts = study.Points.Any(point => point.Scenario.Time is not null) ? [.. SteadyParts, .. PartsInTime] : SteadyParts;
        List<string> ofProbes = [.. probes.SelectMany(probe => parts.Select(part => $"{probe}_{part}").Prepend(probe))];
        List<string> names = [.. Quantities.All.Select(known => known.Name), .. ofProbes];
        var aliases = ofProbes.Concat(probes.SelectMany(probe => parts.Select(part => $"{probe}.{part}"))).Select(name => Prefix + name);
        var subject = $"{setting.Key} is {Wording.Quote(quantity)}";
        if (!names.Concat(aliases).Contains(quantity, StringComparer.OrdinalIgnoreCase))
        {
            var advice = Wording.Closest(quantity, names) is { } closest
                ? $"Did you mean '{closest}'?"
                : $"Choose from: {string.Join(", ", names)}.";
            throw place.Error($"{subject}, which is no quantity of this study. {advice}");
        }

        if (quantity is "error_target_rms" or "error_target_rel" && !study.Points.Any(point => point.Scenario.Has(DataKeys.Target)))
            throw place.Error($"{subject}, but the study has no target. Add target: the region or boundary on which the error matters.");
    }
}
