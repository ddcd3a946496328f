using Morozov.Studies.Settings;
using Morozov.Studies.Sweeps;
using Morozov.Studies.Syntax;

namespace Morozov.Studies.Loading;

/// <summary>The keys that a study file gives, each known and with acceptable values, but not yet combined.</summary>
internal sealed class StudyDocument
{
    /// <summary>Tells an editor where the schema of a JSON file is.</summary>
    public const string SchemaKey = "$schema";

    private readonly List<Assignment> _assignments = [];
    private readonly Dictionary<ShapeList, List<Setting<double>[]>> _shapes =
        Keys.ShapeLists.ToDictionary(list => list, _ => new List<Setting<double>[]>());

    public StudyDocument(MapNode root)
    {
        Root = root;
        ReadSection(root, "", [.. Keys.Sections.Keys, SweepKeys.Zip, SweepKeys.Exclude, SweepKeys.Sample, SchemaKey]);
        RefuseContradictions();
    }

    public MapNode Root { get; }

    /// <summary>In the order of the file.</summary>
    public IReadOnlyList<Assignment> Assignments => _assignments;

    /// <summary>The settings of each shape in a list.</summary>
    public IReadOnlyList<Setting<double>[]> ShapesOf(ShapeList list) => _shapes[list];

    private void ReadSection(MapNode map, string section, string[] otherKeys)
    {
        var settings = Keys.All.Where(setting => setting.Section == section).ToDictionary(setting => setting.Leaf);
        UnknownKeys.Refuse(map, section, [.. settings.Keys, .. otherKeys]);
        foreach (var entry in map.Entries)
        {
            if (settings.TryGetValue(entry.Key, out var setting))
                _assignments.Add(new Assignment(setting, entry));
            else if (Keys.ShapeLists.FirstOrDefault(list => list.Leaf == entry.Key) is { } list)
                ReadShapes(list, entry);
            else if (Keys.Sections.TryGetValue(entry.Key, out var example) && entry.Value is not ScalarNode { IsNull: true })
                ReadSection(entry.Value.AsMap(entry.Key, $"{entry.Key}: {example}"), entry.Key, ShapeKeysOf(entry.Key));
        }
    }

    private static string[] ShapeKeysOf(string section) =>
        [.. Keys.ShapeLists.Where(list => list.Key == $"{section}.{list.Leaf}").Select(list => list.Leaf)];

    private void ReadShapes(ShapeList list, Entry entry)
    {
        var items = entry.Value.AsItems();
        if (items.Count is 0 or > StudyLimits.Shapes)
            throw entry.Place.Error($"{list.Key} has {items.Count:N0} items, but takes from 1 to {StudyLimits.Shapes}.");

        foreach (var item in items)
        {
            var map = item.AsMap($"Each item of {list.Key}", list.Example);
            var settings = list.SettingsOf(_shapes[list].Count + 1);
            UnknownKeys.Refuse(map, list.Key, [.. settings.Select(setting => setting.Leaf)]);
            if (Array.Find(settings, setting => map.Find(setting.Leaf) is null) is { } missing)
                throw map.Place.Error($"An item of {list.Key} has no '{missing.Leaf}'. Write, for example, {list.Example}.");

            _assignments.AddRange(map.Entries.Select(field => new Assignment(settings.First(setting => setting.Leaf == field.Key), field)));
            _shapes[list].Add(settings);
        }
    }

    private void RefuseContradictions()
    {
        if (Root.Find("data") is MapNode data)
        {
            if (data.Find(Keys.DataFile.Leaf) is null)
                throw data.Place.Error($"data has no 'file'. Write, for example, data: {Keys.Sections["data"]}.");
            if (_assignments.Find(assignment => assignment.Setting.Section == "noise") is { } noise)
            {
                throw noise.Place.Error(
                    $"{noise.Setting.Key} cannot be used with data: measurements are one realisation, with their own noise. " +
                    "Remove noise, and give its size as data.delta, data.level or data.sigma.");
            }
        }

        if (_assignments.FindAll(assignment => Keys.NoiseSizes.Contains(assignment.Setting)) is [var first, var second, ..])
            throw second.Place.Error($"{first.Setting.Key} and {second.Setting.Key} both give the size of the noise. Keep one.");
    }
}
