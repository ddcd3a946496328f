using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using Morozov.Studies.Settings;

namespace Morozov.Studies.Scenarios;

/// <summary>A scenario's settings as nested JSON, by the paths of their declarations.</summary>
internal static class ScenarioJson
{
    public static void Write(Utf8JsonWriter json, IReadOnlyList<(Setting Setting, object Meaning)> entries) =>
        Write(json, entries, 0, entries.Count, depth: 0);

    /// <summary>A null is a setting that the scenario does not hold.</summary>
    /// <exception cref="JsonException">A key is unknown, as one of a later version is.</exception>
    public static Scenario Read(JsonElement root) => new(Read(root, Keys.Tree, null));

    /// <summary>Writes the entries from first to end, which agree in their paths up to a depth.</summary>
    private static void Write(Utf8JsonWriter json, IReadOnlyList<(Setting Setting, object Meaning)> entries, int first, int end, int depth)
    {
        if (depth > 0 && entries[first].Setting.Path.Count == depth)
        {
            entries[first].Setting.Write(json, entries[first].Meaning);
            return;
        }

        var isList = first < end && entries[first].Setting.Declaration.Path[depth] == "N";
        if (isList)
            json.WriteStartArray();
        else
            json.WriteStartObject();
        for (var next = first; first < end; first = next)
        {
            var segment = entries[first].Setting.Path[depth];
            while (next < end && entries[next].Setting.Path[depth] == segment)
                next++;
            if (!isList)
                json.WritePropertyName(segment);
            Write(json, entries, first, next, depth + 1);
        }

        if (isList)
            json.WriteEndArray();
        else
            json.WriteEndObject();
    }

    private static IEnumerable<(Setting, object)> Read(JsonElement element, KeyTree? key, string? name) => element.ValueKind switch
    {
        JsonValueKind.Null => [],
        JsonValueKind.Object when key is not null => element.EnumerateObject().SelectMany(member => key.Find(member.Name) is { } inner
            ? Read(member.Value, inner, name)
            : Read(member.Value, key.Named, member.Name)),
        JsonValueKind.Array when key is not null =>
            element.EnumerateArray().SelectMany((item, index) => Read(item, key.Item, (index + 1).ToString(CultureInfo.InvariantCulture))),
        _ when key?.Setting is { } setting => [(setting.For(name), setting.Read(element))],

        // Release 0.2.0 stored data.revision, which told how a file was read. The readers' version tells that now.
        JsonValueKind.Number when name == "revision" => [],
        _ => throw new JsonException($"The stored scenario has a setting, {name}, that this version does not know."),
    };
}

/// <summary>The API's form of a scenario: the stored one, with a null for each key that it does not hold.</summary>
internal sealed class ScenarioConverter : JsonConverter<Scenario>
{
    public override Scenario Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        ScenarioJson.Read(JsonElement.ParseValue(ref reader));

    public override void Write(Utf8JsonWriter writer, Scenario value, JsonSerializerOptions options) =>
        Complete(JsonNode.Parse(value.ToJson()), Keys.Tree)!.WriteTo(writer);

    private static JsonNode? Complete(JsonNode? node, KeyTree key) => node is JsonObject map && key.Named is null
        ? new JsonObject(key.Fixed.Where(inner => inner.Setting is not { CanVary: false })
            .Select(inner => KeyValuePair.Create(inner.Segment, Complete(map[inner.Segment], inner))))
        : node?.DeepClone();
}
