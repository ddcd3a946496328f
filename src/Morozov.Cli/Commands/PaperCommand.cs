using System.CommandLine;
using Morozov.Cli.Frame;
using Morozov.Cli.Output;
using Morozov.Cli.Running;
using Morozov.Numerics;
using Morozov.Reports.Paper;
using Morozov.Reports.Text;
using Morozov.Studies.Catalog;

namespace Morozov.Cli.Commands;

internal sealed class PaperCommand : CliCommand
{
    private readonly Option<string> _out = new("--out", "-o")
    {
        HelpName = "folder",
        Description = "Where to write the report",
        DefaultValueFactory = _ => "paper-report",
    };

    public PaperCommand() : base("paper", "Run every experiment of Bourgeois and Dardé (2022), and write a report on the results")
    {
        Options.Add(_out);
        SiloOptions.AddTo(this);
    }

    protected override async Task<int> RunAsync(CommandContext context)
    {
        var folder = context.Get(_out) ?? "";
        CreateFolder(folder);

        var studies = await StudyRunner.RunAsync(context, PaperStudies.Load());
        if (studies.FirstOrDefault(study => study.State != StudyState.Completed || study.Counts.ContainsKey("failed")) is { } unfinished)
            return await StudyRunner.ReportAsync(context, unfinished);

        var report = await PaperReport.BuildAsync(await context.OpenCatalogAsync(), context.Cancellation);
        foreach (var file in report.Files)
        {
            var path = Path.Combine(folder, file.Path);
            CreateFolder(Path.GetDirectoryName(path) ?? folder);
            await Destination.WriteAsync(path, file.Content, context.Cancellation);
        }

        foreach (var line in report.Summary)
            Console.WriteLine(line);
        Console.WriteLine(
            $"\nThe report, with all figures and tables: {Escape.Terminal(Path.GetFullPath(Path.Combine(folder, PaperReport.PagePath)))}");
        return ExitCode.Done;
    }

    private static void CreateFolder(string folder)
    {
        try
        {
            Directory.CreateDirectory(folder);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException($"The folder '{folder}' cannot be created: {error.Message} Name another with --out.");
        }
    }
}
