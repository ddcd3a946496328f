using System.CommandLine;
using Morozov.Cli.Frame;
using Morozov.Cli.Running;
using Morozov.Numerics;
using Morozov.Reports.Text;
using Morozov.Studies;
using Morozov.Studies.Scenarios;
using Morozov.Studies.Solving;

namespace Morozov.Cli.Commands;

internal sealed class RunCommand : CliCommand
{
    private readonly Argument<string> _file = new("study") { Description = "A study file, in YAML or JSON" };
    private readonly Option<bool> _dryRun =
        new("--dry-run") { Description = "Check the study and estimate its memory and time; start and store nothing" };
    private readonly Option<bool> _detach = new("--detach") { Description = "Submit and return; `morozov serve` does the work" };
    private readonly Option<bool> _attach =
        new("--attach") { Description = "Work on the study as it was submitted; if it has been cancelled, leave it so" };

    public RunCommand() : base("run", "Run a study and print its table; run it again to resume")
    {
        Arguments.Add(_file);
        Options.Add(_dryRun);
        Options.Add(_detach);
        Options.Add(_attach);
        SiloOptions.AddTo(this);
    }

    protected override async Task<int> RunAsync(CommandContext context)
    {
        if (!context.Get(_dryRun))
            context.StartPrivateDatabase();
        var study = StudyLoader.Load(context.Get(_file));
        foreach (var notice in study.Notices)
            CommandContext.Say(notice);

        if (context.Get(_dryRun))
        {
            foreach (var line in Describe(study, Math.Max(1, SiloOptions.WorkersOf(context))))
                Console.WriteLine(Escape.Terminal(line));
            return ExitCode.Done;
        }

        if (context.Get(_attach))
        {
            return context.Get(_detach)
                ? throw new InputException("--detach only submits, and --attach only works. Give one of them, or neither.")
                : await StudyRunner.ReportAsync(context, await StudyRunner.AttachAsync(context, study.Name));
        }

        if (context.Get(_detach))
        {
            await StudyRunner.SubmitAsync(context, [study]);
            CommandContext.Say(
                $"Submitted. Silos of `morozov serve` do the work; `morozov status {Escape.Shell(study.Name)}` shows how far they are.");
            return ExitCode.Done;
        }

        return await StudyRunner.ReportAsync(context, (await StudyRunner.RunAsync(context, [study]))[0]);
    }

    private static IEnumerable<string> Describe(Study study, int workers)
    {
        yield return $"{study.Name}: {StatusText.Size(study.Points.Count, study.Replicates, study.HasFrames, study.Goal)}";
        foreach (var (index, axis) in study.Axes.Index())
        {
            var labels = study.Points.Select(point => point.Coordinates[index]?.Label).OfType<string>().Distinct().ToList();
            var shown = labels.Count <= 8 ? labels : [.. labels[..4], "…", labels[^1]];
            yield return study.Goal?.Search?.Axes.Contains(axis.Name) == true
                ? $"  {axis.Key}: searched"
                : $"  {axis.Key}: {StatusText.Count(labels.Count, "value")} ({string.Join(", ", shown)})";
        }

        foreach (var fact in study.Facts)
            yield return $"  {fact}";

        var operators = study.Points.DistinctBy(point => point.Scenario.OperatorSettings()).Count();
        var noun = study.Points[0].Scenario.Problem == ProblemKind.Operator ? "unknowns" : "nodes";
        var nodes = study.Points.Max(point => point.Nodes);
        yield return $"  {StatusText.Count(operators, "operator")} to factorise{(study.Scenarios > study.Points.Count ? " at first" : "")}, "
            + $"of up to about {nodes:N0} {noun} " +
            $"and {StatusText.Bytes(study.Points.Max(point => point.MemoryBytes))} of memory";

        var time = StudyTime.Of(study);
        yield return $"  {(study.Goal?.Until is null ? "" : "at most ")}about {StatusText.Duration(time.SecondsOn(workers))} with {StatusText.Count(workers, "worker")}";
        if (time.WithEndingCurve(study) is { } shorter)
        {
            yield return $"  about {StatusText.Duration(shorter.SecondsOn(workers))} with curve: {{from: auto}}, "
                + "which ends each curve near the chosen ε";
        }
    }
}
