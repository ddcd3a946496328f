using Morozov.Numerics;
using Morozov.Studies.Syntax;

namespace Morozov.Studies.Settings;

/// <summary>Refuses keys that a map does not take, and guesses what was meant.</summary>
internal static class UnknownKeys
{
    /// <summary>What the paper, or habit, calls some settings.</summary>
    private static readonly Dictionary<string, Setting> Synonyms = new()
    {
        ["alpha"] = DomainKeys.Fraction,
        ["delta_r"] = DataKeys.NoiseLevel,
        ["eps"] = MethodKeys.Epsilon,
        ["repeats"] = DataKeys.Replicates,
        ["realisations"] = DataKeys.Replicates,
        ["realizations"] = DataKeys.Replicates,
        ["path"] = DataKeys.File,
    };

    /// <param name="owner">The key that holds the map; empty at the top level.</param>
    public static void Refuse(MapNode map, string owner, IReadOnlyCollection<string> known)
    {
        if (map.Entries.FirstOrDefault(entry => !known.Contains(entry.Key)) is { } unknown)
            throw SyntaxErrors.StrayKey(unknown) ?? Error(unknown, owner, known);
    }

    private static InputException Error(Entry entry, string owner, IReadOnlyCollection<string> known)
    {
        var where = owner.Length == 0 ? "" : $" in {owner}";
        var advice = AdviceOnMisplaced(entry.Key, owner)
            ?? (Wording.Closest(entry.Key, known) is { } closest ? $"Did you mean '{closest}'?" : null)
            ?? $"The keys here are {string.Join(", ", known)}.";
        return entry.Place.Error($"Unknown key {Wording.Quote(entry.Key)}{where}. {advice}");
    }

    private static bool IsSection(string key) => Keys.Tree.Find(key) is { Setting: null };

    private static string? AdviceOnMisplaced(string key, string owner)
    {
        var isInSection = IsSection(owner);
        if (owner.Length > 0 && !isInSection)
            return null;
        if (isInSection && IsSection(key))
            return "It belongs at the top level: check its indentation.";

        var meant = Synonyms.GetValueOrDefault(key)
            ?? Keys.All.Where(setting => setting.Path.Count <= 2 && !setting.Path.Any(Setting.IsPlaceholder))
                .FirstOrDefault(setting => key == setting.Leaf || key == setting.Key || key == setting.AxisName);
        return meant switch
        {
            null => null,
            _ when meant.Section == owner => $"Did you mean '{meant.Leaf}'?",
            { Section: "" } => $"Did you mean '{meant.Leaf}', at the top level?",
            _ => $"Did you mean '{meant.Leaf}', indented under '{meant.Section}'?",
        };
    }
}
