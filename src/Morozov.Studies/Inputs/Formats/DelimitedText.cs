using System.Text.RegularExpressions;

namespace Morozov.Studies.Inputs.Formats;

/// <summary>CSV and its kin: finds the header under any title lines, with its separator, and splits the rows below it.</summary>
internal static partial class DelimitedText
{
    public static Table Read(string text, string fileName, HeaderTest isHeader)
    {
        var (header, separator, line) = FindHeader(text, isHeader)
            ?? FindHeader(text, cells => cells.Count > 1 && !cells.Any(CellNumber.IsNumber))
            ?? ([], Separator.Blanks, 0);
        var table = new Table(fileName, header, line > 0 ? line : null);
        foreach (var row in separator.Rows(Comments().Replace(text[StartOfLine(text, line + 1)..], ""), line + 1, fileName))
            table.Add(row.Line, row.Cells);
        return table;
    }

    /// <summary>
    /// The last line that names the columns before the first row of numbers, since a title may mention them too.
    /// NumPy and COMSOL write the header as a comment, which counts if there is no plain one.
    /// </summary>
    private static (string[] Cells, Separator Separator, int Line)? FindHeader(string text, HeaderTest isHeader)
    {
        (string[] Cells, Separator Separator, int Line)? plain = null, commented = null;
        using var lines = new StringReader(text);
        for (var number = 1; number <= InputLimits.TitleLines && lines.ReadLine() is { } line; number++)
        {
            var isComment = Comments().IsMatch(line);
            if (!isComment && plain is { } found && found.Separator.Split(line) is var row && row.Length == found.Cells.Length
                && Array.TrueForAll(row, CellNumber.IsNumber))
            {
                break;
            }

            if (SplitHeader(isComment ? line.TrimStart(' ', '\t', '#', '%') : line, isHeader) is var (cells, separator))
                (isComment ? ref commented : ref plain) = (cells, separator, number);
            else if (!isComment && plain is not null && Numbers().Count(line) >= 3)
                break;
        }

        return plain ?? commented;
    }

    [GeneratedRegex("[0-9]+")]
    private static partial Regex Numbers();

    /// <summary>A spreadsheet's error value, such as #N/A or #DIV/0!, is a cell and not a comment.</summary>
    [GeneratedRegex(@"^[ \t]*(?!#N/A|#[A-Z/0]+[!?])[#%].*", RegexOptions.Multiline)]
    private static partial Regex Comments();

    private static (string[] Cells, Separator Separator)? SplitHeader(string line, HeaderTest isHeader)
    {
        foreach (var separator in Separator.In(line))
        {
            if (separator.Split(line) is var cells && isHeader(cells))
                return (cells, separator);
        }

        return null;
    }

    private static int StartOfLine(string text, int line)
    {
        var start = 0;
        for (var i = 1; i < line; i++)
            start = text.IndexOf('\n', start) is >= 0 and var end ? end + 1 : text.Length;
        return start;
    }
}
