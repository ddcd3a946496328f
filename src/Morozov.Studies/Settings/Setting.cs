using System.Runtime.CompilerServices;
using System.Text.Json;
using Morozov.Studies.Loading;
using Morozov.Studies.Scenarios;
using Morozov.Studies.Syntax;

namespace Morozov.Studies.Settings;

/// <summary>One value of a setting.</summary>
/// <param name="Meaning">Its canonical form: a double, long, bool, enum member, string or <see cref="UncertainNumber"/>.</param>
internal sealed record Value(AxisValue Coordinate, object Meaning, Place Place)
{
    public string Label => Coordinate.Label;
}

/// <summary>
/// The first thing that a setting changes. Each is made from those before it, and is shared by scenarios that agree so far.
/// </summary>
internal enum Stage
{
    Mesh,

    /// <summary>What is observed of the mesh.</summary>
    Domain,

    /// <summary>The matrices and their factorisations.</summary>
    Operator,

    /// <summary>That it is given changes the operator, and its value only the right-hand side.</summary>
    Condition,

    /// <summary>A table of readings: it places sensors and their times, and otherwise only gives values.</summary>
    Readings,

    /// <summary>The right-hand side, the prior, the truth and the probes.</summary>
    Known,

    Solve,
}

/// <summary>When a setting has an effect.</summary>
/// <param name="Text">Completes "It applies only …".</param>
internal sealed record Scope(string Text, Func<Combination, bool> Holds);

/// <summary>
/// A key of the study file that takes scalars, declared once: the reader, its messages, the schema, a scenario's stored form and
/// identity, the operator's cache key and the settings' columns all follow from it. A part of the key in capitals stands for a name
/// of the user's, and N for an item of a list.
/// </summary>
internal abstract class Setting : IEquatable<Setting>
{
    /// <param name="key">Its path, such as noise.level or boundary.NAME.flux.</param>
    /// <param name="fallback">The default, as a study file would write it.</param>
    protected Setting(string key, ValueKind kind, string? fallback, string description)
    {
        (Path, Kind, Description, Declaration) = (key.Split('.'), kind, description, this);
        (Key, AxisName) = (key, key.Replace('.', '_'));
        Default = fallback is null ? null : kind.Read(new ScalarNode(default, fallback), key);
    }

    public string Key { get; private set; }

    public IReadOnlyList<string> Path { get; private set; }

    /// <summary>The setting as it was declared, before a name took the place of its capitals.</summary>
    public Setting Declaration { get; }

    /// <summary>That name, or the item's number from 1; null in a declaration.</summary>
    public string? Name { get; private set; }

    public string Section => string.Join('.', Path.SkipLast(1));

    public string Leaf => Path[^1];

    public ValueKind Kind { get; }

    public string Description { get; }

    public Value? Default { get; }

    /// <summary>Its name as an axis, which is its column in the results where it has one.</summary>
    public string AxisName { get => Name is null ? field : field.Replace(Placeholder!, Name, StringComparison.Ordinal); init; }

    public Stage Changes { get; init; } = Stage.Solve;

    /// <summary>When it has an effect, if not always. Elsewhere it is no part of a scenario.</summary>
    public Scope? Scope { get; init; }

    /// <summary>False for what holds for the whole study.</summary>
    public bool CanVary { get; init; } = true;

    /// <summary>Whether giving it to no effect earns only a notice. Otherwise that is an error, as a sign of a forgotten key.</summary>
    public bool IsHarmless { get; init; }

    /// <summary>Whether the keys beside it make no sense without it.</summary>
    public bool IsRequired { get; init; }

    /// <summary>
    /// Whether a scenario holds it even at its default. A new setting must not, or it would change the identity of every stored
    /// scenario.
    /// </summary>
    public bool StoresDefault { get; init; }

    /// <summary>Whether the scenarios table has a column for it, named as the axis is.</summary>
    public bool IsColumn { get; init; }

    /// <summary>Whether its number may be given with ± or about.</summary>
    public bool MayBeUncertain { get; init; }

    /// <summary>What its number is a size of. Its unit as an axis, and as a number to find, follows from that.</summary>
    public UnitKind Measures { get; init; }

    /// <summary>What the probe of its name is a size of, if it makes one.</summary>
    public UnitKind Probes { get; init; }

    /// <summary>What a scenario holds, where that is not simply what was given; null for nothing.</summary>
    public Func<Combination, object?>? Canonical { get; init; }

    private string? Placeholder => Declaration.Path.FirstOrDefault(IsPlaceholder);

    public static bool IsPlaceholder(string segment) => segment.All(char.IsAsciiLetterUpper);

    public Value Read(Node node) => (node is ScalarNode scalar ? UncertainNumber.Read(scalar, this) : null) ?? Kind.Read(node, Key);

    /// <summary>A meaning from a scenario's stored form.</summary>
    public object Read(JsonElement stored) =>
        (MayBeUncertain && stored.ValueKind == JsonValueKind.String ? UncertainNumber.FromStored(stored.GetString()!) : null)
        ?? Kind.Read(stored);

    public void Write(Utf8JsonWriter json, object meaning)
    {
        if (meaning is UncertainNumber uncertain)
            json.WriteStringValue(uncertain.ToString());
        else
            Kind.Write(json, meaning);
    }

    /// <summary>The setting of one name or item. One with no such part in its key stays as it is.</summary>
    public Setting For(string? name)
    {
        if (name is null || Placeholder is not { } placeholder)
            return this;
        var named = (Setting)MemberwiseClone();
        (named.Name, named.Path) = (name, [.. Declaration.Path.Select(segment => segment == placeholder ? name : segment)]);
        named.Key = string.Join('.', named.Path);
        return named;
    }

    public bool Equals(Setting? other) => other is not null && ReferenceEquals(Declaration, other.Declaration) && Name == other.Name;

    public override bool Equals(object? obj) => Equals(obj as Setting);

    public override int GetHashCode() => RuntimeHelpers.GetHashCode(Declaration) ^ (Name?.GetHashCode(StringComparison.Ordinal) ?? 0);
}

/// <typeparam name="T">The type of its values' <see cref="Value.Meaning"/>.</typeparam>
internal sealed class Setting<T>(string key, ValueKind kind, string? fallback, string description)
    : Setting(key, kind, fallback, description)
{
    public new Setting<T> For(string? name) => (Setting<T>)base.For(name);

    /// <summary>The single value under this key in a map, or else the default.</summary>
    public T ReadFrom(MapNode map)
    {
        var value = map.Find(Leaf) is { } node ? Read(node) : Default;
        return (T)(value ?? throw map.Place.Error($"{Key} is missing. {Description}")).Meaning;
    }
}
