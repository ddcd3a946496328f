using System.Text.Encodings.Web;
using System.Text.Json;
using Morozov.Studies.Syntax;

namespace Morozov.Studies.Steering;

/// <summary>Writes one scenario as lines that replace those of its study: each top-level key that holds an axis, whole.</summary>
public sealed class ScenarioLines(string source, IReadOnlyList<StudyAxis> axes)
{
    private const string Indent = "  ";

    private readonly MapNode _root = YamlTree.Read(source, "study");

    /// <param name="coordinates">One for each axis. A key that has no effect on the scenario is left out.</param>
    public string Of(IReadOnlyList<AxisValue?> coordinates)
    {
        var values = axes.Zip(coordinates).ToDictionary(pair => pair.First.Key, pair => pair.Second?.Label);
        bool Varies(Entry entry) => values.Keys.Any(key => $"{key}.".StartsWith($"{entry.Key}.", StringComparison.Ordinal));
        var varying = Settled(_root with { Entries = [.. _root.Entries.Where(Varies)] }, "", values) as MapNode;
        return string.Join('\n', (varying?.Entries ?? []).SelectMany(entry => Lines(entry, "")));
    }

    private static Node? Settled(Node node, string path, Dictionary<string, string?> values)
    {
        Node? Inner(Node inner, string key) => Settled(inner, path.Length == 0 ? key : $"{path}.{key}", values);
        if (values.TryGetValue(path, out var label))
            return label is null ? null : new ScalarNode(node.Place, label);
        if (node is ListNode list)
            return list with { Items = [.. list.Items.Select((item, index) => Inner(item, $"{index + 1}")).OfType<Node>()] };
        if (node is not MapNode map)
            return node;
        var entries = map.Entries.Select(entry => Inner(entry.Value, entry.Key.Trim()) is { } kept ? entry with { Value = kept } : null)
            .OfType<Entry>().ToList();
        return entries.Count == 0 ? null : map with { Entries = entries };
    }

    private static IEnumerable<string> Lines(Entry entry, string indent)
    {
        var key = $"{indent}{Text(entry.Key, isPlain: true)}:";
        return entry.Value switch
        {
            MapNode map when map.Entries.Any(inner => inner.Value is not ScalarNode) =>
                [key, .. map.Entries.SelectMany(inner => Lines(inner, indent + Indent))],
            ListNode list when list.Items.Any(item => item is MapNode) =>
                [key, .. list.Items.Select(item => $"{indent}{Indent}- {Flow(item)}")],
            var value => [$"{key} {Flow(value)}"],
        };
    }

    private static string Flow(Node node) => node switch
    {
        MapNode map => $"{{{string.Join(", ", map.Entries.Select(entry => $"{Text(entry.Key, isPlain: true)}: {Flow(entry.Value)}"))}}}",
        ScalarNode scalar => Text(scalar.Text, scalar.IsPlain),
        _ => $"[{string.Join(", ", node.AsItems().Select(Flow))}]",
    };

    /// <summary>JSON's quoting is also YAML's.</summary>
    private static string Text(string text, bool isPlain) =>
        isPlain && text.TrimStart('-', '(', '.') is [var first, ..] && char.IsLetterOrDigit(first)
        && text.All(letter => char.IsLetterOrDigit(letter) || " _.+-*/^%()±".Contains(letter))
            ? text
            : $"\"{JsonEncodedText.Encode(text, JavaScriptEncoder.UnsafeRelaxedJsonEscaping)}\"";
}
