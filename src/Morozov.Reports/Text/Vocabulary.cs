using System.Text.Json.Nodes;
using Morozov.Studies;
using Morozov.Studies.Catalog;

namespace Morozov.Reports.Text;

/// <param name="Name">Its name as an axis.</param>
/// <param name="Symbol">What stands for it in a legend; null where the label does.</param>
public sealed record SettingLabel(string Name, string Label, string? Symbol, string Latex);

/// <summary>The words for quantities and settings, which reports and the dashboard share.</summary>
/// <param name="Settings">Those with a label that is better than their name.</param>
/// <param name="Help">What each key of a study file means. A * stands for a name of the user's, or a place in a list.</param>
public sealed record Vocabulary(
    IReadOnlyList<Quantity> Quantities, IReadOnlyList<SettingLabel> Settings, IReadOnlyDictionary<string, string> Help)
{
    private static readonly SettingLabel[] Labels =
    [
        new("fraction", "observed fraction α", "α", @"$\alpha$"),
        new("noise_level", "noise level", null, @"$\delta_r$"),
        new("noise_sigma", "noise deviation σ", "σ", @"$\sigma$"),
        new("data_sigma", "deviation of a reading σ", "σ", @"$\sigma$"),
        new("h", "mesh size h", "h", "$h$"),
        new("tau", "factor τ", "τ", @"$\tau$"),
        new("fixed_epsilon", "fixed ε", "ε", @"fixed $\varepsilon$"),
        new("length", "length L", "L", "$L$"),
    ];

    /// <summary>The settings that every study has a column for, whether it varies them or not.</summary>
    public IReadOnlyList<string> SettingColumns { get; init; } = [];

    public static Vocabulary Read() => new(
        Studies.Catalog.Quantities.All, Labels, HelpIn(JsonNode.Parse(StudySchema.Json), "").DistinctBy(help => help.Key).ToDictionary());

    internal static string LabelOf(string setting) => Array.Find(Labels, known => known.Name == setting)?.Label ?? setting;

    internal static string LabelOf(StudyAxis axis) => LabelOf(axis.Name).In(axis.Unit);

    internal static string LatexOf(string setting) => Array.Find(Labels, known => known.Name == setting)?.Latex ?? Escape.Latex(setting);

    private static IEnumerable<KeyValuePair<string, string>> HelpIn(JsonNode? node, string key)
    {
        if (node is not JsonObject schema)
            return [];

        string Below(string name) => key == "" ? name : $"{key}.{name}";
        return
        [
            .. schema["description"] is { } help && key != "" ? [KeyValuePair.Create(key, help.ToString())] : Nothing,
            .. (schema["properties"] as JsonObject ?? []).SelectMany(property => HelpIn(property.Value, Below(property.Key))),
            .. (schema["anyOf"] as JsonArray ?? []).SelectMany(choice => HelpIn(choice, key)),
            .. HelpIn(schema["items"], Below("*")),
            .. HelpIn(schema["additionalProperties"], Below("*")),
        ];
    }

    private static KeyValuePair<string, string>[] Nothing => [];
}
