using System.CommandLine;
using Morozov.Cli.Frame;
using Morozov.Numerics;
using Morozov.Reports.Text;
using Morozov.Studies;

namespace Morozov.Cli.Commands;

internal sealed class InitCommand : CliCommand
{
    private const string DefaultName = "study.yaml";

    private readonly Argument<string> _file = new("file")
    {
        Description = "The YAML file to write, or a folder to write it in",
        DefaultValueFactory = _ => DefaultName,
    };

    public InitCommand() : base("init", "Write a commented study to start from, and its schema for editors") => Arguments.Add(_file);

    protected override Task<int> RunAsync(CommandContext context)
    {
        var path = context.Get(_file);
        if (Directory.Exists(path) || Path.EndsInDirectorySeparator(path))
            path = Path.Combine(path, DefaultName);
        if (Path.GetExtension(path).Equals(".json", StringComparison.OrdinalIgnoreCase))
            throw new InputException("The starter study is YAML, as JSON has no comments. Give it a name that ends in .yaml.", path);
        if (Path.Exists(path))
            throw new InputException("The file already exists, and is left as it is. Choose another name: morozov init other.yaml", path);

        Create(path, $"# yaml-language-server: $schema={StudySchema.FileName}\n{StudyExamples.Starter}");
        var schema = Path.Combine(Path.GetDirectoryName(path) ?? "", StudySchema.FileName);
        if (!Path.Exists(schema))
            Create(schema, StudySchema.Json);

        CommandContext.Say($"Wrote {path}. Editors will find its keys in {schema}.");
        CommandContext.Say($"Next: morozov run {Escape.Shell(path)}");
        return Task.FromResult(ExitCode.Done);
    }

    private static void Create(string path, string text)
    {
        try
        {
            Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
            using var writer = new StreamWriter(new FileStream(path, FileMode.CreateNew));
            writer.Write(text);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException($"The file cannot be written: {error.Message}", path);
        }
    }
}
