using System.CommandLine;
using Morozov.Cli.Frame;
using Morozov.Cli.Running;

namespace Morozov.Cli.Commands;

internal sealed class CancelCommand : CliCommand
{
    private readonly Argument<string> _name = StudyName();

    public CancelCommand() : base("cancel", "Stop a study on every silo, and keep what it has stored") => Arguments.Add(_name);

    protected override async Task<int> RunAsync(CommandContext context)
    {
        var catalog = await context.OpenCatalogAsync();
        CommandContext.Say(StatusText.Summary(await catalog.CancelAsync(context.Get(_name), context.Cancellation)));
        return ExitCode.Done;
    }
}
