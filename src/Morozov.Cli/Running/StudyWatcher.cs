using System.Diagnostics;
using Morozov.Cli.Frame;
using Morozov.Cluster;
using Morozov.Storage;
using Morozov.Studies.Catalog;
using Morozov.Web.Client;
using Npgsql;

namespace Morozov.Cli.Running;

/// <summary>Polls studies until none is active, showing their progress, and sits out a short outage.</summary>
internal sealed class StudyWatcher(IStudyCatalog catalog, IReadOnlyList<StudyStatus> submitted)
{
    private static readonly TimeSpan Outage = TimeSpan.FromMinutes(2);
    private static readonly TimeSpan StartingPause = TimeSpan.FromMilliseconds(500);

    // A connection to a server can go silent too. The next request then takes a new one.
    private static readonly TimeSpan AnswerTime = TimeSpan.FromSeconds(20);

    // Longer than a silo takes to start, or to notice that another has died.
    private static readonly TimeSpan WaitWorthTelling = TimeSpan.FromSeconds(15);

    private readonly StudyStatus[] _studies = [.. submitted];
    private readonly HashSet<string> _told = [];
    private readonly SearchNews _news = new(catalog);

    /// <param name="canStart">Ends once this process could be solving. Until then, frequent looks would only slow its start.</param>
    /// <param name="ended">Raised when a look is due at once.</param>
    public async Task<IReadOnlyList<StudyStatus>> WatchAsync(Task canStart, Signal ended, CancellationToken cancellation)
    {
        var label = _studies is [var only] ? only.Name : $"{_studies.Length} studies";
        var (clock, answered, busy) = (Stopwatch.StartNew(), Stopwatch.StartNew(), Stopwatch.StartNew());
        using (var display = new ProgressDisplay(label))
        {
            for (var due = ended.Next; _studies.Any(study => study.IsActive);)
            {
                display.Show(
                    _studies.Sum(study => study.Done), _studies.Sum(study => study.Total),
                    _studies.SelectMany(study => study.Solves), clock.Elapsed);

                // Quick at first, so that a small study is not kept waiting for the next look.
                await canStart.WaitAsync(StartingPause, cancellation).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
                var pause = TimeSpan.FromMilliseconds(Math.Clamp(clock.ElapsedMilliseconds / 50, 25, 250));
                await await Task.WhenAny(due, Task.Delay(pause, cancellation));
                due = ended.Next;
                try
                {
                    await RefreshAsync(cancellation);
                    answered.Restart();
                }
                catch (Exception error) when (error is NpgsqlException or DatabaseException or ServerException && answered.Elapsed < Outage)
                {
                    continue;
                }

                var why = _studies.FirstOrDefault(study => study.IsActive)?.Message;
                if (_studies.Any(study => study.State == StudyState.Running))
                    busy.Restart();
                else if (busy.Elapsed > WaitWorthTelling && why is not null && _told.Add(why))
                    CommandContext.Say($"Waiting. {why}");
            }
        }

        var computed = _studies.Sum(study => study.Done) - submitted.Sum(study => study.Done);
        CommandContext.Say($"{label}: {StatusText.Count(computed, "realisation")} in {StatusText.Duration(clock.Elapsed.TotalSeconds)}");
        return _studies;
    }

    private async Task RefreshAsync(CancellationToken cancellation)
    {
        foreach (var (index, study) in _studies.Index().Where(entry => entry.Item.IsActive))
        {
            try
            {
                _studies[index] = await catalog.GetAsync(study.Name, cancellation).WaitAsync(AnswerTime, cancellation);
                await _news.TellAsync(_studies[index], cancellation).WaitAsync(AnswerTime, cancellation);
            }
            catch (TimeoutException)
            {
                throw new DatabaseException($"The status of {study.Name} did not arrive in time. What was stored is kept.");
            }
            catch (NotFoundException)
            {
                throw new CommandFailedException($"{study.Name} was deleted while it ran.");
            }

            if (_studies[index].SubmittedAt != study.SubmittedAt)
                throw new CommandFailedException(
                    $"Another study took the name {study.Name} while this one ran. `morozov list` shows both.");
        }
    }
}
