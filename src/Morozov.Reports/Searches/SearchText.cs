using Morozov.Reports.Text;
using Morozov.Studies.Catalog;

namespace Morozov.Reports.Searches;

/// <summary>A search in words.</summary>
public static class SearchText
{
    /// <summary>Null until a trial is solved.</summary>
    public static string? BestSoFar(SearchHistory history)
    {
        if (Leading(history, history.Searches) is not { Best: { } best } search)
            return null;
        var place = Place(history, search) is [_, ..] others ? $" with {others}" : "";
        return $"best so far: {history.Quantity.Name} {Mean(history, best)}, in scenario {best.Number} of {history.Goal.Scenarios}{place}";
    }

    /// <summary>The one whose best trial is the best of all; else the first.</summary>
    internal static SearchPath Leading(SearchHistory history, IEnumerable<SearchPath> searches) =>
        searches.MinBy(search => Loss(history, search.Best))!;

    internal static double Loss(SearchHistory history, TrialEntry? trial) =>
        (history.Goal.Maximises ? -trial?.Mean : trial?.Mean) ?? double.PositiveInfinity;

    /// <summary>Its values on the axes that are not searched.</summary>
    internal static string Place(SearchHistory history, SearchPath search) => Places.Scenario(
        history.Axes,
        history.Axes.Zip(search.Trials[0].Scenario.Coordinates, (axis, value) => history.Goal.Axes.Contains(axis.Name) ? null : value));

    internal static string Mean(SearchHistory history, TrialEntry trial)
    {
        var mean = trial.Mean.GetValueOrDefault();
        var format = history.Quantity.Format == QuantityFormat.Reading || trial.HalfWidth > 0
            ? NumberText.ForReadings([mean], trial.HalfWidth)
            : value => NumberText.Rounded(value, digits: 4);
        return format(mean) + (trial.HalfWidth is > 0 and var reach ? $" ± {format(reach)}" : "");
    }
}
