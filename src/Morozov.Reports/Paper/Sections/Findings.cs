using Morozov.Numerics.Noise;
using Morozov.Reports.Charts;
using Morozov.Reports.Drawing;
using Morozov.Reports.Fields;
using Morozov.Reports.Maps;
using Morozov.Reports.Pages;
using Morozov.Reports.Plots;
using Morozov.Reports.Tables;
using Morozov.Reports.Text;
using Morozov.Studies.Scenarios;

namespace Morozov.Reports.Paper.Sections;

/// <summary>The opening section, and the summary on the terminal.</summary>
internal static class Findings
{
    public static async Task WriteAsync(ReportPage page, PaperResults results)
    {
        var overview = await OverviewAsync(results);
        var png = page.Attach("figures/overview.png", overview.Encode(ImageFormat.Png));
        page.Section("findings", "Findings");
        page.List(Sentences(results).Select(Html.Text));
        page.Figure("overview", overview,
            "Above: a harmonic function recovered from five noisy disks, with no boundary values (the case of Fig. 10). Below: "
            + "Morozov's rule picks the ε at which the misfit equals the noise; and Fig. 12 beside ours, with two standard "
            + $"deviations each way. {png}");

        page.Section("scales", "Two noise scales", BetterScale(results.Headline));
        page.Paragraph(
            "By the paper's text, the noise is a share δ<sub>r</sub> of the data's norm on the observed set ω. We call that scale "
            + "<b>observed</b>. Under <b>whole-domain</b>, the noise is drawn on the whole square, δ is that share of the solution's "
            + "norm there, and only then are the data restricted to ω. The second scale is our inference from the printed numbers; "
            + "the authors do not state it.");
        var parity = new ChartPanel(PaperCharts.Parity(results.Headline), 440, 400);
        var csv = page.Attach("tables/comparison.csv", ComparisonTable.ToCsv(results.Comparisons));
        page.Figure("parity", Sheet.Bare("Our relative H¹ errors against the printed ones", [parity, parity.Legend]),
            "Each relative H¹ error in the paper against our mean, with two standard deviations each way. All printed values beside "
            + $"ours: {csv}");
        page.Paragraph(
            "The paper does not give its mesh for section 5.2, the distribution of its noise, or the centres of its five disks. We "
            + "use linear elements with <i>h</i> = 1/30, uniform noise at the nodes, and centres at (0.5, 0.5) and (0.5 ± 0.28, 0.5 "
            + "± 0.28); the mesh size and the centres are inferred from the printed ∫<i>f</i> and from the norm of the exact "
            + "solution on ω. Apart from the second noise scale, nothing is chosen to suit the printed errors.");
    }

    public static List<string> Sentences(PaperResults results)
    {
        var headline = results.Headline;
        var limit = $"{NumberText.Fixed(100 * Comparison.Marked, 0)}%";
        var differing = headline.FindAll(one => one.Differs(NoiseScale.WholeDomain)).ConvertAll(one =>
            $"{one.Place} prints {one.Printed.Text}, and we get {NumberText.Rounded(one.Mean(NoiseScale.WholeDomain))}");
        var typical = headline.Count(one => one.IsWithinSpread(NoiseScale.WholeDomain));
        var ratios = headline.ConvertAll(comparison => 1 + comparison.Difference(NoiseScale.Observed));
        var unsolved = results.Tables.Values.Sum(SummaryGrid.Unsolved);
        List<string> sentences =
        [
            $"With noise scaled on the whole domain, {headline.Count - differing.Count} of the {headline.Count} printed relative H¹ "
                + $"errors are matched to {limit}. Each is one noise draw, and {typical} lie within two standard deviations of our draws.",
            $"With noise scaled on the observed set, as the paper's text has it, our errors are {NumberText.Fixed(ratios.Min(), 2)} "
                + $"to {NumberText.Fixed(ratios.Max(), 2)} times the printed ones.",
        ];
        if (differing.Count > 0)
            sentences.Insert(1, $"We cannot explain the differences beyond {limit}: {string.Join("; ", differing)}.");
        if (unsolved > 0)
            sentences.Add(
                $"No mean includes the {NumberText.Count(unsolved, "unsolved realisation")}, which each study's CSV table counts.");
        return sentences;
    }

    /// <summary>The relative H¹ errors as a table for the terminal.</summary>
    public static List<string> Table(PaperResults results)
    {
        string Ours(Comparison comparison, NoiseScale scale) =>
            $"{NumberText.Fixed(comparison.Mean(scale), 3)} ({NumberText.Fixed(comparison.Under(scale).StandardDeviation ?? 0, 3)})";

        const string WholeDomain = "whole-domain noise", Observed = "observed noise";
        var grid = new Grid(
            [
                new("Fig.", IsNumeric: true), new("case", IsNumeric: false), new("printed", IsNumeric: false),
                new("mean (sd)", IsNumeric: true, WholeDomain), new("difference", IsNumeric: true, WholeDomain),
                new("mean (sd)", IsNumeric: true, Observed), new("difference", IsNumeric: true, Observed),
            ],
            [
                .. results.Headline.Select<Comparison, string[]>(one =>
                [
                    $"{one.Printed.Figure}", one.Printed.Case, one.Printed.Text,
                    .. Comparison.Scales.SelectMany(scale => new[] { Ours(one, scale), Comparison.Percent(one.Difference(scale)) }),
                ]),
            ]);
        var layout = new TerminalLayout(grid);
        return ["Relative H¹ errors: Bourgeois and Dardé (2022), and ours", "", .. layout.Heading(), .. grid.Rows.Select(layout.Line)];
    }

    private static string BetterScale(List<Comparison> headline)
    {
        var ranked = Comparison.Scales
            .Select(scale => (Name: scale.ToName(), Gap: headline.Average(one => Math.Abs(one.Difference(scale)))))
            .OrderBy(scale => scale.Gap).ToList();
        return $"The {ranked[0].Name} scale fits the paper better: our errors differ from the printed ones by "
            + $"{Html.Number(100 * ranked[0].Gap, 2)}% on average, "
            + $"against {Html.Number(100 * ranked[1].Gap, 2)}% on the {ranked[1].Name} one.";
    }

    private static async Task<Figure> OverviewAsync(PaperResults results)
    {
        string[] where = ["shape=five-disks", "solution=exponential", "noise_scale=whole-domain"];
        var field = await results.FieldAsync(PaperStudies.Domains, where);
        var frame = new MapFrame(field.Values.Domain.Mesh, 280);
        FieldView[] views = [FieldView.Observed, FieldView.Solution, FieldView.Error];

        var curve = CurveCharts.Discrepancy(await results.CurvesAsync(PaperStudies.Domains, where));
        var choice = new ChartPanel(curve with { Title = "Morozov's choice of ε" }, 370, 290);
        var alpha = new ChartPanel(
            PaperCharts.AlongRows(results.OfFigure(12), "observed fraction α") with { Title = "Fig. 12 of the paper, and ours" }, 340, 290);
        return Sheet.Bare(
            "A reconstruction, the choice of ε, and the error against the observed fraction",
            FieldFigure.Panels(field, frame, views, 0),
            [choice, choice.Legend, alpha, alpha.Legend]);
    }
}
