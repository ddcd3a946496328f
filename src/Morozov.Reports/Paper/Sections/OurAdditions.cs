using Morozov.Reports.Pages;
using Morozov.Reports.Text;
using Morozov.Studies.Catalog;

namespace Morozov.Reports.Paper.Sections;

/// <summary>What smoothness and leave-one-out, which the paper does not have, do to its errors.</summary>
internal static class OurAdditions
{
    public static void Write(ReportPage page, PaperResults results)
    {
        var table = results.Tables[PaperStudies.Ours];
        static string Label(AggregationRow row, int axis) => row.Key[axis]!.Label;
        var cases = table.Rows.GroupBy(row => (Solution: Label(row, 0), Scale: Label(row, 1)))
            .Select(rows => new Case(rows.Key.Solution, rows.Key.Scale, [.. rows.Select(row => row.Statistics[0].Mean ?? double.NaN)]))
            .ToList();
        var (exact, overstated) = (cases.FindAll(one => one.Scale == "observed"), cases.Single(one => one.Scale != "observed"));
        string Gain(int column) => string.Join(" and ", exact.Select(one => Html.Number(one.Errors[column] / one.Errors[0], 2)));

        page.Section(
            "ours", "Ours, not the paper's: smoothness and leave-one-out",
            $"Where δ is exact, smoothness multiplies the errors of Morozov's two solutions by {Gain(2)}, and leave-one-out by {Gain(1)}.");
        page.Paragraph(
            $"A {Html.Code("smoothness")} of 0.3 penalises bending, so a solution with a kink would not gain. Leave-one-out chooses ε with "
            + "no knowledge of the noise. Whole-domain noise, which reproduces the paper's tables, overstates δ: there leave-one-out "
            + $"brings the error from {Html.Number(overstated.Errors[0], 2)} to {Html.Number(overstated.Errors[1], 2)}, and with "
            + $"smoothness to {Html.Number(overstated.Errors[3], 2)}.");

        string[] groups = ["no smoothness", "smoothness 0.3"], rules = ["Morozov", "leave-one-out"];
        var columns = groups.SelectMany(group => rules.Select(rule => new GridColumn(rule, IsNumeric: true, group)));
        var grid = new Grid(
            [new("solution", IsNumeric: false), new("noise", IsNumeric: false), .. columns],
            cases.ConvertAll<string[]>(one => [one.Solution, one.Scale, .. one.Errors.Select(error => NumberText.Fixed(error, 3))]));
        page.Table(
            "ours-errors",
            Html.Table(grid),
            $"<b>The mean relative H¹ error</b> of {table.Rows[0].Statistics[0].Count} draws of 5% noise, on five disks with α = 2/5. "
            + "The first number is the last column of Fig. 12.",
            [
                "solution,noise_scale,morozov,leave_one_out,smooth_morozov,smooth_leave_one_out",
                .. cases.Select(one => string.Join(',', [one.Solution, one.Scale, .. one.Errors.Select(NumberText.Exact)])),
            ]);
    }

    /// <param name="Errors">Of Morozov's rule and of leave-one-out, and then of both with smoothness.</param>
    private sealed record Case(string Solution, string Scale, double[] Errors);
}
