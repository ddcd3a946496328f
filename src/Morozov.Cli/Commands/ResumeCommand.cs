using System.CommandLine;
using Morozov.Cli.Frame;
using Morozov.Cli.Running;
using Morozov.Numerics;

namespace Morozov.Cli.Commands;

internal sealed class ResumeCommand : CliCommand
{
    private readonly Argument<string> _name = StudyName();
    private readonly Option<bool> _detach = new("--detach") { Description = "Set it running and return; `morozov serve` does the work" };
    private readonly Option<bool> _wait = new("--wait") { Description = "With --server, wait for the study's end and print its table" };

    public ResumeCommand() : base("resume", "Go on with a stored study, and try its failed realisations again")
    {
        Arguments.Add(_name);
        Options.Add(_detach);
        Options.Add(_wait);
        SiloOptions.AddTo(this);
    }

    protected override async Task<int> RunAsync(CommandContext context)
    {
        var settings = SiloOptions.Read(context);
        if (context.Get(_detach) && context.Get(_wait))
            throw new InputException("--detach returns at once, and --wait at the study's end. Give one of them.");
        if (!context.Get(_detach))
            await StudyRunner.RequireSiloDatabaseAsync(context);

        var catalog = await context.OpenCatalogAsync();
        var study = await catalog.ResumeAsync(context.Get(_name), context.Cancellation);
        if (context.Get(_detach) || (context.Server is not null && !context.Get(_wait)))
        {
            CommandContext.Say(StatusText.Summary(study));
            return ExitCode.Done;
        }

        return await StudyRunner.ReportAsync(context, await StudyRunner.FinishAsync(context, settings, study));
    }
}
