using System.Text.RegularExpressions;

namespace Morozov.Studies.Tables.Formats;

/// <summary>The line of a text that names its columns.</summary>
/// <param name="Text">Without the mark of a comment.</param>
internal sealed partial record HeaderLine(int Number, string Text, Separator Separator, string[] Cells)
{
    /// <summary>
    /// The last line that passes a test before the first row of numbers, since a title may pass it too.
    /// NumPy and COMSOL write the header as a comment, which counts if there is no plain one.
    /// </summary>
    public static HeaderLine? Find(string text, IReadOnlyList<Separator> separators, HeaderTest isHeader, int lastLine)
    {
        HeaderLine? plain = null, commented = null;
        using var lines = new StringReader(text[..Math.Min(text.Length, InputLimits.TitleLength)]);
        for (var number = 1; number <= lastLine && lines.ReadLine() is { } line; number++)
        {
            var isComment = RowShape.IsComment(line);
            if (!isComment && plain?.Separator.Split(line) is { } row && row.Length == plain.Cells.Length && row.All(CellNumber.IsNumber))
                break;
            var bare = isComment ? line.TrimStart(' ', '\t', '#', '%') : line;
            var found = separators.Where(separator => separator.IsIn(bare))
                .Select(separator => new HeaderLine(number, bare, separator, separator.Split(bare)))
                .FirstOrDefault(header => isHeader(header.Cells));
            if (found is not null)
                (isComment ? ref commented : ref plain) = found;
            else if (!isComment && plain is not null && Numbers().Count(line) >= 3)
                break;
        }

        return plain ?? commented;
    }

    /// <summary>The names of a header among blanks, if wider gaps or known phrases part it into so many.</summary>
    public string[]? InPhrases(int count) =>
        new[] { Phrases().Replace(Text, "\u00A0"), SingleBlanks().Replace(Text, "\u00A0") }
            .Select(Separator.Blanks.Split)
            .FirstOrDefault(cells => cells.Length == count)
            ?.Select(cell => cell.Replace('\u00A0', ' ')).ToArray();

    [GeneratedRegex("[0-9]+")]
    private static partial Regex Numbers();

    [GeneratedRegex(@"(?<=\S) (?=\S)")]
    private static partial Regex SingleBlanks();

    /// <summary>The blanks in COMSOL's "T (K) @ t=0" and in "X Location".</summary>
    [GeneratedRegex(@" (?=@)|(?<=@) |(?<=\b[xyz]) (?=location|position|coord)", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Phrases();
}
