using System.CommandLine;
using Morozov.Cli.Frame;
using Morozov.Cli.Running;

namespace Morozov.Cli.Commands;

internal sealed class ResumeCommand : CliCommand
{
    private readonly Argument<string> _name = StudyName();
    private readonly Option<bool> _detach = new("--detach") { Description = "Set it running and return; `morozov serve` does the work" };

    public ResumeCommand() : base("resume", "Go on with a stored study, and try its failed realisations again")
    {
        Arguments.Add(_name);
        Options.Add(_detach);
        SiloOptions.AddTo(this);
    }

    protected override async Task<int> RunAsync(CommandContext context)
    {
        var settings = SiloOptions.Read(context);
        var catalog = await context.OpenCatalogAsync();
        var study = await catalog.ResumeAsync(context.Get(_name), context.Cancellation);
        if (context.Get(_detach) || context.Server is not null)
        {
            CommandContext.Say(StatusText.Summary(study));
            return ExitCode.Done;
        }

        return await StudyRunner.ReportAsync(context, (await StudyRunner.FinishAsync(context, settings, [study]))[0]);
    }
}
