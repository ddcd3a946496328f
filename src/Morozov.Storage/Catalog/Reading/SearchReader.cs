using Morozov.Numerics;
using Morozov.Storage.Steering;
using Morozov.Studies;
using Morozov.Studies.Catalog;
using Morozov.Studies.Steering;

namespace Morozov.Storage.Catalog.Reading;

internal static class SearchReader
{
    public static async Task<SearchHistory> ReadAsync(StudySnapshot study, CancellationToken cancellation)
    {
        var goal = study.Status.Goal?.Search
            ?? throw new InputException($"The study '{study.Status.Name}' has no search, so it has no history. Add search to its file.");
        var scenarios = (await ScenarioReader.ListAsync(study, new ScenariosRequest { Limit = int.MaxValue }, cancellation))
            .ToDictionary(scenario => scenario.Id);
        var source = await study.SourceAsync(cancellation);
        var lines = new ScenarioLines(source, study.Status.Axes);
        var searches = (await TrialRows.ReadAsync(study.Connection, study.Id, cancellation)).GroupBy(trial => trial.Search);
        return new SearchHistory(
            goal, study.Columns.Searched?.Quantity ?? new Quantity(goal.Quantity, goal.Quantity), study.Status.Axes,
            [.. searches.Select(trials => PathOf(goal, trials, scenarios, lines))]);
    }

    private static SearchPath PathOf(
        SearchGoal goal, IEnumerable<Trial> trials, Dictionary<string, ScenarioEntry> scenarios, ScenarioLines lines)
    {
        var (entries, best) = (new List<TrialEntry>(), (TrialEntry?)null);
        foreach (var trial in trials)
        {
            var isBest = trial.State == TrialState.Solved
                && (best is null || (goal.Maximises ? trial.Mean > best.Mean : trial.Mean < best.Mean));
            entries.Add(new TrialEntry(
                trial.Number + 1, trial.Batch, scenarios[trial.Scenario], trial.State, trial.Replicates, trial.Mean, trial.HalfWidth,
                isBest ? trial.Mean : best?.Mean));
            best = isBest ? entries[^1] : best;
        }

        return new SearchPath(entries, best, best is null ? null : lines.Of(best.Scenario.Coordinates));
    }
}
