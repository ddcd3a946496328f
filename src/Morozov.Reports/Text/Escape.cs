using System.Buffers;
using System.Globalization;
using System.Text;

namespace Morozov.Reports.Text;

/// <summary>Keeps users' text as text in each format that we write.</summary>
public static class Escape
{
    private static readonly SearchValues<char> CsvSpecial = SearchValues.Create(",;\"\r\n\t");
    private static readonly SearchValues<char> MarkdownSpecial = SearchValues.Create("\\`*|~$#");

    /// <summary>One line, with anything that could move the cursor or reorder the text spelt out.</summary>
    public static string Terminal(string text)
    {
        if (!text.Any(IsControl))
            return text;

        return Replace(text, character => character switch
        {
            '\n' => "\\n",
            '\r' => "\\r",
            '\t' => "\\t",
            _ => IsControl(character) ? $"\\u{(int)character:x4}" : null,
        });
    }

    /// <summary>One field, with an apostrophe before what a spreadsheet would run as a formula.</summary>
    internal static string Csv(string text)
    {
        if (text.AsSpan().TrimStart() is ['=' or '+' or '-' or '@', ..] && !IsNumber(text))
            text = "'" + text;

        // An empty text is quoted, since an empty field is null.
        return text.Length == 0 || text.AsSpan().ContainsAny(CsvSpecial) ? $"\"{text.Replace("\"", "\"\"")}\"" : text;
    }

    internal static string Markdown(string text)
    {
        text = Xml(text, quotes: false);
        var escaped = new StringBuilder(text.Length);
        for (var i = 0; i < text.Length; i++)
        {
            // An underscore inside a word never starts emphasis, and column names are full of them.
            var insideWord = i > 0 && i + 1 < text.Length && char.IsLetterOrDigit(text[i - 1]) && char.IsLetterOrDigit(text[i + 1]);

            // Brackets make a link only before another bracket. Escaping the rest would turn intervals into MathJax formulas.
            var opensTarget = text[i] is '(' or '[' && i > 0 && text[i - 1] == ']';
            if (MarkdownSpecial.Contains(text[i]) || opensTarget || (text[i] == '_' && !insideWord))
                escaped.Append('\\');
            escaped.Append(text[i]);
        }

        return escaped.ToString();
    }

    internal static string Latex(string text) => Replace(Terminal(text), character => character switch
    {
        '&' or '%' or '$' or '#' or '_' or '{' or '}' => $"\\{character}",
        '\\' => @"\textbackslash{}",
        '~' => @"\textasciitilde{}",
        '^' => @"\textasciicircum{}",
        '<' => @"\textless{}",
        '>' => @"\textgreater{}",
        '|' => @"\textbar{}",

        // At the start of a row, these would be read as arguments of the line break before it.
        '[' or '*' => $"{{{character}}}",
        _ => LatexSymbols.Spell(character),
    });

    /// <summary>For the content and attributes of HTML, SVG and VTU.</summary>
    internal static string Xml(string text, bool quotes = true) => Replace(Terminal(text), character => character switch
    {
        '&' => "&amp;",
        '<' => "&lt;",
        '>' => "&gt;",
        '"' when quotes => "&quot;",
        _ => null,
    });

    /// <summary>One argument of a command that we suggest, safe to paste into a POSIX shell.</summary>
    public static string Shell(string text) =>
        text.All(character => char.IsLetterOrDigit(character) || character is '-' or '_' or '.')
            ? text
            : $"'{Terminal(text).Replace("'", "'\\''")}'";

    private static bool IsNumber(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) && double.IsFinite(number);

    private static bool IsControl(char character) =>
        char.IsControl(character) || character is (>= '\u2028' and <= '\u202e') or (>= '\u2066' and <= '\u2069') or >= '\ufffe';

    private static string Replace(string text, Func<char, string?> replacement)
    {
        var escaped = new StringBuilder(text.Length);
        foreach (var character in text)
        {
            if (replacement(character) is { } spelling)
                escaped.Append(spelling);
            else
                escaped.Append(character);
        }

        return escaped.ToString();
    }
}
