using System.Globalization;
using Morozov.Numerics;
using Morozov.Numerics.Text;
using Morozov.Studies.Scenarios;

namespace Morozov.Studies.Domains;

internal sealed record GroupLabel(int Number, string? Name)
{
    public override string ToString() => Name is null ? $"{Number}" : $"{Number} \"{Name}\"";
}

/// <param name="Confusion">What to say when the user names a group of the other dimension.</param>
internal sealed record GroupKind(string Singular, string Plural, string Confusion);

/// <summary>Resolves names of a mesh's groups: names or numbers, joined by "+".</summary>
internal static class GroupSelection
{
    private const int MostListed = 30;

    public static string Choices(IReadOnlyList<GroupLabel> groups, string plural) => groups.Count == 0
        ? $"The mesh has no tagged {plural}; add a physical group or a label."
        : $"The {plural} are {string.Join(", ", groups.Take(MostListed))}{(groups.Count > MostListed ? ", …" : ".")}";

    /// <summary>Whether every one of the names is that of one of the groups.</summary>
    public static bool Names(string names, IReadOnlyList<GroupLabel> groups) =>
        Words(names, groups).All(word => Matches(word, groups).Count > 0);

    public static HashSet<GroupLabel> Select(
        string? observed, IReadOnlyList<GroupLabel> groups, GroupKind kind, IReadOnlyList<GroupLabel> otherDimension, string? fileName)
    {
        var choices = Choices(groups, kind.Plural);
        if (string.IsNullOrWhiteSpace(observed))
            throw new InputException(
                $"domain.observed must name the observed {kind.Singular}, or domain.sensors give sensors. {choices}", fileName);

        var selected = new HashSet<GroupLabel>();
        foreach (var word in Words(observed, groups))
        {
            var matches = Matches(word, groups);
            if (matches.Count == 0)
            {
                var problem = Matches(word, otherDimension).Count > 0
                    ? $"\"{word}\" {kind.Confusion}"
                    : $"there is no {kind.Singular} \"{word}\"";
                throw new InputException($"{problem}. {choices}", fileName);
            }

            if (matches.DistinctBy(group => (group.Name, LostLetters.AreIn(group.Name) ? group.Number : 0)).Count() > 1)
            {
                var candidates = $"{kind.Singular} {string.Join(" or ", matches)}";
                throw new InputException($"\"{word}\" could be {candidates}. Use a name or number that only one has.", fileName);
            }

            selected.UnionWith(matches);
        }

        return selected;
    }

    /// <summary>A name may itself hold a plus sign.</summary>
    private static string[] Words(string names, IReadOnlyList<GroupLabel> groups) =>
        Matches(names.Trim(), groups).Exists(group => group.Name?.Contains('+', StringComparison.Ordinal) == true)
            ? [names.Trim()]
            : names.Split('+', StringSplitOptions.TrimEntries);

    private static List<GroupLabel> Matches(string word, IReadOnlyList<GroupLabel> groups)
    {
        var isNumber = int.TryParse(word, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out var number);
        var exact = groups.Where(group => group.Name == word || (isNumber && group.Number == number)).ToList();
        var alike = groups.Where(group => word.Equals(group.Name?.Trim(), StringComparison.OrdinalIgnoreCase)).ToList();
        return exact.Count > 0 ? exact : alike.Count > 0 ? alike : [.. groups.Where(group => LostLetters.MayBeSame(word, group.Name))];
    }
}
