using Morozov.Studies.Syntax;

namespace Morozov.Studies.Settings;

/// <summary>One value of a setting.</summary>
/// <param name="Meaning">Its canonical form: a double, long, bool, enum member or string.</param>
internal sealed record Value(AxisValue Coordinate, object Meaning, Place Place)
{
    public string Label => Coordinate.Label;
}

/// <summary>A key of the study file that takes scalars.</summary>
/// <param name="key">Its path, such as noise.level.</param>
/// <param name="fallback">The default, as a study file would write it.</param>
internal abstract class Setting(string key, ValueKind kind, string? fallback, string description)
{
    public string Key => key;

    public string Section => key[..Math.Max(0, key.LastIndexOf('.'))];

    public string Leaf => key[(key.LastIndexOf('.') + 1)..];

    public ValueKind Kind => kind;

    public string Description => description;

    public Value? Default { get; } = fallback is null ? null : kind.Read(new ScalarNode(default, fallback), key);

    /// <summary>Its name as an axis, which is its column in the results where it has one.</summary>
    public string AxisName { get; init; } = key.Replace('.', '_');

    /// <summary>False for what holds for the whole study.</summary>
    public bool CanVary { get; init; } = true;

    /// <summary>When it has an effect, if not always; completes "It applies only …".</summary>
    public string? Applies { get; init; }

    /// <summary>Whether giving it to no effect earns only a notice. Otherwise that is an error, as a sign of a forgotten key.</summary>
    public bool IsHarmless { get; init; }

    public Value Read(Node node) => kind.Read(node.AsScalar(key), key);
}

/// <typeparam name="T">The type of its values' <see cref="Value.Meaning"/>.</typeparam>
internal sealed class Setting<T>(string key, ValueKind kind, string? fallback, string description)
    : Setting(key, kind, fallback, description)
{
    /// <summary>The single value under this key in a map, or else the default.</summary>
    public T ReadFrom(MapNode map)
    {
        var value = map.Find(Leaf) is { } node ? Read(node) : Default;
        return (T)(value ?? throw map.Place.Error($"{Key} is missing. {Description}")).Meaning;
    }
}
