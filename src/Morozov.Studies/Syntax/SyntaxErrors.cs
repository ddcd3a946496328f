using System.Text.RegularExpressions;
using Morozov.Numerics;

namespace Morozov.Studies.Syntax;

/// <summary>Says what is wrong with a text in terms of the slips that people make, since a YAML parser's own terms seldom help.</summary>
internal static partial class SyntaxErrors
{
    private const string CommentAdvice = "A comment starts with #, in JSON too.";

    public static void RefuseControlCharacters(string text, string file)
    {
        if (ControlCharacter().Match(text) is not { Success: true } match)
            return;

        var line = text.AsSpan(0, match.Index).Count('\n') + 1;
        throw new Place(file, line).Error($"The control character {Wording.Quote(match.Value)} does not belong in a study. Remove it.");
    }

    public static InputException Explain(string complaint, int line, string text, string file)
    {
        var lines = text.TrimEnd('\n').Split('\n');

        // The parser blames some earlier line for a tab. JSON may be indented with them.
        var tabbed = text.TrimStart().StartsWith('{') ? -1 : Array.FindIndex(lines, TabIndent().IsMatch);
        if (tabbed >= 0)
            return new Place(file, tabbed + 1).Error("The line is indented with a tab. YAML needs spaces.");

        // YAML reads a // comment as a value, and trips only on what follows it.
        var commented = Array.FindIndex(lines, candidate => candidate.TrimStart().StartsWith("//", StringComparison.Ordinal));
        line = commented >= 0 ? commented + 1 : Math.Clamp(line, 1, lines.Length);
        var content = lines[line - 1].Trim();
        var advice = content switch
        {
            _ when content.Contains('"') && content.Contains('\\') =>
                "Between double quotes a backslash starts an escape: write a path with /.",
            _ when content.Contains("//", StringComparison.Ordinal) => CommentAdvice,
            _ => "Check the indentation, brackets and quotes here and just above, and put quotes round text that holds ': '.",
        };
        return new Place(file, line).Error($"{Wording.Quote(content)} is not valid YAML or JSON. {complaint.TrimEnd('.')}. {advice}");
    }

    public static InputException DuplicateKey(Entry first, Entry second) =>
        StrayKey(second) ?? second.Place.Error(
            $"The key {Wording.Quote(second.Key)} is given twice, first on line {first.Place.Line}. " +
            "Keep one; to try several values, write a list such as [a, b].");

    /// <summary>The error for a key that is really a piece of a value, or null if it is not.</summary>
    public static InputException? StrayKey(Entry entry)
    {
        var quoted = Wording.Quote(entry.Key);
        if (entry.Key.Any(c => char.IsWhiteSpace(c) && c != ' '))
            return entry.Place.Error($"The key {quoted} holds a tab or an unusual space. Use ordinary spaces.");
        if (entry.Key is ['/', '/' or '*', ..])
            return entry.Place.Error($"{quoted} is not a key. {CommentAdvice}");
        if (entry.Value is not ScalarNode { IsNull: true })
            return null;
        if (entry.Key.Contains(':') || entry.Key.Contains('='))
            return entry.Place.Error($"{quoted} is not a key. Put a colon and a space between a key and its value.");

        return entry.Key is [>= '0' and <= '9', ..]
            ? entry.Place.Error($"{quoted} stands alone after a comma. Write a number without a comma (0.05, 1000), and a list in [ ].")
            : null;
    }

    [GeneratedRegex(@"[\x00-\x08\x0b\x0c\x0e-\x1f\x7f]")]
    private static partial Regex ControlCharacter();

    [GeneratedRegex(@"^ *\t\s*[^\s#]")]
    private static partial Regex TabIndent();
}
