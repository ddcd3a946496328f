using System.CommandLine;
using System.Diagnostics;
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
        var study = Load(context.Get(_file), context.Cancellation);
        foreach (var notice in study.Notices)
            CommandContext.Say(notice);

        if (context.Get(_dryRun))
        {
            foreach (var line in Describe(study, Math.Max(1, SiloOptions.WorkersOf(context)), context.Cancellation))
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

    private static Study Load(string path, CancellationToken cancellation)
    {
        var (clock, next) = (Stopwatch.StartNew(), TimeSpan.FromSeconds(2));
        ProgressDisplay? display = null;
        try
        {
            return StudyLoader.Load(path, Show, cancellation);
        }
        finally
        {
            display?.Dispose();
        }

        void Show(int done, int total)
        {
            if (done == 0 || clock.Elapsed < next)
                return;
            next = clock.Elapsed + TimeSpan.FromSeconds(0.2);
            (display ??= new ProgressDisplay("checking", isSteady: false)).Show(done, total, [], clock.Elapsed);
        }
    }

    /// <summary>A range may have a million labels, and only a few are kept.</summary>
    private static string DescribeValues(IEnumerable<AxisValue> values)
    {
        const int MostShown = 8;
        var (count, first, last) = (0, new List<string>(), "");
        var (numbers, words) = (new HashSet<double>(), new HashSet<string>());
        foreach (var value in values.Where(value => value.Number is { } number ? numbers.Add(number) : words.Add(value.Label)))
        {
            if (count++ < MostShown)
                first.Add(value.Label);
            last = value.Label;
        }

        return $"{StatusText.Count(count, "value")} ({string.Join(", ", count <= MostShown ? first : [.. first[..4], "…", last])})";
    }

    private static IEnumerable<string> Describe(Study study, int workers, CancellationToken cancellation)
    {
        yield return $"{study.Name}: {StatusText.Size(study.Points.Count, study.Replicates, study.HasFrames, study.Goal)}";
        foreach (var (index, axis) in study.Axes.Index())
        {
            cancellation.ThrowIfCancellationRequested();
            var isSearched = study.Goal?.Search?.Axes.Contains(axis.Name) == true;
            yield return $"  {axis.Key}: {(isSearched ? "searched" : DescribeValues(study.ValuesOn(index)))}";
        }

        foreach (var fact in study.Facts)
            yield return $"  {fact}";

        var cost = StudyCost.Of(study, cancellation);
        var noun = study.Points[0].Scenario.Problem == ProblemKind.Operator ? "unknowns" : "nodes";
        var (when, bound) = (study.Scenarios > study.Points.Count ? " at first" : "", study.Goal?.Until is null ? "" : "at most ");
        yield return $"  {StatusText.Count(cost.Operators, "operator")} to factorise{when}, of up to about {cost.Nodes:N0} {noun} " +
            $"and {StatusText.Bytes(cost.MemoryBytes)} of memory";

        yield return $"  {bound}about {StatusText.Duration(cost.Time.SecondsOn(workers))} with {StatusText.Count(workers, "worker")}";
        if (cost.WithEndingCurve is { } shorter)
        {
            yield return $"  about {StatusText.Duration(shorter.SecondsOn(workers))} with curve: {{from: auto}}, "
                + "which ends each curve near the chosen ε";
        }
    }
}
