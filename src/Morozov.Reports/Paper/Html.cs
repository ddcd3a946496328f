using System.Text.RegularExpressions;
using Morozov.Reports.Text;

namespace Morozov.Reports.Paper;

/// <summary>Pieces of the report's HTML.</summary>
internal static partial class Html
{
    public static string Number(double? value, int digits = 3) => value is { } number ? Text(NumberText.Rounded(number, digits)) : "–";

    /// <summary>Escapes text, and sets any number in it such as 4.2e-5 with a power of ten.</summary>
    public static string Text(string text) =>
        Exponent().Replace(Escape.Xml(text), match => $"×10<sup>{match.Groups[1].Value.Replace('-', '−')}</sup>");

    public static string Code(string text) => $"<code>{Escape.Xml(text)}</code>";

    public static string Table(Grid grid)
    {
        string Cell(string tag, int column, string text) =>
            $"<{tag}{(grid.Columns[column].IsNumeric ? "" : " class=\"text\"")}>{Text(text)}</{tag}>";

        var groups = grid.Columns.All(column => column.Group == "")
            ? ""
            : Row(grid.Groups().Select(run => $"""<th class="group" colspan="{run.Count}">{Text(run.Group)}</th>"""));
        var headings = Row(grid.Columns.Select((column, index) => Cell("th", index, column.Heading)));
        var rows = grid.Rows.Select(row => Row(row.Select((text, index) => Cell("td", index, text))));
        return $"<table><thead>{groups}{headings}</thead><tbody>{string.Concat(rows)}</tbody></table>";
    }

    public static string Row(IEnumerable<string> cells) => $"<tr>{string.Concat(cells)}</tr>\n";

    [GeneratedRegex(@"(?<=\d)e(-?\d+)")]
    private static partial Regex Exponent();
}
