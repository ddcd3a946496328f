using Morozov.Reports.Charts;
using Morozov.Reports.Drawing;
using Morozov.Reports.Fields;
using Morozov.Reports.Maps;
using Morozov.Reports.Pages;
using Morozov.Reports.Plots;
using Morozov.Reports.Tables;
using Morozov.Reports.Text;
using Morozov.Studies.Catalog;

namespace Morozov.Reports.Paper.Sections;

/// <summary>The Cauchy and heat problems, which the paper formulates and does not compute.</summary>
internal static class OtherProblems
{
    public static async Task WriteAsync(ReportPage page, PaperResults results)
    {
        page.Section("cauchy", "The Cauchy problem", Finding(results.Tables[PaperStudies.Cauchy]));
        page.Paragraph(
            "The paper formulates this problem in section 4.2, and prints no result for it. Here cos(π<i>x</i>) "
            + "cosh(π<i>y</i>)/cosh(π) is recovered from noisy values on one, two or three sides Γ, through which it has no flux. Γ "
            + "takes the place of ω, for the noise and in the table.");
        var cauchy = await results.FieldAsync(PaperStudies.Cauchy, "observed=bottom+left+right", "noise_level=2%");
        Field(page, "cauchy-field", cauchy, "The first draw from three sides, with 2% noise");
        Errors(page, results, "cauchy", PaperStudies.Cauchy);

        page.Section("heat", "The heat problem", Finding(results.Tables[PaperStudies.Heat]));
        page.Paragraph(
            "Section 4.3 has no printed result either. The temperature e<sup>−2<i>t</i></sup> sin(<i>x</i> + 0.3) cos(<i>y</i>) is "
            + "watched on ω until <i>t</i> = 0.5, with nothing known at the start or on the boundary. Errors are in L²(0, <i>T</i>; "
            + "H¹), and the noise is scaled on ω.");
        var heat = await results.FieldAsync(PaperStudies.Heat, "shape=disk", "noise_level=2%");
        Field(
            page, "heat-field", heat,
            $"The first draw from the disk with 2% noise, at <i>t</i> = {NumberText.Exact(heat.Times[heat.Times.Count / 2])}");
        Errors(page, results, "heat", PaperStudies.Heat);
    }

    /// <param name="table">By what is observed, and then by the noise level from the least.</param>
    private static string Finding(Aggregation table)
    {
        static string Error(AggregationRow row) => Html.Number(row.Statistics[0].Mean, 2);
        var sets = table.Rows.GroupBy(row => row.Key[0]?.Label).ToList();
        var courses = sets.Select(rows => $"from {Error(rows.Last())} to {Error(rows.First())} with {rows.Key} observed");
        return $"As the noise falls from {sets[0].Last().Key[1]?.Label} to {sets[0].First().Key[1]?.Label}, the mean relative H¹ error "
            + $"goes {string.Join("; ", courses)}.";
    }

    private static void Field(ReportPage page, string name, StudyField field, string captionHtml)
    {
        var frame = new MapFrame(field.Values.Domain.Mesh, 260);
        FieldView[] views = [FieldView.Observed, FieldView.Solution, FieldView.Error];
        var panels = FieldFigure.Panels(field, frame, views, field.Times.Count / 2);
        page.Figure(name, Sheet.Bare("A reconstruction and its error", panels),
            $"{captionHtml}. Its relative error is {Html.Number(field.Values.Outcome.ErrorH1Rel, 2)}.");
    }

    private static void Errors(ReportPage page, PaperResults results, string name, string study)
    {
        var table = results.Tables[study];
        var sweep = Sweep.From(table, table.By.Index().Single(axis => axis.Item.Name == "noise_level").Index);
        var chart = SweepChart.Build(sweep, BandKind.Sd, _ => { });
        var panel = new ChartPanel(chart with { Y = chart.Y with { IsLog = false, Including = [0] } }, 480, 320);
        var alwaysFalls = chart.Curves.All(curve => curve.Points.Zip(curve.Points.Skip(1)).All(pair => pair.First.Y < pair.Second.Y));
        page.Figure($"{name}-errors", Sheet.Bare("The error against the noise level", [panel, panel.Legend]),
            $"The error against the noise. Less noise {(alwaysFalls ? "gives" : "does not always give")} a smaller mean error.");
        page.Table(
            name, Html.Table(SummaryGrid.Build(table, SummaryGrid.DefaultColumns(table))),
            $"<b>The study {Html.Code(study)}.</b>", CsvTable.Lines(table));
    }
}
