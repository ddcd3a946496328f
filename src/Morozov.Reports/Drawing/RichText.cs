using Morozov.Reports.Text;

namespace Morozov.Reports.Drawing;

/// <param name="Scale">The size, as a share of the label's.</param>
/// <param name="Rise">The height above the baseline, as a share of the label's size.</param>
internal readonly record struct TextRun(string Text, double Scale, double Rise);

/// <summary>
/// Subscripts and superscripts in a label. The marks are control characters, which <see cref="Plain"/> never lets through.
/// </summary>
internal static class RichText
{
    private const char Boundary = '\u0001';
    private const char Lowered = '\u0002';
    private const char Raised = '\u0003';
    private const int LongestPlain = 90;

    public static string Sub(string text) => $"{Boundary}{Lowered}{text}{Boundary}";

    public static string Sup(string text) => $"{Boundary}{Raised}{text}{Boundary}";

    /// <summary>The user's text, cut to a length that a figure can hold.</summary>
    public static string Plain(string text, int longest = LongestPlain)
    {
        var runes = Escape.Terminal(text).EnumerateRunes().ToList();
        return runes.Count <= longest ? string.Concat(runes) : string.Concat(runes.Take(longest - 1)) + "…";
    }

    /// <summary>A number as it is printed: 0.0420 or 4.20×10⁻⁵.</summary>
    public static string Number(double value) => Typeset(NumberText.Rounded(value));

    /// <summary>Sets "-4.2e-5" with true minus signs and a power of ten, and "1e3" as the power alone.</summary>
    public static string Typeset(string number) => number.Replace('-', '−').Split('e') switch
    {
        ["1", var exponent] => $"10{Sup(exponent)}",
        [var mantissa, var exponent] => $"{mantissa}×10{Sup(exponent)}",
        var parts => parts[0],
    };

    public static string Unmarked(string text) => string.Concat(Runs(text).Select(run => run.Text));

    public static IEnumerable<TextRun> Runs(string text) =>
        text.Split(Boundary, StringSplitOptions.RemoveEmptyEntries).Select(part => part[0] switch
        {
            Lowered => new TextRun(part[1..], 0.75, -0.22),
            Raised => new TextRun(part[1..], 0.75, 0.38),
            _ => new TextRun(part, 1, 0),
        });
}
