using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using Morozov.Numerics.Search;
using Morozov.Studies.Catalog;

namespace Morozov.Studies.Steering;

/// <summary>
/// Judges the trials of one search, and gives more replicates to those that may be the best. Scenarios share their draws of noise, so
/// they are compared replicate by replicate.
/// </summary>
internal sealed class Race(Study study, IReadOnlyDictionary<string, Draws> draws)
{
    /// <summary>The chance, at each look, that a trial as good as its rival is taken for beaten.</summary>
    private const double Risk = 0.005;

    private readonly double _sign = study.Goal!.Search!.Maximises ? -1 : 1;

    /// <summary>The trials with their means and states. One that is still solving has more replicates than before.</summary>
    public List<Trial> Judge(IEnumerable<Trial> trials)
    {
        var measured = trials.Select(Measure).ToList();
        Trial?[] rivals = [Best(measured, TrialState.Solved), Best(measured, TrialState.Solving)];
        return measured.ConvertAll(trial => trial.State != TrialState.Solving ? trial
            : rivals.OfType<Trial>().Any(rival => Beats(rival, trial)) ? trial with { State = TrialState.Beaten }
            : trial with { Replicates = Wanted(trial) });
    }

    public Trial? Best(IEnumerable<Trial> trials, TrialState state) =>
        trials.Where(trial => trial.State == state).MinBy(trial => _sign * trial.Mean);

    public Tally Watched(Trial trial) => Tally.Of(draws[trial.Scenario].Watched.Take(trial.Replicates));

    /// <summary>What the model is to know of judged trials, with lower always better.</summary>
    public List<Evaluation> Evaluations(IReadOnlyList<Trial> trials)
    {
        var leader = Best(trials, TrialState.Solved);
        return [.. trials.Select(trial =>
        {
            if (trial.State == TrialState.Unsolved)
                return new Evaluation(trial.Point, double.NaN);
            var own = Tally.Of(Losses(trial));
            var (mean, variance) = leader?.Replicates > trial.Replicates && Pairs(trial, leader) is { Count: > 2 } pairs
                ? Controlled(pairs, Tally.Of(Losses(leader)))
                : (own.Mean, study.HasFrames ? 0 : own.Variance);
            return new Evaluation(trial.Point, mean, variance);
        })];
    }

    /// <summary>
    /// The control variate ȳ − β(x̄ − μ), for β = Cov(x, y)/Var(x). The first draws may be kind or hard to all scenarios, and the
    /// leader's mean μ over many more shows by how much.
    /// </summary>
    private static (double Mean, double Variance) Controlled(List<(double Own, double Other)> pairs, Tally leader)
    {
        var (own, other) = (pairs.ConvertAll(pair => pair.Own), pairs.ConvertAll(pair => pair.Other));
        var slope = other.Variance() > 0 ? own.Covariance(other) / other.Variance() : 0;
        var rest = Tally.Of(pairs.Select(pair => pair.Own - (slope * (pair.Other - leader.Mean))));
        return (rest.Mean, rest.Variance + (slope * slope * leader.Variance));
    }

    private Trial Measure(Trial trial)
    {
        var tally = Tally.Of(draws[trial.Scenario].Searched.Take(trial.Replicates));
        return trial with
        {
            Mean = tally.Count > 0 ? tally.Mean : null,
            HalfWidth = study.HasFrames ? null : tally.HalfWidth,

            // A scenario that mostly has no solution would otherwise win on its few lucky draws.
            State = 2 * tally.Count < trial.Replicates ? TrialState.Unsolved
                : trial.State == TrialState.Beaten ? TrialState.Beaten
                : Wanted(trial) > trial.Replicates ? TrialState.Solving
                : TrialState.Solved,
        };
    }

    private int Wanted(Trial trial) =>
        study.Goal!.Until is { } until ? Watched(trial).Wanted(until, trial.Replicates, study.Replicates) : trial.Replicates;

    /// <summary>Student's one-sided test of the differences.</summary>
    private bool Beats(Trial rival, Trial trial) =>
        Tally.Of(Pairs(trial, rival).Select(pair => pair.Own - pair.Other)) is { Count: > 1 } lag
        && lag.Mean > StudentT.InvCDF(0, 1, lag.Count - 1, 1 - Risk) * Math.Sqrt(lag.Variance);

    private IEnumerable<double> Losses(Trial trial) => draws[trial.Scenario].Searched.Take(trial.Replicates).Select(value => _sign * value);

    private List<(double Own, double Other)> Pairs(Trial trial, Trial other) =>
        [.. Losses(trial).Zip(Losses(other)).Where(pair => double.IsFinite(pair.First + pair.Second))];
}
