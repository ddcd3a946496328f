using System.CommandLine;
using Morozov.Cli.Frame;
using Morozov.Cli.Output;
using Morozov.Reports.Pages;
using Morozov.Reports.Plots;

namespace Morozov.Cli.Commands;

internal enum ReportFormat { Html }

internal sealed class ReportCommand : CliCommand
{
    private readonly Argument<string> _name = StudyName();
    private readonly Option<string?> _out =
        new("--out", "-o") { HelpName = "file", Description = "Where to write; - for standard output [default: NAME-report.html]" };

    public ReportCommand() : base("report", "Write one self-contained HTML page on a study, to send to a colleague")
    {
        Arguments.Add(_name);
        Options.Add(_out);
    }

    protected override async Task<int> RunAsync(CommandContext context)
    {
        var name = context.Get(_name);
        var format = Formats.Choose(null, context.Get(_out), ReportFormat.Html);
        var path = context.Get(_out) ?? FigurePath.Default(name, "report", Formats.Extension(format), needsFile: true);
        Destination.Check(path);

        var page = await StudyReport.BuildAsync(await context.OpenCatalogAsync(), name, new Recomputation(), context.Cancellation);
        await Destination.SaveAsync(path, page, context.Cancellation);
        return ExitCode.Done;
    }
}
