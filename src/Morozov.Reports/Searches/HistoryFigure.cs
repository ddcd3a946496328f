using Morozov.Numerics;
using Morozov.Reports.Charts;
using Morozov.Reports.Drawing;
using Morozov.Reports.Plots;
using Morozov.Reports.Text;
using Morozov.Studies.Catalog;
using OxyPlot;

namespace Morozov.Reports.Searches;

/// <summary>Each scenario of a search in its turn, under the best so far; and the places that it tried for sensors.</summary>
internal static class HistoryFigure
{
    /// <param name="where">Keeps the searches that have a scenario which meets it.</param>
    /// <returns>The chart, and the row of panels to put under it, if any.</returns>
    public static async Task<(Chart Chart, IPanel[][] Below)> ReadAsync(
        IStudyCatalog catalog, string name, IReadOnlyList<string> where, Action<string> notify, CancellationToken cancellation)
    {
        var history = await catalog.GetSearchAsync(name, cancellation);
        var kept = (await catalog.ListScenariosAsync(name, new ScenariosRequest { Where = where, Limit = int.MaxValue }, cancellation))
            .Select(scenario => scenario.Id).ToHashSet();
        var searches = history.Searches
            .Where(search => search.Best is not null && search.Trials.Any(trial => kept.Contains(trial.Scenario.Id))).ToList();
        if (searches.Count == 0)
            throw new InputException(
                $"There is nothing to plot: no search{(where.Count > 0 ? " that meets the filters" : "")} has a solved scenario.");

        var leading = SearchText.Leading(history, searches);
        if (await TriedPlaces.ReadAsync(catalog, name, history, leading, cancellation) is not { } places)
            return (ChartOf(history, searches), []);
        if (searches.Count > 1)
            notify($"The places are those of the best search, with {SearchText.Place(history, leading)}. Choose another with --where.");
        var panel = new TriedPanel(places);
        return (ChartOf(history, searches), [[panel, panel.Legend]]);
    }

    private static Chart ChartOf(SearchHistory history, List<SearchPath> searches)
    {
        var curves = searches is [var only]
            ? Lone(history, only)
            : searches.SelectMany((search, index) => (Curve[])
            [
                Dots(null, Style.Tint(Style.Category(index), 0.4), search, TrialState.Solved, TrialState.Beaten),
                Stairs(RichText.Plain(SearchText.Place(history, search), 50), Style.Category(index), search),
            ]);
        var trials = searches.SelectMany(search => search.Trials).ToList();
        var opening = searches[0].Trials.Count(trial => trial.Batch == 0);
        var unsolved = trials.Count(trial => trial.State == TrialState.Unsolved);
        return new Chart(
            new ChartAxis("scenario") { Including = [1, history.Goal.Scenarios] },
            new ChartAxis(
                SweepChart.Title(history.Quantity.Label.In(history.Quantity.Unit)),
                SweepChart.IsWide([.. trials.Select(trial => trial.Mean).OfType<double>()])),
            [.. curves.Where(curve => curve.Points.Count > 0)])
        {
            Guides = opening < history.Goal.Scenarios
                ? [new Guide("end of Sobol's points", opening + 0.5, Style.Muted, [4, 3], IsVertical: true)]
                : [],
            Notes = unsolved > 0 ? [$"not drawn: {NumberText.Whole(unsolved)} unsolved"] : [],
        };
    }

    private static Curve[] Lone(SearchHistory history, SearchPath search) =>
    [
        Dots("clearly beaten", Style.Tint(Style.Muted, 0.55), search, TrialState.Beaten),
        Dots("a scenario's mean", Style.Category(0), search, TrialState.Solved),
        Stairs("best so far", Style.Category(1), search),
        new($"best: {SearchText.Mean(history, search.Best!)}", Style.Category(1), [new(search.Best!.Number, search.Best.Mean ?? 0)])
        {
            IsJoined = false,
            Marker = Marker.Ring,
        },
    ];

    private static Curve Dots(string? label, OxyColor colour, SearchPath search, params TrialState[] states) =>
        new(label, colour,
        [
            .. search.Trials.Where(trial => states.Contains(trial.State)).Select(trial => new CurvePoint(trial.Number, trial.Mean ?? 0)),
        ])
        {
            IsJoined = false,
            Marker = Marker.Dot,
        };

    private static Curve Stairs(string label, OxyColor colour, SearchPath search) => new(label, colour,
    [
        .. search.Trials.Where(trial => trial.BestSoFar is not null).SelectMany(trial =>
            ((int[])[trial.Number, Math.Min(trial.Number + 1, search.Trials.Count)])
                .Select(at => new CurvePoint(at, trial.BestSoFar ?? 0))),
    ]);
}
