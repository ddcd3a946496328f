using System.CommandLine;
using Morozov.Cli.Frame;
using Morozov.Cli.Running;

namespace Morozov.Cli.Commands;

internal sealed class ListCommand : CliCommand
{
    private readonly Option<StatusFormat> _format = StatusRows.FormatOption();

    public ListCommand() : base("list", "List the stored studies") => Options.Add(_format);

    protected override async Task<int> RunAsync(CommandContext context)
    {
        var catalog = await context.OpenCatalogAsync();
        var studies = await catalog.ListAsync(context.Cancellation);
        if (studies.Count == 0 && context.Get(_format) == StatusFormat.Text)
            CommandContext.Say("No study is stored yet. `morozov init` writes one to start from.");
        else
            await StatusRows.WriteAsync(studies, context.Get(_format), context.Cancellation);
        return ExitCode.Done;
    }
}
