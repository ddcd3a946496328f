using Morozov.Cli.Frame;
using Morozov.Cluster;
using Morozov.Cluster.Telemetry;
using Morozov.Numerics;
using Morozov.Reports.Searches;
using Morozov.Reports.Tables;
using Morozov.Reports.Text;
using Morozov.Studies;
using Morozov.Studies.Catalog;
using Morozov.Studies.Scenarios;

namespace Morozov.Cli.Running;

/// <summary>Submits studies and sees them through: as a silo of their database's cluster, or by watching a server.</summary>
internal static class StudyRunner
{
    /// <summary>Returns each study as it ended. The command must have the <see cref="SiloOptions"/>.</summary>
    public static async Task<IReadOnlyList<StudyStatus>> RunAsync(CommandContext context, IReadOnlyList<Study> studies)
    {
        var settings = SiloOptions.Read(context) with { Loaded = studies };
        if (context.Server is null && context.SharedDatabase is null)
            RequireCapacity(studies, settings);
        await RequireSiloDatabaseAsync(context);
        var silo = await PrepareSiloAsync(context, settings, studies.Select(study => study.Name));
        return await FinishAsync(context, silo, await SubmitAsync(context, studies));
    }

    /// <summary>Sees a stored study through, but leaves one that has stopped as it is.</summary>
    public static async Task<StudyStatus> AttachAsync(CommandContext context, string name)
    {
        var settings = SiloOptions.Read(context);
        var study = await (await context.OpenCatalogAsync()).GetAsync(name, context.Cancellation);
        return await FinishAsync(context, settings, study);
    }

    /// <summary>Refuses a database that this process could not be a silo of, before anything is stored in it.</summary>
    public static async Task RequireSiloDatabaseAsync(CommandContext context)
    {
        if (context.Server is null)
            (await context.OpenDatabaseAsync()).RequireSessions();
    }

    public static async Task<IReadOnlyList<StudyStatus>> SubmitAsync(CommandContext context, IReadOnlyList<Study> studies)
    {
        using var export = TelemetrySetup.ExportTraces();
        var catalog = await context.OpenCatalogAsync();
        var submitted = new List<StudyStatus>();
        foreach (var study in studies)
        {
            using var activity = Tracing.StartSubmission(study.Name);
            var (status, earlierName) = await catalog.SubmitAsync(study, context.Cancellation);
            if (earlierName is not null)
                CommandContext.Say($"{study.Name} has changed. The earlier study and its results are kept as {earlierName}.");
            var stored =
                status.Done == 0 ? "" : status.Done == status.Total ? ", all stored already" : $", {status.Done:N0} stored already";
            CommandContext.Say($"{study.Name}: {StatusText.Size(status)}{stored}");
            submitted.Add(status);
        }

        return submitted;
    }

    public static async Task<StudyStatus> FinishAsync(CommandContext context, SiloSettings settings, StudyStatus study) =>
        study.IsActive ? (await FinishAsync(context, await PrepareSiloAsync(context, settings, [study.Name]), [study]))[0] : study;

    /// <summary>Prints the table of a study that has ended, says why if it fell short, and returns the exit code.</summary>
    public static async Task<int> ReportAsync(CommandContext context, StudyStatus study)
    {
        var catalog = await context.OpenCatalogAsync();
        await RunSummary.WriteAsync(catalog, study.Name, Console.Out, CommandContext.Say, context.Cancellation);
        var failed = study.Counts.GetValueOrDefault("failed");
        var isFound = study is { State: StudyState.Completed, Goal.Search: not null }
            && SearchText.BestSoFar(await catalog.GetSearchAsync(study.Name, context.Cancellation)) is not null;
        if (study.State == StudyState.Completed && failed == 0)
            return isFound || study.Goal?.Search is null ? ExitCode.Done : ExitCode.Failed;

        var reason = study.State == StudyState.Completed ? await FirstFailureAsync(catalog, study, context.Cancellation) : study.Message;
        if (isFound)
        {
            CommandContext.Say($"warning: {StatusText.Count(failed, "realisation")} failed, which counted as bad. The first: {reason}");
            return ExitCode.Done;
        }

        CommandContext.Say(study.State == StudyState.Completed
            ? $"error: {StatusText.Count(failed, "realisation")} failed. The first: {reason}"
            : $"error: {study.Name} stopped as {study.State.ToName()} at {StatusText.Progress(study.Done, study.Total)}. {reason}");
        CommandContext.Say($"`morozov resume {Escape.Shell(study.Name)}` tries what is left again.");
        return ExitCode.Failed;
    }

    /// <summary>Null if a server does the work.</summary>
    private static async Task<OwnSilo?> PrepareSiloAsync(CommandContext context, SiloSettings settings, IEnumerable<string> studies) =>
        context.Server is null
            ? context.Keep(new OwnSilo(await context.OpenDatabaseAsync(), settings, studies, context.Cancellation))
            : null;

    private static async Task<IReadOnlyList<StudyStatus>> FinishAsync(
        CommandContext context, OwnSilo? silo, IReadOnlyList<StudyStatus> studies)
    {
        if (!studies.Any(study => study.IsActive))
            return studies;

        var watcher = new StudyWatcher(await context.OpenCatalogAsync(), studies);
        try
        {
            return await (silo?.WorkAsync(watcher) ?? watcher.WatchAsync(Task.CompletedTask, new Signal(), context.Cancellation));
        }
        catch (OperationCanceledException)
        {
            CommandContext.Say(silo is null
                ? "Interrupted. The server goes on; `morozov cancel` stops it."
                : "Interrupted. What was solved is stored, and the same command goes on from there.");
            throw;
        }
    }

    /// <summary>On a shared database, work that this silo cannot do waits for another; on a private one, none will come.</summary>
    private static void RequireCapacity(IReadOnlyList<Study> studies, SiloSettings settings)
    {
        if (settings.Workers == 0)
            throw new InputException("--workers is 0, so nothing would be solved. Give at least 1, or submit with --detach.");
        foreach (var study in studies)
        {
            if (study.Points.MaxBy(point => point.MemoryBytes) is { } largest && largest.MemoryBytes > settings.MemoryBudget)
            {
                throw new InputException(
                    $"{study.Name} has a scenario of about {largest.Nodes:N0} nodes that needs " +
                    $"{StatusText.Bytes(largest.MemoryBytes)} of memory, and the budget is {StatusText.Bytes(settings.MemoryBudget)}. " +
                    "Use a coarser mesh, or raise the budget with --memory.");
            }
        }
    }

    private static async Task<string?> FirstFailureAsync(IStudyCatalog catalog, StudyStatus study, CancellationToken cancellation)
    {
        var request = new ResultsRequest { Where = ["status=failed"], Columns = ["message"], Limit = 1 };
        await using var failures = await catalog.ReadResultsAsync(study.Name, request, cancellation);
        return await failures.Rows.Select(row => row[0] as string).FirstOrDefaultAsync(cancellation);
    }
}
