using System.Text.RegularExpressions;
using Morozov.Numerics;
using nietras.SeparatedValues;

namespace Morozov.Studies.Inputs.Tables;

/// <summary>Finds the header of a table under any title lines, with its separator, and splits the rows below it.</summary>
internal sealed partial class DelimitedText
{
    public const int MaxTitleLines = 1000;
    public const int MaxLineLength = 100_000;
    public const int MaxLines = 2_000_000;

    private const char Blanks = ' ';

    /// <summary>A comma may be a decimal mark, and a blank part of a name, so they are tried last.</summary>
    private static readonly char[] Separators = ['\t', ';', '|', ',', Blanks];

    private readonly string _fileName;
    private readonly string _body;
    private readonly char _separator;

    public DelimitedText(string text, string fileName)
    {
        _fileName = fileName;
        CheckSize(text);
        (Header, _separator, HeaderLine) = FindHeader(text) ?? throw NoHeader(text);
        _body = text[StartOfLine(text, HeaderLine + 1)..];
    }

    public IReadOnlyList<string> Header { get; }

    public int HeaderLine { get; }

    /// <summary>The rows that hold anything but a comment, with their trimmed cells.</summary>
    public IEnumerable<(int Line, string[] Cells)> Rows()
    {
        var body = Normalised(Comments().Replace(_body, ""), _separator);
        using var reader = Open(body, _separator);

        // Without a header, Sep misnumbers the first row, so lines are counted here.
        for (var line = HeaderLine + 1; MoveNext(reader); line += 1 + reader.Current.Span.Count('\n'))
        {
            var cells = Cells(reader.Current);
            if (Array.Exists(cells, cell => cell.Length > 0))
                yield return (line, cells);
        }
    }

    /// <summary>
    /// The last line that names x and y before the first row of numbers, since a title may mention them too.
    /// NumPy and COMSOL write the header as a comment, which counts if there is no plain one.
    /// </summary>
    private static (string[] Cells, char Separator, int Line)? FindHeader(string text)
    {
        (string[] Cells, char Separator, int Line)? plain = null, commented = null;
        using var lines = new StringReader(text);
        for (var number = 1; number <= MaxTitleLines && lines.ReadLine() is { } line; number++)
        {
            var isComment = Comments().IsMatch(line);
            if (SplitHeader(isComment ? line.TrimStart(' ', '\t', '#', '%') : line) is var (cells, separator))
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

    [GeneratedRegex(@"(?<=[^ \t\n])(?>[ \t]+)(?=[^\n(\[])")]
    private static partial Regex GapsBetweenWords();

    /// <summary>A quoted cell, or a quote that is an ordinary character: the inch mark in 5" probe.</summary>
    [GeneratedRegex(@"(?<=(^|[\t;|,]) {0,4})""(?>[^""]+|"""")*""(?= *([\t;|,]|$))|""", RegexOptions.Multiline)]
    private static partial Regex Quotes();

    /// <summary>Sep takes any quote to open a string, and would join the rows up to the next one.</summary>
    private static string Normalised(string text, char separator)
    {
        if (separator == Blanks)
            text = GapsBetweenWords().Replace(text.Replace('\t', ' '), "\t");
        return text.Contains('"', StringComparison.Ordinal) ? Quotes().Replace(text, match => match.Length > 1 ? match.Value : "″") : text;
    }

    private static SepReader Open(string text, char separator) => new Sep(separator == Blanks ? '\t' : separator)
        .Reader(options => options with { HasHeader = false, DisableColCountCheck = true })
        .FromText(text);

    private static (string[] Cells, char Separator)? SplitHeader(string line)
    {
        foreach (var separator in Separators.Where(separator => separator == Blanks || line.Contains(separator, StringComparison.Ordinal)))
        {
            using var reader = Open(Normalised(line, separator), separator);
            if (reader.MoveNext() && Cells(reader.Current) is { Length: >= 2 } cells && ColumnLayout.IsHeader(cells))
                return (cells, separator);
        }

        return null;
    }

    private static string[] Cells(SepReader.Row row)
    {
        var cells = new string[row.ColCount];
        for (var i = 0; i < cells.Length; i++)
            cells[i] = row[i].Span.Trim().Trim('"').Trim().ToString();
        return cells;
    }

    private static int StartOfLine(string text, int line)
    {
        var start = 0;
        for (var i = 1; i < line; i++)
            start = text.IndexOf('\n', start) is >= 0 and var end ? end + 1 : text.Length;
        return start;
    }

    private bool MoveNext(SepReader reader)
    {
        try
        {
            return reader.MoveNext();
        }
        catch (NotSupportedException)
        {
            // Sep's own limit on a row, which only a quoted cell of very many lines can reach.
            throw new InputException("a quoted cell runs on for millions of characters. Look for a stray quotation mark.", _fileName);
        }
    }

    private void CheckSize(string text)
    {
        var number = 0;
        foreach (var line in text.AsSpan().Split('\n'))
        {
            if (++number > MaxLines + 1)
                throw new InputException($"the file has more than the limit of {MaxLines} lines. Thin the readings out.", _fileName);
            if (line.End.Value - line.Start.Value > MaxLineLength)
            {
                throw new InputException(
                    $"the line is longer than the limit of {MaxLineLength} characters. Give each reading a line.", _fileName, number);
            }
        }
    }

    private InputException NoHeader(string text)
    {
        const string Remedy = "Put a line such as x,y,value above the readings.";
        var first = text.AsSpan().TrimStart();
        if (first.IsEmpty)
            return new InputException("the file is empty. It needs a header such as x,y,value, and a line for each reading.", _fileName);
        var start = first[..Math.Min(first.IndexOf('\n') is >= 0 and var end ? end : first.Length, 60)];
        return new InputException($"no line names the columns x and y; the file starts with \"{start}\". {Remedy}", _fileName);
    }
}
