using Morozov.Reports.Text;
using Morozov.Studies.Catalog;

namespace Morozov.Reports.Searches;

/// <summary>What a run prints of a search in place of the table: the best scenarios, and the lines that state the very best.</summary>
internal static class SearchSummary
{
    /// <summary>Of a lone search. Several show their best one each.</summary>
    private const int Finalists = 5;

    public static List<string> Table(StudyStatus study, SearchHistory history, Ranking ranking)
    {
        var trials = history.Searches.SelectMany(search => search.Trials).ToList();
        var shown = trials.Where(trial => trial.State == TrialState.Solved)
            .Where(trial => history.Searches.Count == 1 || history.Searches.Any(search => search.Best?.Scenario.Id == trial.Scenario.Id))
            .DistinctBy(trial => trial.Scenario.Id).OrderBy(trial => SearchText.Loss(history, trial))
            .Take(Math.Max(Finalists, history.Searches.Count)).ToList();
        var unfinished = study.Done < study.Total ? " (unfinished)" : "";
        var title = $"{study.Name}: the {(history.Goal.Maximises ? "greatest" : "least")} {history.Quantity.Label} "
            + $"in {NumberText.Count(trials.Count, "scenario")}{unfinished}";
        if (shown.Count == 0)
            return [Escape.Terminal(title), "", "No scenario is solved."];

        GridColumn[] columns =
        [
            new("scenario", IsNumeric: true), .. history.Axes.Select(axis => new GridColumn(axis.Name.In(axis.Unit), axis.IsNumeric)),
            new($"{Places.Noun(study.HasFrames)}s", IsNumeric: true), new(history.Quantity.Name.In(history.Quantity.Unit), IsNumeric: true),
        ];
        var rows = shown.ConvertAll(trial => (string[])
        [
            NumberText.Whole(trial.Number), .. trial.Scenario.Coordinates.Select(value => value?.Label ?? ""),
            NumberText.Whole(trial.Replicates), SearchText.Mean(history, trial),
        ]);
        var name = Escape.Shell(study.Name);
        string?[] notes =
        [
            shown[0].HalfWidth > 0 ? "Each mean has its 95% interval." : null,
            ranking.TieCount switch
            {
                null when study.Replicates == 1 => "With one replicate, there is no telling whether the best one's lead is chance.",
                > 0 and var ties when history.Searches.Count == 1 =>
                    $"The replicates cannot tell the best from {NumberText.Count(ties, "other")}.",
                _ => null,
            },
            Share(trials, TrialState.Beaten, "Clearly beaten, and given no more replicates"),
            Share(trials, TrialState.Unsolved, "Unsolved, and counted as bad"),
            $"`morozov table {name}` prints all, and `morozov plot {name}` draws the search.",
        ];
        return [Escape.Terminal(title), "", .. new TerminalLayout(new Grid(columns, rows)).Lines(), "", .. notes.OfType<string>()];
    }

    /// <summary>They are valid YAML, with their comments.</summary>
    public static IEnumerable<string> Lines(SearchHistory history) => history.Searches
        .Where(search => search.Lines is not null).OrderByDescending(search => SearchText.Loss(history, search.Best))
        .SelectMany(search => (string[])
        [
            "",
            $"# The best scenario{(SearchText.Place(history, search) is [_, ..] place ? $" with {place}" : "")}. "
            + "Put these lines in place of the same keys, and remove search.",
            .. search.Lines!.Split('\n'),
        ]).Select(Escape.Terminal);

    private static string? Share(List<TrialEntry> trials, TrialState state, string words) =>
        trials.Count(trial => trial.State == state) is > 0 and var count ? $"{words}: {NumberText.Count(count, "scenario")}." : null;
}
