using System.Globalization;
using System.Text.Json;
using Json.Schema;
using Morozov.Studies.Settings;
using Morozov.Studies.Syntax;

namespace Morozov.Studies.Tests.StudyFile;

public class SchemaTests
{
    private static readonly JsonSchema Schema = JsonSchema.FromText(StudySchema.Json);

    public static TheoryData<string> StudyPaths =>
        [.. new[] { "studies", "tests/reference", "tests/general", "tests/operators", "tests/unknowns", "tests/nonlinear" }
        .SelectMany(folder => Directory.GetFiles(Repository.PathTo(folder), "*.yaml", SearchOption.AllDirectories))
        .Select(path => Path.GetRelativePath(Repository.Root, path))];

    [Fact]
    public void The_committed_schema_is_the_generated_one() => Assert.True(
        StudySchema.Json == File.ReadAllText(Repository.PathTo("docs", StudySchema.FileName)),
        "docs/study.schema.json is out of date. Replace it with the file that 'morozov init' writes in an empty folder.");

    [Fact]
    public void The_schema_is_valid_draft_7() => Assert.True(MetaSchemas.Draft7.Evaluate(JsonElement.Parse(StudySchema.Json)).IsValid);

    [Theory]
    [MemberData(nameof(StudyPaths))]
    public void Every_study_of_the_repository_loads_and_fits_the_schema_and_means_the_same_as_json(string path)
    {
        var study = StudyLoader.Load(Repository.PathTo(path));
        var json = ToJson(study.Source);

        Assert.True(Schema.Evaluate(json).IsValid);
        Assert.Equal(study.Ids(), StudyLoader.Parse(json.GetRawText(), "s.json", study.Files).Ids());
    }

    [Theory]
    [InlineData("nosie: {level: 1}")]
    [InlineData("noise: {levle: 1}")]
    [InlineData("noise: {level: -1}")]
    [InlineData("noise: {level: high}")]
    [InlineData("noise: {replicates: [1, 2]}")]
    [InlineData("domain: {shape: [disk, square]}")]
    [InlineData("domain: {disks: [{x: 0.5, y: 0.5}]}")]
    [InlineData("tau: {from: 1, points: 3}")]
    [InlineData("modes: 2.5")]
    [InlineData("noise: {replicates: {at_most: 9}}")]
    [InlineData("search: {minimise: epsilon}")]
    [InlineData("data: {delta: 1}")]
    [InlineData("boundary: {left: {flow: 1}}")]
    [InlineData("domain: {sensors: [{name: a}]}")]
    [InlineData("probes: {a: {at: 1}}")]
    [InlineData("unknown: {a: {flux: left, length: constant}}")]
    [InlineData("domain: {refine: 0.5}")]
    [InlineData("time: {end: 1 ± 2}")]
    [InlineData("boundary: {left: {transfer: {table: [[1, 2, 3]]}}}")]
    public void The_schema_refuses_what_the_reader_refuses(string text)
    {
        Load.Error(text);
        Assert.False(Schema.Evaluate(ToJson(text)).IsValid);
    }

    [Fact]
    public void Every_example_is_embedded_and_opens_with_its_command()
    {
        var files = Directory.GetFiles(Repository.PathTo("studies"), "*.yaml").Select(Path.GetFileNameWithoutExtension);

        Assert.Equal(files.Order(), StudyExamples.All.Select(example => example.Name).Append("starter").Order());
        Assert.All(StudyExamples.All, example =>
        {
            var study = StudyLoader.Parse(example.Text, "other.yaml", []);
            Assert.Equal(example.Name, study.Name);
            Assert.Contains($"#   morozov run studies/{example.Name}.yaml\n", example.Text);
            Assert.DoesNotContain(study.Notices, notice => notice.Contains("Warning", StringComparison.Ordinal));
        });
    }

    [Fact]
    public void The_manual_lists_every_key_with_its_default_and_column()
    {
        var lines = File.ReadAllLines(Repository.PathTo("docs", "study-file.md"));

        // A row stands for y and z as well as x, for a column as well as a formula, and for the truth's keys that repeat others.
        var listed = Keys.All.Where(setting => setting.Leaf is not ("y" or "z" or "column") && setting.Path is not ["truth", _, _, ..])
            .Except(DataKeys.TruthTable.Settings);
        Assert.All(listed, setting =>
        {
            var cells = Assert.Single(lines, line => line.StartsWith($"| `{setting.Key}`", StringComparison.Ordinal)).Split('|');
            Assert.Contains(setting.Default is null ? "" : $"`{setting.Default.Label}`", cells[2]);
            Assert.Equal(setting.CanVary ? $"`{setting.AxisName}`" : "", cells[3].Trim());
        });
    }

    [Theory]
    [InlineData("study-file.md")]
    [InlineData("materials.md")]
    [InlineData("search.md")]
    public void The_studies_in_the_manual_load(string page)
    {
        var blocks = File.ReadAllText(Repository.PathTo("docs", page)).Split("```yaml\n").Skip(1).ToList();

        Assert.NotEmpty(blocks);
        Assert.All(blocks, block => Assert.NotEmpty(Load.Study(block.Split("```")[0]).Points));
    }

    private static JsonElement ToJson(string yaml) => JsonSerializer.SerializeToElement(ToValue(YamlTree.Read(yaml, Load.FileName)));

    /// <summary>Gives scalars the types that an editor would.</summary>
    private static object ToValue(Node node) => node switch
    {
        MapNode map => map.Entries.ToDictionary(entry => entry.Key, entry => ToValue(entry.Value)),
        ListNode list => list.Items.Select(ToValue).ToArray(),
        ScalarNode { Text: "true" } => true,
        ScalarNode scalar when double.TryParse(scalar.Text, CultureInfo.InvariantCulture, out var number) => number,
        _ => ((ScalarNode)node).Text,
    };
}
