using System.CommandLine;
using Morozov.Cli.Frame;
using Morozov.Cli.Running;
using Morozov.Reports.Tables;
using Morozov.Reports.Text;
using Morozov.Studies.Catalog;
using Morozov.Studies.Scenarios;

namespace Morozov.Cli.Commands;

internal sealed class StatusCommand : CliCommand
{
    private readonly Argument<string> _name = StudyName();
    private readonly Option<StatusFormat> _format = StatusRows.FormatOption();

    public StatusCommand() : base("status", "Show how far a study has come")
    {
        Arguments.Add(_name);
        Options.Add(_format);
    }

    protected override async Task<int> RunAsync(CommandContext context)
    {
        var catalog = await context.OpenCatalogAsync();
        var study = await catalog.GetAsync(context.Get(_name), context.Cancellation);
        if (context.Get(_format) != StatusFormat.Text)
        {
            await StatusRows.WriteAsync([study], context.Get(_format), context.Cancellation);
            return ExitCode.Done;
        }

        foreach (var (label, value) in Lines(study).Where(line => !string.IsNullOrEmpty(line.Value)))
            Console.WriteLine($"{label,-10} {Escape.Terminal(value!)}");
        foreach (var sentence in (await RemarkDigest.WarningsAsync(catalog, study.Name, context.Cancellation)).Sentences())
            Console.WriteLine($"{"warning",-10} {Escape.Terminal(sentence)}");
        return ExitCode.Done;
    }

    private static IEnumerable<(string Label, string? Value)> Lines(StudyStatus study) =>
    [
        ("study", study.Name),
        ("state", study.State.ToName()),
        ("note", study.Message),
        ("size", StatusText.Size(study)),
        ("axes", string.Join(", ", study.Axes.Select(axis => axis.Name))),
        ("stored", StatusText.Progress(study.Done, study.Total)),
        ("statuses", StatusText.Counts(study)),
        ("warnings", study.Warnings > 0 ? $"{study.Warnings:N0}" : null),
        ("pace", study.State == StudyState.Running ? Pace(study) : null),
        .. study.Solves.Select(solve => ("under way", $"{StatusText.Stage(solve)} on {solve.Silo}")),
        ("submitted", $"{study.SubmittedAt.UtcDateTime:u}"),
        ("finished", $"{study.FinishedAt?.UtcDateTime:u}"),
        ("took", Took(study)),
    ];

    private static string? Took(StudyStatus study) => study.FinishedAt - study.StartedAt is not { TotalSeconds: var last } ? null
        : study.EarlierSeconds is { } earlier ? StatusText.Duration(earlier + last)
        : $"{StatusText.Duration(last)} in its last run";

    private static string? Pace(StudyStatus study)
    {
        var rate = (study.Done - study.DoneAtStart) / (DateTimeOffset.UtcNow - study.StartedAt).TotalSeconds;
        return rate > 0 ? $"{StatusText.Rate(rate)} on average, {StatusText.Duration((study.Total - study.Done) / rate)} left" : null;
    }
}
