using Morozov.Numerics.Noise;
using Morozov.Reports.Pages;
using Morozov.Reports.Text;
using Morozov.Studies.Scenarios;

namespace Morozov.Reports.Paper;

/// <summary>A table of the paper, with each of its rows followed by ours under the two noise scales.</summary>
internal static class ComparisonTable
{
    public static string ToHtml(IReadOnlyList<Comparison> comparisons) =>
        ToHtml(comparisons, printed => printed.Case, printed => printed.Column.Title);

    public static string ToHtml(
        IReadOnlyList<Comparison> comparisons, Func<PrintedValue, string> rowOf, Func<PrintedValue, string> columnOf)
    {
        var titles = comparisons.Select(comparison => columnOf(comparison.Printed)).Distinct();
        var headings = Html.Row(
            ["<td></td><td></td>", .. titles.Select(title => $"""<th class="text" colspan="2">{Html.Text(title)}</th>""")]);
        var bodies = comparisons.GroupBy(comparison => rowOf(comparison.Printed)).Select(row =>
        {
            var printed = Html.Row(
            [
                $"""<th class="text" rowspan="3" scope="rowgroup">{Html.Text(row.Key)}</th><th class="source" scope="row">printed</th>""",
                .. row.Select(comparison => $"""<td class="printed" colspan="2">{Printed(comparison.Printed)}</td>"""),
            ]);
            var ours = Comparison.Scales.Select(scale =>
                Html.Row(
                    [$"""<th class="source" scope="row">{scale.ToName()}</th>""", .. row.Select(comparison => Cells(comparison, scale))]));
            return $"<tbody>{printed}{string.Concat(ours)}</tbody>";
        });
        return $"""<table class="comparison"><thead>{headings}</thead>{string.Concat(bodies)}</table>""";
    }

    public static IEnumerable<string> ToCsv(IEnumerable<Comparison> comparisons)
    {
        yield return "figure,case,quantity,column,printed,noise_scale,solved,mean,sd,relative_difference";
        foreach (var comparison in comparisons)
        {
            var printed = comparison.Printed;
            foreach (var scale in Comparison.Scales)
            {
                var ours = comparison.Under(scale);
                string[] cells =
                [
                    $"{printed.Figure}", printed.Case, printed.Column.Title, printed.Column.Name,
                    printed.Text, scale.ToName(), $"{ours.Count}",
                    NumberText.Exact(comparison.Mean(scale)), ours.StandardDeviation is { } sd ? NumberText.Exact(sd) : "",
                    NumberText.Exact(comparison.Difference(scale)),
                ];
                yield return string.Join(',', cells.Select(Escape.Csv));
            }
        }
    }

    /// <summary>The range of the differences under each scale, in a sentence.</summary>
    public static string Describe(IReadOnlyList<Comparison> comparisons)
    {
        string Range(NoiseScale scale) =>
            $"{Comparison.Percent(comparisons.Min(one => one.Difference(scale)))} to "
            + $"{Comparison.Percent(comparisons.Max(one => one.Difference(scale)))}";

        return $"by {Range(NoiseScale.WholeDomain)} under whole-domain noise, and by {Range(NoiseScale.Observed)} under observed noise";
    }

    /// <summary>In the notation of our numbers under it, and with all of the paper's digits.</summary>
    private static string Printed(PrintedValue printed) =>
        printed.Text.Contains('e')
            ? Html.Number(printed.Value, printed.Text.TakeWhile(character => character != 'e').Count(char.IsDigit))
            : printed.Text;

    private static string Cells(Comparison comparison, NoiseScale scale)
    {
        // The integrals differ only in their fourth digit.
        var digits = comparison.Printed.Column.Name.StartsWith("integral", StringComparison.Ordinal) ? 4 : 3;
        var mean = NumberText.Rounded(comparison.Mean(scale), digits);
        var deviation = comparison.Under(scale).StandardDeviation ?? 0;
        var spread = mean.Contains('e')
            ? NumberText.Rounded(deviation, 2)
            : NumberText.Fixed(deviation, mean.Length - mean.IndexOf('.') - 1);
        var share = comparison.Difference(scale);
        var difference = comparison.IsZero(scale) ? "≈ 0"
            : comparison.IsNorm || share > 1 ? $"×{Html.Number(1 + share, 2)}"
            : Comparison.Percent(share);
        return $"""<td class="text">{Html.Text(mean)} <small>({Html.Text(spread)})</small></td>"""
            + $"""<td class="difference">{(comparison.Differs(scale) ? $"<mark>{difference}</mark>" : difference)}</td>""";
    }
}
