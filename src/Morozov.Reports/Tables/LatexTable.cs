using System.Text.RegularExpressions;
using Morozov.Reports.Text;
using Morozov.Studies.Catalog;

namespace Morozov.Reports.Tables;

/// <summary>A tabular environment with the rules of the booktabs package.</summary>
internal static partial class LatexTable
{
    public static IEnumerable<string> Lines(Aggregation aggregation, IReadOnlyList<ShownColumn> shown)
    {
        static string Latex(Quantity quantity) => quantity.Latex ?? Escape.Latex(quantity.Heading);
        static string In(string heading, string? unit) => heading.In(unit is null ? null : Escape.Latex(unit));
        var named = shown.Select(column => column with
        {
            Title = In(Latex(aggregation.Quantities[column.Index]), aggregation.Quantities[column.Index].Unit),
        });
        var grid = SummaryGrid.Build(aggregation, [.. named]);
        var groups = grid.Groups().ToList();

        yield return $"\\begin{{tabular}}{{{string.Concat(grid.Columns.Select(column => column.IsNumeric ? 'r' : 'l'))}}}";
        yield return @"\toprule";
        if (groups.Where(run => run.Group != "").ToList() is { Count: > 0 } ruled)
        {
            yield return Row(groups.Select(run => $"\\multicolumn{{{run.Count}}}{{c}}{{{run.Group}}}"));
            yield return string.Join(' ', ruled.Select(run => $"\\cmidrule(lr){{{run.First + 1}-{run.First + run.Count}}}"));
        }

        yield return Row(grid.Columns.Select((column, index) => aggregation.By.ElementAtOrDefault(index) is { } axis
            ? In(Vocabulary.LatexOf(axis.Name), axis.Unit)
            : column.IsQuantity ? column.Heading : Vocabulary.LatexOf(column.Heading)));
        yield return @"\midrule";
        foreach (var row in grid.Rows)
            yield return Row(row.Select((cell, column) => Cell(cell, isLabel: column < aggregation.By.Count)));
        yield return @"\bottomrule";
        yield return @"\end{tabular}";
    }

    private static string Row(IEnumerable<string> cells) => string.Join(" & ", cells) + @" \\";

    private static string Cell(string text, bool isLabel)
    {
        if (text == SummaryGrid.Missing)
            return "--";
        if (isLabel || text == BandedNumbers.Untold)
            return Escape.Latex(text);
        return text.AsSpan().ContainsAny("e-[") ? $"${Exponent().Replace(text, @" \times 10^{$1}")}$" : text;
    }

    [GeneratedRegex(@"e(-?\d+)")]
    private static partial Regex Exponent();
}
