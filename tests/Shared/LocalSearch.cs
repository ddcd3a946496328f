using Morozov.Studies;
using Morozov.Studies.Scenarios;
using Morozov.Studies.Steering;

namespace Morozov.Testing;

/// <summary>Steps a search in this process, with the caller's values in place of stored ones.</summary>
internal static class LocalSearch
{
    /// <param name="value">Of one replicate of a trial. An earlier one may come without its scenario.</param>
    /// <param name="earlier">The trials of a search that is to go further.</param>
    public static (List<Trial> Trials, string? Shortfall) Run(
        Study study, Func<Trial, Scenario?, int, double> value, IEnumerable<Trial>? earlier = null)
    {
        var trials = (earlier ?? study.FirstTrials).ToDictionary(trial => (trial.Search, trial.Number));
        var scenarios = study.Points.ToDictionary(point => point.Scenario.Id(), point => point.Scenario);
        var draws = new Dictionary<string, Draws>();
        while (true)
        {
            List<Trial> ordered = [.. trials.OrderBy(entry => entry.Key).Select(entry => entry.Value)];
            foreach (var trial in ordered)
            {
                var had = draws.GetValueOrDefault(trial.Scenario)?.Searched ?? [];
                var (scenario, missing) =
                    (scenarios.GetValueOrDefault(trial.Scenario), Enumerable.Range(0, trial.Replicates).Skip(had.Length));
                double[] values = [.. had, .. missing.Select(replicate => value(trial, scenario, replicate))];
                draws[trial.Scenario] = new Draws(values, values);
            }

            var step = Searcher.Next(study, ordered, draws, CancellationToken.None);
            foreach (var point in step.Points)
                scenarios[point.Scenario.Id()] = point.Scenario;
            foreach (var trial in step.Trials)
                trials[(trial.Search, trial.Number)] = trial;
            if (step.Ahead == 0)
                return ([.. trials.OrderBy(entry => entry.Key).Select(entry => entry.Value)], step.Shortfall);
        }
    }
}
