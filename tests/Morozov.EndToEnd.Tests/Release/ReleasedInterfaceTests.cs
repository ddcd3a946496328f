using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace Morozov.EndToEnd.Tests.Release;

/// <summary>
/// What a program written against the release relies on is still there. Each description is read as a set of facts, such as
/// "export --format takes csv", which may grow, and shrinks only by what the changelog names.
/// </summary>
[Collection(nameof(ResumedReleases))]
public sealed class ReleasedInterfaceTests(ResumedReleases releases)
{
    /// <summary>Parts of the facts that were given up, each with its upgrade step in CHANGELOG.md.</summary>
    private static readonly string[] Withdrawn = ["data.revision", "data_revision"];

    public static TheoryData<string> Versions => ResumedReleases.Versions;

    public static TheoryData<string, string> Views => Released.Each(release => release.Views.Select(view => view.Key));

    [Theory]
    [MemberData(nameof(Views))]
    public async Task A_view_begins_with_its_released_columns(string version, string view)
    {
        var released = releases[version].Released.Views[view].Select(column => $"{column.Name} {column.Type}").ToList();

        var columns = await releases[version].Workspace.SqlAsync<string[]>($"""
            SELECT ARRAY(SELECT column_name || ' ' || udt_name FROM information_schema.columns
                         WHERE table_schema = 'public' AND table_name = '{view}' ORDER BY ordinal_position)
            """);

        Assert.Equal(released, columns.Take(released.Count));
    }

    [Theory]
    [MemberData(nameof(Versions))]
    public async Task Every_route_keeps_its_parameters_bodies_and_responses(string version) => AssertKept(
        RouteFacts(releases[version].Released.Read("openapi.json")),
        RouteFacts(await releases[version].Http.GetStringAsync("openapi/v1.json")),
        "GET /api/studies/{name} 200 application/json.done is integer",
        "GET /api/studies/{name}/export query format is optional");

    [Theory]
    [MemberData(nameof(Versions))]
    public async Task Every_study_key_keeps_its_forms_and_choices(string version) => AssertKept(
        KeyFacts(releases[version].Released.Read("study.schema.json")),
        KeyFacts(await releases[version].Http.GetStringAsync("api/schema")),
        "study.noise.model takes split",
        "study.domain.disks[].radius.from is number");

    [Fact]
    public async Task Every_command_keeps_its_arguments_flags_and_choices()
    {
        var released = Released.All.SelectMany(release => CommandFacts(release.Read("help.txt"))).ToList();
        var commands = released.Select(fact => fact.Split(' ')[0]).Distinct();

        await using var workspace = new Workspace();
        var helps = await Task.WhenAll(commands.Select(command => workspace.RunAsync(command, "--help")));

        AssertKept(
            released,
            helps.SelectMany(help => CommandFacts(help.Succeeded().Output)),
            "export -o", "export --format takes parquet", "field --show takes error", "run needs 1 arguments");
    }

    /// <summary>The samples show that the released description was understood: an empty set would be kept by anything.</summary>
    private static void AssertKept(IEnumerable<string> released, IEnumerable<string> current, params string[] samples)
    {
        var facts = released.ToList();
        Assert.All(samples, sample => Assert.Contains(sample, facts));
        var lost = facts.Except(current).Where(fact => !Withdrawn.Any(fact.Contains)).ToList();
        Assert.True(lost.Count == 0, $"No longer so:\n{string.Join('\n', lost)}");
    }

    private static IEnumerable<string> CommandFacts(string help)
    {
        var command = "";
        foreach (var line in help.Split('\n'))
        {
            if (Regex.Match(line, @"^  morozov (\S+)(?: (<\S+>))*(?: (\[<\S+>\]))?") is { Success: true } usage)
            {
                command = usage.Groups[1].Value;
                yield return $"{command} needs {usage.Groups[2].Captures.Count} arguments";
                if (usage.Groups[3].Success)
                    yield return $"{command} has an optional argument";
            }
            else if (Regex.Match(line, @"^  (?:(-[^\s,]+)(?:, )?)+(?: <([\w-]+(?:[|,][\w-]+)+)>)?") is { Success: true } option)
            {
                foreach (Capture flag in option.Groups[1].Captures)
                {
                    yield return $"{command} {flag}";
                    foreach (var choice in option.Groups[2].Value.Split(['|', ','], StringSplitOptions.RemoveEmptyEntries))
                        yield return $"{command} {flag} takes {choice}";
                }
            }
        }
    }

    private static List<string> KeyFacts(string schema) => SchemaFacts("study", JsonNode.Parse(schema), isInput: true);

    private static IEnumerable<string> RouteFacts(string document) =>
        from path in Members(JsonNode.Parse(document)!["paths"])
        from method in Members(path.Value)
        from fact in OperationFacts($"{method.Key.ToUpperInvariant()} {path.Key}", method.Value!)
        select fact;

    private static List<string> OperationFacts(string route, JsonNode operation)
    {
        List<string> facts = [route, .. ContentFacts($"{route} body", operation["requestBody"], isInput: true)];
        foreach (var parameter in Items(operation["parameters"]))
        {
            var place = $"{route} {parameter["in"]} {parameter["name"]}";
            facts.AddRange(SchemaFacts(place, parameter["schema"], isInput: true));
            if ((bool?)parameter["required"] != true)
                facts.Add($"{place} is optional");
        }

        foreach (var (status, response) in Members(operation["responses"]))
            facts.AddRange([$"{route} {status}", .. ContentFacts($"{route} {status}", response, isInput: false)]);
        return facts;
    }

    private static IEnumerable<string> ContentFacts(string place, JsonNode? message, bool isInput) =>
        Members(message?["content"]).SelectMany(media => SchemaFacts($"{place} {media.Key}", media.Value!["schema"], isInput));

    /// <summary>Follows references and alternatives, so that a schema's own names and layout are free to change.</summary>
    private static List<string> SchemaFacts(string place, JsonNode? node, bool isInput, params JsonNode[] outer)
    {
        List<string> facts = [place];
        if (node is not JsonObject schema || outer.Contains(schema))
            return facts;
        void Add(string inner, JsonNode? part) => facts.AddRange(SchemaFacts(inner, part, isInput, [.. outer, schema]));

        if ((string?)schema["$ref"] is { } reference)
            Add(place, reference.Split('/').Skip(1).Aggregate(schema.Root, (parent, name) => parent[name]!));
        foreach (var alternative in Items(schema["anyOf"]).Concat(Items(schema["oneOf"])).Concat(Items(schema["allOf"])))
            Add(place, alternative);
        facts.AddRange(Items(schema["type"]).Select(type => $"{place} is {type}"));
        facts.AddRange(Items(schema["enum"]).Select(choice => $"{place} takes {choice}"));
        if (schema["items"] is { } items)
            Add($"{place}[]", items);
        if (schema["additionalProperties"] is JsonObject values)
            Add($"{place}.*", values);
        foreach (var (name, property) in Members(schema["properties"]))
        {
            Add($"{place}.{name}", property);

            // What a caller could leave out must stay optional, and what it could count on must stay present.
            if (isInput != Items(schema["required"]).Any(required => (string?)required == name))
                facts.Add($"{place}.{name} is {(isInput ? "optional" : "always there")}");
        }

        return facts;
    }

    private static JsonObject Members(JsonNode? node) => node as JsonObject ?? [];

    private static IEnumerable<JsonNode> Items(JsonNode? node) => (node as JsonArray ?? Enumerable.Repeat(node, 1)).OfType<JsonNode>();
}
