using Morozov.Numerics.Noise;
using Morozov.Reports.Charts;
using Morozov.Reports.Drawing;
using Morozov.Reports.Pages;
using Morozov.Reports.Text;

namespace Morozov.Reports.Paper.Sections;

/// <summary>The counterparts of the tables, which the paper numbers as Figs. 12 to 16.</summary>
internal static class PrintedTables
{
    public static void Write(ReportPage page, PaperResults results)
    {
        page.Section("alpha", "The size of the observed set", Trend(Of(results.OfFigure(12), "error_h1_rel")));
        page.Paragraph("The cubic is observed on five disks that cover a share α of the square, with 5% noise.");
        Errors(page, results, 12, "The errors against α.");
        Chart(page, results, 12, "observed fraction α");

        page.Section("admissible", "The admissible projector", Effect(results, 13, "P⁰"));
        page.Paragraph(
            "The projector P⁰ makes the solution keep the mean of the data on ω, and satisfy Laplace's equation against the first "
            + "five Dirichlet eigenfunctions of the unobserved part. The constraint norm measures the second of these. The cubic is "
            + "observed on five disks with α = 2/5.");
        Constraints(page, results, 13, "P⁰");
        Errors(page, results, 14, "The errors with P⁰.");
        Chart(page, results, 14, "relative noise level");

        page.Section("natural", "The natural projector", Effect(results, 15, "P"));
        page.Paragraph(
            "The projector P takes the eigenfunctions of the whole square. It is not admissible, so the theory does not cover it. "
            + "The square's fifth and sixth eigenvalues are equal, so the mesh decides which function is the fifth, and with it part "
            + "of the constraint norm.");
        Constraints(page, results, 15, "P");
        Errors(page, results, 16, "The errors with P.");
    }

    /// <summary>How to read a comparison table.</summary>
    public static string Key(IReadOnlyList<Comparison> table) =>
        $"Ours are the mean (standard deviation) of {NumberText.Whole(table.Min(comparison => comparison.WholeDomain.Count))} draws, "
        + $"and then the difference from the printed value, <mark>marked</mark> beyond {NumberText.Fixed(100 * Comparison.Marked, 0)}%.";

    private static string Trend(List<Comparison> rows)
    {
        var (first, last) = (rows[0].Mean(NoiseScale.WholeDomain), rows[^1].Mean(NoiseScale.WholeDomain));
        return $"From {rows[0].Printed.Case} to {rows[^1].Printed.Case}, the relative H¹ error {(last < first ? "falls" : "rises")} from "
            + $"{Html.Number(first, 2)} to {Html.Number(last, 2)} under whole-domain noise, where the paper prints "
            + $"{rows[0].Printed.Text} and {rows[^1].Printed.Text}.";
    }

    /// <summary>What a projector does to the constraint that it imposes, and to the error.</summary>
    private static string Effect(PaperResults results, int figure, string symbol)
    {
        var norms = Of(results.OfFigure(figure), "constraint_norm").ToLookup(one => one.Printed.Column.Projector is null);
        string Greatest(bool isImposed) => Html.Number(norms[isImposed].Max(one => Comparison.Scales.Max(one.Mean)), 2);

        var table = results.Tables[norms[true].First().Printed.Study];
        var changes = table.Rows
            .GroupBy(row => string.Join(' ', row.Key.Where((_, axis) => table.By[axis].Name != "projector").Select(value => value?.Label)))
            .Select(pair => Math.Abs((pair.Last().Statistics[0].Mean / pair.First().Statistics[0].Mean) - 1 ?? double.NaN));
        return $"{symbol} takes the constraint norm from as much as {Greatest(isImposed: false)} to at most {Greatest(isImposed: true)}, "
            + $"and changes the mean relative H¹ error by at most {Html.Number(100 * changes.Max(), 2)}%.";
    }

    private static void Errors(ReportPage page, PaperResults results, int figure, string caption)
    {
        var table = results.OfFigure(figure);
        Table(page, figure, table, ComparisonTable.ToHtml(table), caption);
        var (inside, onSet) = (Of(table, "error_h1", "error_h1_rel"), Of(table, "error_obs", "error_obs_rel"));
        page.Paragraph(
            $"Our H¹ errors differ from the printed ones {ComparisonTable.Describe(inside)}. The errors on ω differ "
            + $"{ComparisonTable.Describe(onSet)}.");
    }

    private static void Constraints(ReportPage page, PaperResults results, int figure, string symbol)
    {
        var table = results.OfFigure(figure);
        var (integrals, norms) = (Of(table, "integral_data", "integral_solution"), Of(table, "constraint_norm"));
        var halves = ComparisonTable.ToHtml(integrals) + ComparisonTable.ToHtml(norms);
        var caption = $"The constraints with and without {symbol}. Norms are compared as ratios, unless ours is zero to rounding.";
        Table(page, figure, table, halves, caption);

        var imposed = norms.FindAll(one => one.Printed.Column.Projector is null);
        var free = norms.Except(imposed).ToList();
        var ratios = free.ConvertAll(one => 1 + one.Difference(NoiseScale.WholeDomain));
        page.Paragraph(
            $"Our integrals differ from the printed ones {ComparisonTable.Describe(integrals)}. With {symbol}, the paper prints "
            + "constraint norms of "
            + $"{Html.Number(imposed.Min(one => one.Printed.Value), 2)} to {Html.Number(imposed.Max(one => one.Printed.Value), 2)}. "
            + $"Without it, ours are {Html.Number(ratios.Min(), 2)} to {Html.Number(ratios.Max(), 2)} times the printed norms under "
            + "whole-domain noise.");
    }

    private static void Table(ReportPage page, int figure, List<Comparison> table, string html, string caption) =>
        page.Table($"fig-{figure}", html, $"<b>Fig. {figure}.</b> {caption} {Key(table)}", ComparisonTable.ToCsv(table));

    private static void Chart(ReportPage page, PaperResults results, int figure, string axis)
    {
        var panel = new ChartPanel(PaperCharts.AlongRows(results.OfFigure(figure), axis), 480, 300);
        page.Figure($"fig-{figure}-chart", Sheet.Bare($"The relative errors of Fig. {figure}", [panel, panel.Legend]),
            $"The relative H¹ errors of Fig. {figure}. The bands reach two standard deviations each way.");
    }

    private static List<Comparison> Of(List<Comparison> table, params string[] columns) =>
        table.FindAll(comparison => columns.Contains(comparison.Printed.Column.Name));
}
