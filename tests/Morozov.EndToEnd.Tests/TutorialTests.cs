using System.Diagnostics;
using System.Globalization;
using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace Morozov.EndToEnd.Tests;

/// <summary>Runs the commands of docs/tutorial.md as they stand on the page, and holds its excerpts and claims to what happens.</summary>
public partial class TutorialTests
{
    private static readonly string Page = File.ReadAllText(Repository.PathTo("docs", "tutorial.md"));

    [Fact]
    public async Task The_commands_print_what_the_page_shows_and_give_its_temperatures()
    {
        await using var workspace = await Workspace.CreateAsync();
        CopyFiles(workspace);

        var printed = "";
        foreach (var arguments in Commands("morozov"))
        {
            var result = (await workspace.RunAsync(arguments)).Succeeded();
            printed += result.Error + result.Output;
        }

        Assert.All(Blocks("text"), excerpt => Assert.Contains(excerpt, printed));
        Assert.Contains(Blocks("yaml").Single(), await File.ReadAllTextAsync(workspace.PathTo("study.yaml")));
        Assert.StartsWith(Blocks("csv").Single(), (await File.ReadAllTextAsync(workspace.PathTo("camera.csv"))).ReplaceLineEndings("\n"));

        var arrays = XDocument.Load(workspace.PathTo("plate.vtu")).Descendants("DataArray")
            .ToDictionary(array => (string)array.Attribute("Name")!, array => array.Value);
        Assert.Superset(new HashSet<string> { "u", "data", "omega", "sd", "value_pipe", "value_pipe_sd" }, arrays.Keys.ToHashSet());
        var nodes = Numbers(arrays["Points"]).Chunk(3).Zip(Numbers(arrays["u"])).ToList();
        double At(double x) => nodes.MinBy(node => double.Hypot(node.First[0] - x, node.First[1] - 50)).Second;
        var pipe = 293.15 - (10 * Math.Log(15 / 200.0));
        Assert.Contains(FormattableString.Invariant($"is at {pipe:F2} K all round, and gives {2 * Math.PI * 15 * 10:F0} W"), Page);
        Assert.All([At(140), At(170)], found => Assert.Equal(pipe, found, tolerance: 0.2));
    }

    [SkippableFact]
    public async Task Gmsh_meshes_the_geometry_with_its_window()
    {
        var gmsh = ExternalTool.Require("gmsh");
        await using var workspace = new Workspace();
        CopyFiles(workspace);
        File.Delete(workspace.PathTo("plate.msh"));

        using var process = Process.Start(
            new ProcessStartInfo(gmsh, Commands("gmsh").Single()) { WorkingDirectory = workspace.Folder, RedirectStandardOutput = true })!;
        await process.StandardOutput.ReadToEndAsync();
        await process.WaitForExitAsync();

        Assert.Matches(@"window +\d+ +8800\n", (await workspace.RunAsync("mesh", "plate.msh")).Succeeded().Output);
    }

    private static void CopyFiles(Workspace workspace)
    {
        foreach (var file in Directory.GetFiles(Repository.PathTo("studies", "tutorial")))
            File.Copy(file, workspace.PathTo(Path.GetFileName(file)));
    }

    private static IEnumerable<string> Blocks(string language) =>
        Fence().Matches(Page).Where(block => block.Groups["language"].Value == language).Select(block => block.Groups["body"].Value);

    private static IEnumerable<string[]> Commands(string program) => Blocks("sh")
        .SelectMany(block => block.Split('\n'))
        .Select(line => line.Split(' '))
        .Where(words => words[0] == program)
        .Select(words => words[1..]);

    private static IEnumerable<double> Numbers(string text) =>
        text.Split([' ', '\n'], StringSplitOptions.RemoveEmptyEntries).Select(word => double.Parse(word, CultureInfo.InvariantCulture));

    [GeneratedRegex(@"```(?<language>\w+)\n(?<body>.*?)```", RegexOptions.Singleline)]
    private static partial Regex Fence();
}
