using Morozov.Numerics.Noise;
using Morozov.Reports.Charts;
using Morozov.Reports.Drawing;
using Morozov.Reports.Fields;
using Morozov.Reports.Maps;
using Morozov.Reports.Pages;
using Morozov.Reports.Plots;
using Morozov.Reports.Text;
using Morozov.Studies.Scenarios;

namespace Morozov.Reports.Paper.Sections;

/// <summary>The counterparts of Figs. 1 to 11.</summary>
internal static class Pictures
{
    private const double Extent = 250;

    private static readonly string[] Shapes = ["disk", "exterior", "five-disks"];

    public static async Task WriteAsync(ReportPage page, PaperResults results)
    {
        var curves = await results.CurvesAsync(PaperStudies.Theorem);
        page.Section("theorem", "Observed sets and Theorem 2.1", Limits(curves));
        await DomainsAsync(page, results);
        Theorem(page, curves);

        var errors = results.Comparisons.Where(comparison => comparison.Printed.Study == PaperStudies.Domains).ToList();
        page.Section("reconstructions", "Reconstructions", BestSets(errors));
        page.Paragraph(
            "Two harmonic functions are recovered from each set, with 10% noise. Our mean errors differ from the printed ones "
            + $"{ComparisonTable.Describe(errors)}. Every picture of an error shows u − exact; the paper's have the opposite sign.");
        var table = ComparisonTable.ToHtml(errors, printed => printed.Labels[0], printed => DomainTitle(printed.Labels[1]));
        page.Table("fig-04-10", table,
            $"<b>The relative H¹ errors of Figs. 4 to 6 and 8 to 10.</b> {PrintedTables.Key(errors)}", ComparisonTable.ToCsv(errors));

        await ExactAsync(page, results, 3, "cubic", "(1 − <i>x</i>³ + 3<i>xy</i>²)/3");
        await ExactAsync(page, results, 7, "exponential", "sin(4(1 − <i>y</i>)) e<sup>4<i>x</i> − 4</sup>");
        foreach (var comparison in errors)
            await ReconstructionAsync(page, results, comparison);
        await ErrorCurveAsync(page, results);
    }

    private static string Limits(StoredCurves curves)
    {
        var values = curves.Discrepancies;
        var rises = values.Zip(values.Skip(1)).All(pair => pair.Second >= pair.First);
        return $"As ε grows, the misfit {(rises ? "rises" : "goes, not monotonically,")} from {Html.Number(values[0], 4)} to "
            + $"{Html.Number(values[^1], 4)}, where Theorem 2.1 gives the limits ‖g<sub>⊥</sub>‖ = {Html.Number(curves.PerpNorm, 4)} and "
            + $"‖g‖ = {Html.Number(curves.DataNorm, 4)}.";
    }

    private static string BestSets(List<Comparison> errors)
    {
        static double Ours(Comparison one) => one.Mean(NoiseScale.WholeDomain);
        static string Named(Comparison one) => $"{one.Printed.Labels[1]} ({Html.Number(Ours(one), 2)})";

        var solutions = errors.GroupBy(one => one.Printed.Labels[0], (_, sets) => sets.OrderBy(Ours).ToList()).ToList();
        var extremes = solutions.Select(
            sets => $"the {sets[0].Printed.Labels[0]} is recovered best from {Named(sets[0])} and worst from {Named(sets[^1])}");
        var agrees = solutions.TrueForAll(sets => sets.SequenceEqual(sets.OrderBy(one => one.Printed.Value)));
        return $"Under whole-domain noise, {string.Join(", and ", extremes)}; the paper ranks the three sets "
            + $"{(agrees ? "in the same order" : "differently")}.";
    }

    private static string DomainTitle(string shape) => $"domain {Array.IndexOf(Shapes, shape) + 1}: {shape}";

    private static async Task DomainsAsync(ReportPage page, PaperResults results)
    {
        var panels = new List<IPanel>();
        var nodes = new List<string>();
        foreach (var shape in Shapes)
        {
            var domain = (await results.FieldAsync(PaperStudies.Domains, $"shape={shape}")).Values.Domain;
            panels.Add(MeshPanel.Observed(new MapFrame(domain.Mesh, 290), DomainTitle(shape), domain));
            nodes.Add(NumberText.Whole(domain.Mesh.NodeCount));
        }

        page.Figure("fig-01", Sheet.Bare("The three observed sets", panels),
            $"<b>Fig. 1.</b> The observed sets ω, each 40% of the unit square, on meshes of {nodes[0]}, {nodes[1]} and {nodes[2]} nodes.");
    }

    private static void Theorem(ReportPage page, StoredCurves curves)
    {
        var chart = CurveCharts.Discrepancy(curves);
        var panel = new ChartPanel(chart with { Y = chart.Y with { IsLog = false, Including = [0] } }, 560, 340);
        var csv = page.Attach("tables/fig-02.csv", ["epsilon,discrepancy", .. Pairs(curves.Epsilons, curves.Discrepancies)]);
        page.Figure("fig-02", Sheet.Bare("The discrepancy against ε", [panel, panel.Legend]),
            $"<b>Fig. 2.</b> The misfit E(ε) on domain 2 with <i>h</i> = 1/20, for noise of norm δ = {Html.Number(curves.Delta, 1)} "
            + $"whose part orthogonal to the operator's range has norm δ/2. {csv}");
    }

    private static async Task ExactAsync(ReportPage page, PaperResults results, int figure, string solution, string formulaHtml)
    {
        var field = await results.FieldAsync(PaperStudies.Domains, $"solution={solution}");
        var exact = field.Values.Exact ?? [];
        var panel = new FieldPanel(
            new MapFrame(field.Values.Domain.Mesh, Extent), $"exact solution: {solution}", exact, ColourScale.Sequential(exact), null);
        page.Figure(
            $"fig-{figure:00}", Sheet.Bare($"The {solution} solution", [panel]),
            $"<b>Fig. {figure}.</b> The {solution} solution, {formulaHtml}.");
    }

    private static async Task ReconstructionAsync(ReportPage page, PaperResults results, Comparison comparison)
    {
        var (figure, solution, shape) = (comparison.Printed.Figure, comparison.Printed.Labels[0], comparison.Printed.Labels[1]);
        var fields = new List<StudyField>();
        foreach (var scale in Comparison.Scales)
            fields.Add(
                await results.FieldAsync(PaperStudies.Domains, $"solution={solution}", $"shape={shape}", $"noise_scale={scale.ToName()}"));

        var errors = fields.ConvertAll(field => FieldQuantity.Of(field, FieldView.Error));
        var colours = ColourScale.Diverging(errors.SelectMany(error => error.Nodal));
        var domain = fields[0].Values.Domain;
        var frame = new MapFrame(domain.Mesh, Extent);
        var solved = fields[0].Values.Solution ?? [];
        IPanel[] panels =
        [
            new FieldPanel(
                frame, "u, whole-domain noise", solved, ColourScale.Sequential([.. solved, .. fields[0].Values.Exact ?? []]), domain),
            .. Comparison.Scales.Zip(
                errors, (scale, error) => new FieldPanel(frame, $"{error.Title}, {scale.ToName()} noise", error.Nodal, colours, domain)),
        ];
        page.Figure($"fig-{figure:00}", Sheet.Bare($"The {solution} solution recovered from {shape}", panels),
            $"<b>Fig. {figure}.</b> The {solution} solution from domain {Array.IndexOf(Shapes, shape) + 1}, in our first draw. Its "
            + $"relative H¹ error is {Html.Number(fields[0].Values.Outcome.ErrorH1Rel, 2)} under whole-domain noise and "
            + $"{Html.Number(fields[1].Values.Outcome.ErrorH1Rel, 2)} under observed noise; the paper prints "
            + $"{comparison.Printed.Text}.");
    }

    private static async Task ErrorCurveAsync(ReportPage page, PaperResults results)
    {
        var (lines, guides, remarks, csv) = (new List<Curve>(), new List<Guide>(), new List<string>(), new List<string>());
        foreach (var scale in Comparison.Scales)
        {
            var curves = await results.CurvesAsync(
                PaperStudies.Domains, "solution=exponential", "shape=five-disks", $"noise_scale={scale.ToName()}");
            var errors = curves.Errors ?? [];
            lines.Add(CurveCharts.Along($"{scale.ToName()} noise", curves, errors) with { Colour = PaperCharts.Colour(scale) });
            if (curves.Epsilon is { } epsilon)
            {
                var label = $"Morozov's ε = {RichText.Number(epsilon)}";
                guides.Add(new Guide(label, epsilon, PaperCharts.Colour(scale), CurveCharts.Dashed, IsVertical: true));
            }

            remarks.Add(
                $"Under {scale.ToName()} noise the error is {Html.Number(curves.Error)} at Morozov's ε, {Html.Number(errors.Min())} "
                + $"at best, and {Html.Number(errors[0])} at the left end.");
            csv.AddRange(Pairs(curves.Epsilons, errors).Select(pair => $"{scale.ToName()},{pair}"));
        }

        var axis = new ChartAxis($"H¹ error ‖u{RichText.Sub("ε")} − exact‖", IsLog: true);
        var panel = new ChartPanel(new Chart(CurveCharts.EpsilonAxis, axis, lines) { Guides = guides }, 560, 340);
        var link = page.Attach("tables/fig-11.csv", ["noise_scale,epsilon,error_h1", .. csv]);
        page.Figure("fig-11", Sheet.Bare("The error against ε", [panel, panel.Legend]),
            $"<b>Fig. 11.</b> The error against ε in the case of Fig. 10. {string.Join(' ', remarks)} "
            + $"The paper describes a plateau below Morozov's ε, and no clear minimum. {link}");
    }

    private static IEnumerable<string> Pairs(double[] epsilons, double[] values) =>
        epsilons.Zip(values, (epsilon, value) => $"{NumberText.Exact(epsilon)},{NumberText.Exact(value)}");
}
