using Morozov.Studies.Settings;
using Morozov.Studies.Syntax;

namespace Morozov.Studies.Sweeps;

/// <summary>A setting as the file gives it: one value, or lists and ranges that are not written out until their size is known.</summary>
internal sealed class Assignment
{
    private readonly List<(Value? Value, NumberRange? Range)> _parts = [];

    public Assignment(Setting setting, Entry entry)
    {
        (Setting, Place, IsAxis) = (setting, entry.Place, !setting.Kind.IsOneValue(entry.Value));
        if (IsAxis && !setting.CanVary)
            throw Place.Error($"{setting.Key} holds for the whole study, so it takes one value, not {entry.Value.Description}.");

        var items = entry.Value.AsItems();
        if (items.Count == 0)
            throw Place.Error($"{setting.Key} is an empty list, which leaves no scenario. Give it a value, or remove the key.");
        if (setting.Kind.Range is { } number)
            DecimalCommas.Refuse(items, setting.Key, number.IsWhole);

        foreach (var item in items)
        {
            _parts.Add(item is MapNode map && !setting.Kind.IsOneValue(map) && setting.Kind.Range is { } kind
                ? (null, new NumberRange(map, setting.Key, kind))
                : (setting.Read(item), null));
        }
    }

    public Setting Setting { get; }

    public Place Place { get; }

    public bool IsAxis { get; }

    /// <summary>The range to draw from, if that is all there is and it has no spacing of its own.</summary>
    public NumberRange? OpenRange => _parts is [(_, { HasSpacing: false } range)] ? range : null;

    public double Count => _parts.Sum(part => part.Range?.Count ?? 1);

    public IReadOnlyList<Value> Values() => _parts is [(_, { } only)]
        ? only.Grid().As(Setting.Kind)
        : [.. _parts.SelectMany(part => part.Range?.Grid().Select(Setting.Kind.FromNumber) ?? [part.Value!])];
}
