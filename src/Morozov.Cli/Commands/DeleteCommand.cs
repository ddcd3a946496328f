using System.CommandLine;
using Morozov.Cli.Frame;

namespace Morozov.Cli.Commands;

internal sealed class DeleteCommand : CliCommand
{
    private readonly Argument<string> _name = StudyName();

    public DeleteCommand() : base("delete", "Remove a study, and the results that no other study uses") => Arguments.Add(_name);

    protected override async Task<int> RunAsync(CommandContext context)
    {
        var catalog = await context.OpenCatalogAsync();
        await catalog.DeleteAsync(context.Get(_name), context.Cancellation);
        CommandContext.Say($"{context.Get(_name)}: deleted");
        return ExitCode.Done;
    }
}
