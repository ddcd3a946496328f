using System.Text.RegularExpressions;

namespace Morozov.Numerics.Tests;

/// <summary>What the formulations share must know none of them. The compiler cannot tell, as they are in one project.</summary>
public partial class LayeringTests
{
    private static readonly string[] Formulations = ["Mixed", "Inputs"];

    [Fact]
    public void No_shared_folder_names_a_type_of_a_formulation()
    {
        var numerics = Sources("Morozov.Numerics").ToLookup(source => Formulations.Contains(source.Folder));

        Assert.Contains(numerics[false], source => source.Folder == "Rules");
        Assert.Empty(Trespasses(numerics[false], numerics[true]));
    }

    [Fact]
    public void A_study_is_posed_with_no_type_of_a_formulation()
    {
        var studies = Sources("Morozov.Studies");
        var shared = studies.FindAll(source => source.Folder is "Posing" or "Solving");
        var own = Sources("Morozov.Numerics").Where(source => Formulations.Contains(source.Folder))
            .Concat(studies.Where(source => source.Namespace.Contains(".Formulations.")));

        Assert.NotEmpty(shared);
        Assert.Empty(Trespasses(shared, own));
    }

    [Fact]
    public void A_folder_that_does_is_found()
    {
        var numerics = Sources("Morozov.Numerics");
        Source Rule(string code) => new("Rules", "Rule.cs", $"namespace Morozov.Numerics.Rules;\n{code}");
        Source[] rules = [Rule("TikhonovSolver a;"), Rule("Mixed.Inversion b;"), Rule("using Morozov.Numerics.Mixed;\nInversion c;")];

        Assert.Equal(3, Trespasses(rules, numerics.Where(source => source.Folder == "Mixed")).Count);
    }

    private static List<string> Trespasses(IEnumerable<Source> shared, IEnumerable<Source> formulations)
    {
        var types = formulations
            .SelectMany(source => Declaration().Matches(source.Code).Select(match => (source.Namespace, Name: match.Groups[1].Value)))
            .ToList();
        return [.. from source in shared from type in types where source.Names(type.Namespace, type.Name) select $"{source.File}: {type}"];
    }

    private static List<Source> Sources(string project)
    {
        var root = Repository.PathTo("src", project);
        return [.. Directory.EnumerateFiles(root, "*.cs", SearchOption.AllDirectories)
            .Select(path => (Path: path, Folder: Path.GetRelativePath(root, path).Split(Path.DirectorySeparatorChar)[0]))
            .Where(file => file.Folder is not ("bin" or "obj"))
            .Select(file => new Source(file.Folder, Path.GetFileName(file.Path), Comment().Replace(File.ReadAllText(file.Path), "")))];
    }

    [GeneratedRegex(@"^(?:public|internal) [a-z ]*(?:class|record|struct|enum|interface) ([A-Z]\w+)", RegexOptions.Multiline)]
    private static partial Regex Declaration();

    [GeneratedRegex(@"^\s*//.*$", RegexOptions.Multiline)]
    private static partial Regex Comment();

    private sealed record Source(string Folder, string File, string Code)
    {
        private readonly HashSet<string> _words = [.. Regex.Split(Code, @"\W+")];

        public string Namespace { get; } = Regex.Match(Code, @"namespace ([\w.]+);").Groups[1].Value;

        public bool Names(string space, string type) => _words.Contains(type)
            && ($"{Namespace}.".StartsWith($"{space}.", StringComparison.Ordinal) || Code.Contains($"using {space};")
                || Code.Contains($"{space.Split('.')[^1]}.{type}"));
    }
}
