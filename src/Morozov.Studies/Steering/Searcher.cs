using Morozov.Numerics.Search;
using Morozov.Studies.Catalog;
using Morozov.Studies.Scenarios;

namespace Morozov.Studies.Steering;

/// <summary>Takes a study's searches a step further: each either gives its last batch more replicates, or proposes the next.</summary>
public sealed class Searcher
{
    private readonly Study _study;
    private readonly SearchGoal _goal;
    private readonly Race _race;
    private readonly CancellationToken _cancellation;
    private readonly List<StudyPoint> _points = [];

    private Searcher(Study study, IReadOnlyDictionary<string, Draws> draws, CancellationToken cancellation) =>
        (_study, _goal, _race, _cancellation) = (study, study.Goal!.Search!, new Race(study, draws), cancellation);

    /// <summary>One study takes one step at a time.</summary>
    /// <param name="trials">By search and number, with all their replicates stored.</param>
    /// <param name="draws">By the id of each scenario.</param>
    public static NextStep Next(
        Study study, IReadOnlyList<Trial> trials, IReadOnlyDictionary<string, Draws> draws, CancellationToken cancellation) =>
        new Searcher(study, draws, cancellation).Next(trials);

    private static Dictionary<string, int> Replicates(IEnumerable<Trial> trials) =>
        trials.GroupBy(trial => trial.Scenario).ToDictionary(shared => shared.Key, shared => shared.Max(trial => trial.Replicates));

    private static bool IsSolving(Trial trial) => trial.State == TrialState.Solving;

    private NextStep Next(IReadOnlyList<Trial> trials)
    {
        var searches = trials.GroupBy(trial => trial.Search).Select(search => Advance(_race.Judge(search))).ToList();
        var all = searches.SelectMany(search => search).ToList();
        var open = searches.FindAll(search => search.Exists(IsSolving));
        var untried = open.Sum(search => (long)_goal.Scenarios - search.Count);
        return new NextStep(
            Replicates(all).Except(Replicates(trials)).ToDictionary(), open.Count == 0 ? 0 : Math.Max(1, untried * _study.FirstReplicates))
        {
            Points = _points,
            Trials = [.. all.Except(trials)],
            Shortfall = open.Count == 0 ? Shortfall(searches) : null,
        };
    }

    /// <summary>A batch that search.scenarios cut short is filled up first, so that raising it changes none of what follows.</summary>
    private List<Trial> Advance(List<Trial> trials) => trials.Exists(IsSolving)
        ? trials
        : Fill(trials, trials[^1].Batch) ?? Fill(trials, trials[^1].Batch + 1) ?? trials;

    /// <summary>The trials with more in one batch, whose race starts anew; null if it has no room, or nothing is left to try.</summary>
    private List<Trial>? Fill(List<Trial> trials, int batch)
    {
        var (earlier, own) = (trials.FindAll(trial => trial.Batch < batch), trials.FindAll(trial => trial.Batch == batch));
        var domain = _study.Space!.Domain(trials[0].Search, _cancellation);
        var room = Math.Min(_goal.Scenarios - trials.Count, (batch == 0 ? _study.Space.OpeningSize : _goal.Batch) - own.Count);
        var points = batch == 0 ? _study.Space.Opening(domain).Skip(own.Count) : Proposals(domain, earlier, own);
        var (had, search) = (own.Count, trials[0].Search);
        foreach (var point in points.Take(room))
        {
            _points.Add(_study.Space.At(search, point, _study.Axes));
            own.Add(new Trial(search, earlier.Count + own.Count, batch, point, _points[^1].Scenario.Id(), Replicates: 0));
        }

        return own.Count == had ? null :
        [
            .. earlier, .. own.Select(trial => new Trial(search, trial.Number, batch, trial.Point, trial.Scenario, _study.FirstReplicates)),
        ];
    }

    private IEnumerable<double[]> Proposals(ISearchDomain domain, List<Trial> earlier, List<Trial> own)
    {
        var proposer = new Proposer(domain, _race.Evaluations(earlier), _goal.Seed);
        own.ForEach(trial => proposer.Take(trial.Point));
        while (proposer.Propose() is { } point)
        {
            proposer.Take(point);
            yield return point;
        }
    }

    private string? Shortfall(List<List<Trial>> searches)
    {
        var best = searches.Select(search => _race.Best(search, TrialState.Solved)).OfType<Trial>().ToList();
        var fewest = searches.Min(search => search.Count);
        string?[] faults =
        [
            fewest >= _goal.Scenarios ? null
                : $"The search ended after {Wording.Count(fewest, "scenario")}: it found no other in its ranges.",
            best.Count == searches.Count ? null
                : $"No scenario has a value of {_goal.Quantity}"
                  + (searches.Count > 1 ? $" in {searches.Count - best.Count} of the {searches.Count} searches." : "."),
            _study.Goal!.Until is { } until
                ? NextStep.Imprecision(until, until.Of ?? _goal.Quantity, _study.Replicates, best.Select(_race.Watched), "best scenario")
                : null,
        ];
        return string.Join(' ', faults.OfType<string>()) is [_, ..] text ? text : null;
    }
}
