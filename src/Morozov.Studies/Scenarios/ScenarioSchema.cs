using System.Text.Json.Nodes;
using Morozov.Studies.Settings;

namespace Morozov.Studies.Scenarios;

/// <summary>The JSON Schema of a scenario as the API gives it.</summary>
public static class ScenarioSchema
{
    public static JsonObject Build() => Of(Keys.Tree, isComplete: true);

    /// <param name="isComplete">Whether a key that the scenario does not hold is there as a null.</param>
    private static JsonObject Of(KeyTree key, bool isComplete)
    {
        var (schema, types) = (new JsonObject(), new List<string>());
        if (key.Setting is { } setting)
        {
            schema["description"] = setting.Description;
            types.Add(setting.Kind switch
            {
                NumberKind number => number.IsWhole ? "integer" : "number",
                SwitchKind => "boolean",
                _ => "string",
            });
            if (setting is { Kind: NumberKind { StoresWord: true } } or { Kind: NumberKind, MayBeUncertain: true })
                types.Add("string");
            if (setting.Kind is ChoiceKind choice)
                schema["enum"] = new JsonArray([.. choice.Names.Select(name => JsonValue.Create(name)), null]);
        }

        if (key.Item is { } item)
        {
            types.Add("array");
            schema["items"] = Of(item, isComplete: false);
        }

        if (key.TakesKeys)
        {
            types.Add("object");
            var inner = key.Fixed.Where(part => part.Setting is not { CanVary: false }).ToList();
            isComplete &= key.Named is null;
            schema["properties"] = new JsonObject(inner.Select(part => KeyValuePair.Create(part.Segment, (JsonNode?)Of(part, isComplete))));
            schema["required"] = new JsonArray([.. inner.Where(part => isComplete || part.Setting is { IsRequired: true })
                .Select(part => JsonValue.Create(part.Segment))]);
            if (key.Named is { } named)
                schema["additionalProperties"] = Of(named, isComplete: false);
        }

        schema["type"] = new JsonArray([.. (key == Keys.Tree ? types : types.Append("null")).Select(type => JsonValue.Create(type))]);
        return schema;
    }
}
