using System.Globalization;
using Morozov.Numerics;
using Morozov.Numerics.Meshes;

namespace Morozov.Studies.Domains;

internal sealed record GroupLabel(int Number, string? Name)
{
    public override string ToString() => Name is null ? $"{Number}" : $"{Number} \"{Name}\"";
}

/// <param name="Confusion">What to say when the user names a group of the other dimension.</param>
internal sealed record GroupKind(string Singular, string Plural, string Confusion)
{
    public static GroupKind Region { get; } = new("region", "regions", "is a boundary, which only the cauchy problem observes");

    public static GroupKind Boundary { get; } = new("boundary", "boundaries", "is a region, but the cauchy problem observes a boundary");

    public static GroupKind Side { get; } = Boundary with { Singular = "side", Plural = "sides" };
}

/// <summary>Resolves the study's <c>observed</c>: names or numbers, joined by "+".</summary>
internal static class GroupSelection
{
    private const int MostListed = 30;

    public static IReadOnlyList<GroupLabel> SidesOfSquare { get; } =
        [.. MeshGenerator.SideNames.Select((name, index) => new GroupLabel(index + 1, name))];

    public static HashSet<GroupLabel> Select(
        string? observed, IReadOnlyList<GroupLabel> groups, GroupKind kind, IReadOnlyList<GroupLabel> otherDimension, string? fileName)
    {
        var choices = groups.Count == 0
            ? $"The mesh has no tagged {kind.Plural}; add a physical group or a label."
            : $"The {kind.Plural} are {string.Join(", ", groups.Take(MostListed))}{(groups.Count > MostListed ? ", …" : ".")}";
        if (string.IsNullOrWhiteSpace(observed))
            throw new InputException($"domain.observed must name the observed {kind.Singular}. {choices}", fileName);

        // A name may itself hold a plus sign.
        var words = Matches(observed.Trim(), groups).Exists(group => group.Name?.Contains('+', StringComparison.Ordinal) == true)
            ? [observed.Trim()]
            : observed.Split('+', StringSplitOptions.TrimEntries);
        var selected = new HashSet<GroupLabel>();
        foreach (var word in words)
        {
            var matches = Matches(word, groups);
            if (matches.Count == 0)
            {
                var problem = Matches(word, otherDimension).Count > 0
                    ? $"\"{word}\" {kind.Confusion}"
                    : $"there is no {kind.Singular} \"{word}\"";
                throw new InputException($"{problem}. {choices}", fileName);
            }

            if (matches.DistinctBy(group => group.Name).Count() > 1)
            {
                var candidates = $"{kind.Singular} {string.Join(" or ", matches)}";
                throw new InputException($"\"{word}\" could be {candidates}. Use a name or number that only one has.", fileName);
            }

            selected.UnionWith(matches);
        }

        return selected;
    }

    private static List<GroupLabel> Matches(string word, IReadOnlyList<GroupLabel> groups)
    {
        var isNumber = int.TryParse(word, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out var number);
        var exact = groups.Where(group => group.Name == word || (isNumber && group.Number == number)).ToList();
        return exact.Count > 0 ? exact : [.. groups.Where(group => word.Equals(group.Name?.Trim(), StringComparison.OrdinalIgnoreCase))];
    }
}
