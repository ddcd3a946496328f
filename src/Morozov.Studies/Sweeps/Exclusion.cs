using Morozov.Studies.Settings;
using Morozov.Studies.Syntax;

namespace Morozov.Studies.Sweeps;

/// <summary>Leaves out the combinations in which every axis that it names has one of the values that it gives.</summary>
internal sealed class Exclusion
{
    private const string Example = "exclude: [{problem: cauchy, projector: [admissible, natural]}]";

    private readonly (Column Axis, bool[] Matches)[] _conditions;

    private Exclusion(Node node, IReadOnlyList<Column> axes)
    {
        _conditions = [.. Flatten(node.AsMap($"Each item of {SweepKeys.Exclude}", Example)).Select(entry => ReadCondition(entry, axes))];
        if (_conditions.Length == 0)
            throw node.Place.Error($"An empty exclusion would leave out everything. Write, for example, {Example}.");
    }

    public static Exclusion[] ReadAll(Node? node, IReadOnlyList<Column> columns)
    {
        var items = node?.AsItems() ?? [];
        if (items.Count > StudyLimits.Exclusions)
        {
            throw items[0].Place.Error(
                $"exclude has {items.Count:N0} items; the limit is {StudyLimits.Exclusions}. Use lists of values, or zip.");
        }

        var axes = columns.Where(column => column.IsAxis).ToList();
        return [.. items.Select(item => new Exclusion(item, axes))];
    }

    public bool MatchesCurrent() => Array.TrueForAll(_conditions, condition => condition.Matches[condition.Axis.Index]);

    /// <summary>Reads {noise: {level: 1%}} as {noise.level: 1%}.</summary>
    private static IEnumerable<Entry> Flatten(MapNode map) => map.Entries.SelectMany(entry =>
        entry.Value is MapNode section && (section.Find("from") is null || Keys.Tree.Find(entry.Key) is { Setting: null })
            ? Flatten(section).Select(inner => inner with { Key = $"{entry.Key}.{inner.Key}" })
            : [entry]);

    private static (Column, bool[]) ReadCondition(Entry entry, IReadOnlyList<Column> axes)
    {
        var axis = AxisNames.Find(entry.Key, entry.Place, SweepKeys.Exclude, axes, column => column.Setting);
        if (axis.IsSearched)
            throw entry.Place.Error($"{axis.Setting.Key} is searched, so exclude cannot name it. Narrow its range.");
        var wanted = entry.Value.AsItems().Select(axis.Setting.Read).ToList();
        if (wanted.Count == 0)
            throw entry.Place.Error($"exclude gives an empty list for {axis.Setting.Key}. Give a value, or remove the item.");

        // A point of a range is also known by its label, which has fewer digits.
        var meanings = wanted.Select(value => value.Meaning).ToHashSet();
        var labels = wanted.Select(value => value.Label).ToHashSet();
        bool[] matches = [.. axis.Values.Select(value => meanings.Contains(value.Meaning) || labels.Contains(value.Label))];
        foreach (var value in axis.Values.Where((_, index) => matches[index]))
        {
            meanings.Remove(value.Meaning);
            labels.Remove(value.Label);
        }

        if (wanted.Find(value => meanings.Contains(value.Meaning) && labels.Contains(value.Label)) is not { } stray)
            return (axis, matches);

        var known = string.Join(", ", axis.Values.Take(12).Select(value => value.Label)) + (axis.Values.Count > 12 ? ", …" : "");
        throw stray.Place.Error(
            $"exclude names {Wording.Quote(stray.Label)}, which {axis.Setting.Key} never takes. Its values are {known}.");
    }
}
