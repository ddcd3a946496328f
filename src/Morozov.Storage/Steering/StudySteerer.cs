using Morozov.Numerics;
using Morozov.Storage.Catalog.Reading;
using Morozov.Storage.Work;
using Morozov.Studies;
using Morozov.Studies.Steering;

namespace Morozov.Storage.Steering;

/// <summary>
/// Takes the steps of one generation of a study that steers itself. A step is taken only when all that was asked for is stored, and
/// follows from that alone. So it is the same whoever takes it, and of two that take it at once, one is ignored.
/// </summary>
public sealed class StudySteerer(Database database, RunningStudy running)
{
    private const string StepsIfDue = """
        SELECT steps FROM morozov_data.studies
        WHERE id = $1 AND generation = $2 AND state = 'running' AND ahead > 0 AND done = total - ahead
        """;

    private Study? _study;

    /// <summary>False if none was due. One call at a time.</summary>
    /// <exception cref="InputException">The study cannot go on.</exception>
    public async Task<bool> TryStepAsync(CancellationToken cancellation)
    {
        if (await ReadAsync(cancellation) is not var (steps, decide))
            return false;
        NextStep step;
        try
        {
            step = await Task.Factory.StartNew(decide, cancellation, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        }
        catch (Exception fault) when (fault is not (InputException or OperationCanceledException))
        {
            // The same results would meet the same fault for ever.
            throw new InputException($"The next scenarios could not be chosen. {fault.GetType().Name}: {fault.Message}");
        }

        await using var connection = await database.Requests.OpenAsync(cancellation);
        await StepWriter.WriteAsync(connection, running, steps, _study, step, cancellation);
        return true;
    }

    /// <summary>Deciding may take seconds, so it is left until the connection is given back.</summary>
    private async Task<(int Steps, Func<NextStep> Decide)?> ReadAsync(CancellationToken cancellation)
    {
        await using var snapshot = await StudySnapshot.OpenAsync(database, running.Name, cancellation);
        var due = snapshot.Connection.Statement(StepsIfDue, running.Id, running.Generation);
        if (await due.ValueAsync<int?>(cancellation) is not { } steps)
            return null;
        var reader = new GoalReader(snapshot, cancellation);
        if (snapshot.Status.Goal!.Search is null)
        {
            var step = await reader.ReadPrecisionAsync();
            return (steps, () => step);
        }

        var (source, files) = _study is null ? await reader.ReadSourceAsync() : default;
        var (trials, draws) = (await TrialRows.ReadAsync(snapshot.Connection, running.Id, cancellation), await reader.ReadDrawsAsync());
        return (steps, () => Searcher.Next(_study ??= StudyLoader.Parse(source, "study.yaml", files), trials, draws, cancellation));
    }
}
