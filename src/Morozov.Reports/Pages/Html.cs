using System.Text.RegularExpressions;
using Morozov.Reports.Text;

namespace Morozov.Reports.Pages;

/// <summary>Pieces of the report's HTML.</summary>
internal static partial class Html
{
    public static string Number(double? value, int digits = 3) => value is { } number ? Text(NumberText.Rounded(number, digits)) : "–";

    /// <summary>Escapes text, and sets any number in it such as 4.2e-5 with a power of ten.</summary>
    public static string Text(string text) =>
        Exponent().Replace(Escape.Xml(text), match => $"×10<sup>{match.Groups[1].Value.Replace('-', '−')}</sup>");

    public static string Code(string text) => $"<code>{Escape.Xml(text)}</code>";

    public static string Listing(string text) =>
        $"<pre>{string.Join('\n', text.ReplaceLineEndings("\n").TrimEnd().Split('\n').Select(Line))}</pre>";

    public static string Table(Grid grid)
    {
        // A heading or a label may be a name of the user's, in which 1e3 is no number.
        string Cell(string tag, int column, string text) => grid.Columns[column].IsNumeric
            ? $"<{tag}>{(tag == "td" ? Text(text) : Escape.Xml(text))}</{tag}>"
            : $"<{tag} class=\"text\">{Escape.Xml(text)}</{tag}>";

        var groups = grid.Columns.All(column => column.Group == "")
            ? ""
            : Row(grid.Groups().Select(run => $"""<th class="group" colspan="{run.Count}">{Escape.Xml(run.Group)}</th>"""));
        var headings = Row(grid.Columns.Select((column, index) => Cell("th", index, column.Heading)));
        var rows = grid.Rows.Select(row => Row(row.Select((text, index) => Cell("td", index, text))));
        return $"<table><thead>{groups}{headings}</thead><tbody>{string.Concat(rows)}</tbody></table>";
    }

    public static string Row(IEnumerable<string> cells) => $"<tr>{string.Concat(cells)}</tr>\n";

    private static string Line(string line) => string.Join('\t', line.Split('\t').Select(part => Escape.Xml(part)));

    [GeneratedRegex(@"(?<=\d)e(-?\d+)")]
    private static partial Regex Exponent();
}
