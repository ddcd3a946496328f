using Morozov.Reports.Charts;
using Morozov.Reports.Drawing;
using Morozov.Studies.Catalog;

namespace Morozov.Reports.Plots;

/// <summary>What each probe's band is owed to, as a bar for each cause.</summary>
internal static class BudgetFigure
{
    /// <summary>A smaller share would print as 0.0%.</summary>
    private const double LeastShare = 5e-4;

    public static Figure Draw(IReadOnlyList<ProbeBudget> budgets)
    {
        List<string> causes = [.. budgets.SelectMany(budget => budget.Shares.Select(part => part.Cause)).Distinct()];
        var panels = budgets.Select(IPanel (budget) => new BarPanel(
            $"share of the variance of {RichText.Plain(budget.Probe, 44)}",
            [
                .. budget.Shares.Where(part => part.Share >= LeastShare)
                    .Select(part => new Bar(RichText.Plain(part.Cause, 30), part.Share, Style.Category(causes.IndexOf(part.Cause)))),
            ])
        {
            HasTitleAbove = true,
            LabelWidth = causes.Max(cause => Typeface.Width(RichText.Plain(cause, 30), Style.TextSize)),
        });
        return Sheet.Bare("The causes of each probe's band", [.. panels.Select(panel => new[] { panel })]);
    }
}
