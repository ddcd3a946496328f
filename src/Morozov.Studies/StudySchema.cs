using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using Morozov.Studies.Loading;
using Morozov.Studies.Settings;
using Morozov.Studies.Steering;
using Morozov.Studies.Sweeps;

namespace Morozov.Studies;

/// <summary>The JSON Schema of a study file, made from the reader's own table of keys. Draft 7, which editors know best.</summary>
public static class StudySchema
{
    public const string FileName = "study.schema.json";

    private const string Digits = @"[-+]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?";

    public static string Json { get; } = Build().ToJsonString(new JsonSerializerOptions
    {
        WriteIndented = true,
        NewLine = "\n",
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    }) + "\n";

    private static JsonObject Build()
    {
        var properties = Properties(Keys.Tree);
        properties[SweepKeys.Zip] = Described("Axes that move together, or a list of such groups.",
            ListOf(AnyOf(OfType("string"), ListOf(OfType("string")))));
        properties[SweepKeys.Exclude] = Described("Combinations to leave out, each a map from axes to a value or a list of values.",
            OneOrList(() => OfType("object")));
        properties[SweepKeys.Sample] = Described("Draws points jointly from every range that has neither points nor step.",
            MapOf(SweepKeys.OfSample, SweepKeys.SamplePoints));
        properties[SteeringKeys.Search] = Described("Seeks the best scenario in every range that has neither points nor step.",
            MapOf(SteeringKeys.OfSearch, SteeringKeys.Scenarios));
        properties[StudyDocument.SchemaKey] = Described("Tells an editor where this schema is.", OfType("string"));

        var schema = Map(properties);
        schema.Insert(0, "$schema", "http://json-schema.org/draft-07/schema#");
        schema.Insert(1, "title", "Morozov study");
        schema["definitions"] = new JsonObject
        {
            ["spelt"] = new JsonObject { ["type"] = "string", ["pattern"] = $@"^\s*{Digits}\s*(%|/\s*{Digits})?\s*$" },
            ["range"] = Range(),
            ["uncertain"] = new JsonObject { ["type"] = "string", ["pattern"] = @"^\s*[Aa]bout\s|±|\+/-" },
            ["table"] = Table(),
        };
        return schema;
    }

    /// <summary>Each form that a key takes: its own value or values, other keys, or a list of maps.</summary>
    private static JsonObject Of(KeyTree key, bool canVary)
    {
        List<JsonObject> forms = [];
        if (key.Setting is { } setting)
            forms.Add(canVary && setting.CanVary ? OneOrList(() => Item(setting)) : Scalar(setting.Kind));
        if (key.Setting == DataKeys.Replicates)
            forms.Add(MapOf(SteeringKeys.OfReplicates, SteeringKeys.Until));
        if (key.Item is { } item)
            forms.Add(ListOf(Of(item, canVary)));
        if (key.TakesKeys)
        {
            var map = Map(Properties(key, canVary),
                [.. key.Fixed.Where(inner => inner.Setting is { IsRequired: true }).Select(inner => inner.Segment)]);
            if (key.Named is { } named)
                map["additionalProperties"] = Of(named, canVary);
            forms.Add(map);
        }

        var schema = forms is [var only] ? only : AnyOf([.. forms]);
        return Help(key) is { } help ? Described(help, schema) : schema;
    }

    /// <summary>Of settings that stand side by side, and hold for the whole study.</summary>
    private static JsonObject MapOf(IReadOnlyList<Setting> settings, Setting required) => Map(
        Properties(required.Path.SkipLast(1).Aggregate(KeyTree.Of(settings), (key, segment) => key.Find(segment)!), canVary: false),
        required.Leaf);

    private static string? Help(KeyTree key) => key.Setting is not { } setting
        ? Keys.Examples.TryGetValue(key.Key, out var example) ? $"For example {example}." : null
        : setting.Description + (setting.Scope is null ? "" : $" It applies only {setting.Scope.Text}.")
            + (setting.Default is null ? "" : $" Default: {setting.Default.Label}.");

    private static JsonObject Range()
    {
        var properties = new JsonObject();
        foreach (var (key, description) in SweepKeys.OfRange)
            properties[key] = Described(description, key == "log" ? OfType("boolean") : AnyOf(OfType("number"), Reference("spelt")));

        return Map(properties, "from", "to");
    }

    private static JsonObject Properties(KeyTree key, bool canVary = true) =>
        new(key.Fixed.Select(inner => KeyValuePair.Create(inner.Segment, (JsonNode?)Of(inner, canVary))));

    private static JsonObject Table()
    {
        var row = ListOf(AnyOf(OfType("number"), Reference("spelt")));
        (row["minItems"], row["maxItems"]) = (2, 2);
        var rows = Described("Rows of u and the value, or a file of them.", AnyOf(OfType("string"), ListOf(row)));
        return Map(new JsonObject { [LawKind.TableKey] = rows }, LawKind.TableKey);
    }

    private static JsonObject Item(Setting setting) => setting.Kind switch
    {
        NumberKind number when setting.MayBeUncertain =>
            AnyOf(Bounded(number), Reference("spelt"), Reference("range"), Reference("uncertain")),
        NumberKind number => AnyOf([Bounded(number), Reference("spelt"), Reference("range"), .. Keyword(number)]),
        LawKind kind => AnyOf(Scalar(kind), Reference("range"), Reference("table")),
        FormulaKind kind => AnyOf(Scalar(kind), Reference("range")),
        var kind => Scalar(kind),
    };

    private static JsonObject Scalar(ValueKind kind) => kind switch
    {
        NumberKind number => AnyOf([Bounded(number), Reference("spelt"), .. Keyword(number)]),
        SwitchKind => new JsonObject { ["type"] = "boolean" },
        ChoiceKind choice => new JsonObject { ["enum"] = Strings(choice.Names) },
        TextKind text => new JsonObject { ["type"] = Strings(["string", "number"]), ["minLength"] = 1, ["maxLength"] = text.MaxLength },
        _ => new JsonObject { ["type"] = Strings(["string", "number"]) },
    };

    private static JsonObject[] Keyword(NumberKind kind) => kind.Keyword is var (word, _) ? [new() { ["const"] = word }] : [];

    private static JsonObject Bounded(NumberKind kind)
    {
        var schema = OfType(kind.IsWhole ? "integer" : "number");
        if (kind.Min > -NumberKind.ExactWholes)
            schema[kind.ExcludesMin ? "exclusiveMinimum" : "minimum"] = kind.Min;
        if (kind.Max < NumberKind.ExactWholes)
            schema[kind.ExcludesMax ? "exclusiveMaximum" : "maximum"] = kind.Max;

        return schema;
    }

    private static JsonObject Map(JsonObject properties, params string[] required)
    {
        var schema = new JsonObject { ["type"] = "object", ["additionalProperties"] = false, ["properties"] = properties };
        if (required.Length > 0)
            schema["required"] = Strings(required);

        return schema;
    }

    private static JsonObject Described(string description, JsonObject schema)
    {
        schema.Insert(0, "description", description);
        return schema;
    }

    private static JsonObject OneOrList(Func<JsonObject> item) => AnyOf(item(), ListOf(item()));

    private static JsonObject ListOf(JsonObject item) => new() { ["type"] = "array", ["minItems"] = 1, ["items"] = item };

    private static JsonObject AnyOf(params JsonNode[] choices) => new() { ["anyOf"] = new JsonArray(choices) };

    private static JsonObject OfType(string type) => new() { ["type"] = type };

    private static JsonObject Reference(string name) => new() { ["$ref"] = $"#/definitions/{name}" };

    private static JsonArray Strings(IEnumerable<string> texts) => new([.. texts.Select(text => JsonValue.Create(text))]);
}
