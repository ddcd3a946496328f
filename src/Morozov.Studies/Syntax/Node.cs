using Morozov.Numerics;

namespace Morozov.Studies.Syntax;

/// <summary>A line of the study file, or the file as a whole.</summary>
internal readonly record struct Place(string File, int? Line = null)
{
    public InputException Error(string problem) => new(problem, File, Line);

    public string Notice(string text) => Line is null ? $"{File}: {text}" : $"{File}, line {Line}: {text}";
}

/// <summary>A part of a YAML or JSON document. Scalars stay text: the key decides what they mean.</summary>
internal abstract record Node(Place Place)
{
    /// <summary>The node as a message names it.</summary>
    public abstract string Description { get; }

    /// <summary>The items of a list, or else this node alone.</summary>
    public virtual IReadOnlyList<Node> AsItems() => [this];

    public ScalarNode AsScalar(string key) => this switch
    {
        ScalarNode { IsNull: true } => throw Place.Error($"{key} has no value. Give one, or remove the key."),
        ScalarNode scalar => scalar,
        _ => throw Place.Error($"{key} takes a single value here, not {Description}."),
    };

    /// <param name="example">A valid value, to show in the error.</param>
    public MapNode AsMap(string key, string example) =>
        this as MapNode ?? throw Place.Error($"{key} takes keys of its own, not {Description}. Write, for example, {example}.");
}

/// <param name="Start">The offset of its first character in the text.</param>
/// <param name="End">The offset after its last.</param>
internal sealed record ScalarNode(Place Place, string Text, bool IsPlain = true, long Start = 0, long End = 0) : Node(Place)
{
    public bool IsNull => IsPlain && Text is ("" or "~" or "null" or "Null" or "NULL");

    public override string Description => IsNull ? "nothing" : Wording.Quote(Text);
}

internal sealed record ListNode(Place Place, IReadOnlyList<Node> Items) : Node(Place)
{
    public override string Description => "a list";

    public override IReadOnlyList<Node> AsItems() => Items;
}

internal sealed record MapNode(Place Place, IReadOnlyList<Entry> Entries) : Node(Place)
{
    public override string Description => "a set of keys";

    public Node? Find(string key) => Entries.FirstOrDefault(entry => entry.Key == key)?.Value;
}

/// <param name="Place">That of the key.</param>
internal sealed record Entry(string Key, Place Place, Node Value);
