using Morozov.Numerics.Regularisation;
using Morozov.Reports.Pages;
using Morozov.Reports.Text;
using Morozov.Studies.Scenarios;

namespace Morozov.Reports.Paper.Sections;

/// <summary>The paper's two dual methods against the fast path, draw by draw.</summary>
internal static class DualMethods
{
    private static readonly string Fast = MethodKind.Auto.ToName();

    public static async Task WriteAsync(ReportPage page, PaperResults results)
    {
        var rows = await results.RowsAsync(
            PaperStudies.Dual, "noise_level", "projector", "method", "replicate", "epsilon",
            "error_h1", "solution_norm", "duality_gap", "iterations");
        var draws = rows.ConvertAll(row => new Draw(
            row[0] as double?, $"{row[1]}", $"{row[2]}", row[3] as long?, row[4] as double?, row[5] as double?,
            row[6] as double?, row[7] as double?, row[8] as long?));
        var fast = draws.Where(draw => draw.Method == Fast).ToDictionary(draw => (draw.Level, draw.Projector, draw.Replicate));
        Draw Partner(Draw draw) => fast[(draw.Level, draw.Projector, draw.Replicate)];

        var cases = draws.Where(draw => draw.Method != Fast).GroupBy(draw => (draw.Method, draw.Projector, draw.Level))
            .OrderBy(group => group.Key.Method == MethodKind.DualFixedPoint.ToName())
            .Select(group => new Agreement(
                group.Key.Method, group.Key.Projector, group.Key.Level,
                group.Count(draw => draw.Epsilon is not null),
                group.Average(draw => draw.Iterations),
                group.Max(draw => Size((draw.Epsilon / Partner(draw).Epsilon) - 1)),
                group.Max(draw => Size((draw.Error / Partner(draw).Error) - 1)),
                group.Max(draw => Size(draw.Gap / (draw.Norm * draw.Norm)))))
            .ToList();

        page.Section(
            "dual", "The dual methods",
            $"On the same draws, the dual methods agree with our spectral one to {Html.Number(cases.Max(one => one.Epsilon), 2)} in ε and "
            + $"to {Html.Number(cases.Max(one => one.Error), 2)} in the H¹ error, both relative.");
        page.Paragraph(
            "The paper finds Morozov's solution without a search over ε, by minimising a dual functional G: from its gradient, or by "
            + "the fixed-point iteration (38), which we take with ε<sub>n</sub>/2 so that its limit has misfit δ and not 2δ. "
            + "Everything above uses a faster spectral method.");
        page.Table("dual-methods", Html.Table(Grid(cases)),
            "<b>The dual methods against the fast path</b>, for the cubic on five disks with whole-domain noise. The duality gap is "
            + "‖u‖² + 2G(p), which identity (11) makes zero.",
            ["method,projector,noise_level,solved,iterations,epsilon_difference,error_h1_difference,relative_gap", .. cases.Select(Csv)]);
    }

    private static double? Size(double? value) => value is { } number ? Math.Abs(number) : null;

    private static Grid Grid(List<Agreement> cases)
    {
        const string Differences = "greatest relative difference";
        static string Text(double? value) => value is { } number ? NumberText.Rounded(number, 2) : "–";

        return new Grid(
            [
                new("method", IsNumeric: false), new("projector", IsNumeric: false),
                new("noise", IsNumeric: true), new("solved", IsNumeric: true),
                new("mean iterations", IsNumeric: true), new("ε", IsNumeric: true, Differences),
                new("H¹ error", IsNumeric: true, Differences),
                new("greatest |gap| / ‖u‖²", IsNumeric: true),
            ],
            cases.ConvertAll<string[]>(one =>
            [
                one.Method, one.Projector, $"{100 * one.Level:0.#}%", $"{one.Solved}",
                Text(one.Iterations), Text(one.Epsilon), Text(one.Error), Text(one.Gap),
            ]));
    }

    private static string Csv(Agreement one)
    {
        double?[] numbers = [one.Level, one.Solved, one.Iterations, one.Epsilon, one.Error, one.Gap];
        return string.Join(
            ',', [one.Method, one.Projector, .. numbers.Select(value => value is { } number ? NumberText.Exact(number) : "")]);
    }

    private sealed record Draw(
        double? Level, string Projector, string Method, long? Replicate, double? Epsilon,
        double? Error, double? Norm, double? Gap, long? Iterations);

    private sealed record Agreement(
        string Method, string Projector, double? Level, int Solved, double? Iterations, double? Epsilon, double? Error, double? Gap);
}
