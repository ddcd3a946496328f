using System.Collections.Concurrent;
using Morozov.Storage.Work;

namespace Morozov.Cluster.Work;

/// <summary>The studies that this silo works on, each for as long as the database shows its generation running.</summary>
internal sealed class ActiveStudies : IDisposable
{
    private readonly ConcurrentDictionary<(long Id, int Generation), Entry> _entries = new();

    /// <summary>Raised when the database may list other studies than these.</summary>
    public Signal Changed { get; } = new();

    /// <summary>Without the studies that are out of this silo's reach, so that their status can say that they wait.</summary>
    public long[] Ids => [.. _entries.Where(entry => !entry.Value.OutOfReach).Select(entry => entry.Key.Id)];

    /// <summary>The realisations that those studies still miss, cluster-wide.</summary>
    public long Remaining { get; private set; }

    /// <summary>The token that ends the study's solves; null if this silo does not work on it.</summary>
    public CancellationToken? Find(long id, int generation) => _entries.TryGetValue((id, generation), out var entry) ? entry.Ended : null;

    public void SetOutOfReach(RunningStudy study, bool outOfReach) =>
        _entries.GetValueOrDefault((study.Id, study.Generation))?.OutOfReach = outOfReach;

    /// <summary>Ends the studies that no longer run, and returns those that are new.</summary>
    public List<(RunningStudy Study, CancellationToken Ended)> Update(IReadOnlyList<RunningStudy> running)
    {
        Remaining = running.Sum(study => study.Remaining);
        foreach (var key in _entries.Keys.Except(running.Select(study => (study.Id, study.Generation))))
        {
            if (_entries.TryRemove(key, out var entry))
            {
                entry.Source.Cancel();
                entry.Source.Dispose();
            }
        }

        var added = new List<(RunningStudy, CancellationToken)>();
        foreach (var study in running.Where(study => Find(study.Id, study.Generation) is null))
        {
            var source = new CancellationTokenSource();
            _entries[(study.Id, study.Generation)] = new Entry(source, source.Token);
            added.Add((study, source.Token));
        }

        return added;
    }

    public void Dispose() => Update([]);

    private sealed record Entry(CancellationTokenSource Source, CancellationToken Ended)
    {
        public bool OutOfReach { get; set; }
    }
}
