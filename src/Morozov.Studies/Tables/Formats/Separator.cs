using System.Text.RegularExpressions;
using Morozov.Numerics;
using nietras.SeparatedValues;

namespace Morozov.Studies.Tables.Formats;

/// <summary>Splits text into trimmed, unquoted cells at a character, or at runs of blanks.</summary>
internal readonly partial record struct Separator(char Mark)
{
    /// <summary>Stands in for a quote that is an ordinary character while the text is split. No text has it.</summary>
    private const string PlainQuote = "\0";

    public static Separator Blanks => new(' ');

    public static Separator Tabs => new('\t');

    /// <summary>A comma may be a decimal mark, and a blank part of a name, so they come last.</summary>
    public static IReadOnlyList<Separator> All { get; } = [Tabs, new(';'), new('|'), new(','), Blanks];

    public static string Quoted(string cell) =>
        cell.Contains('"', StringComparison.Ordinal) ? $"\"{cell.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : cell;

    public bool IsIn(string line) => this == Blanks || line.Contains(Mark, StringComparison.Ordinal);

    public string[] Split(string line)
    {
        using var reader = Open(line);
        return reader.MoveNext() ? Cells(reader.Current) : [];
    }

    public IEnumerable<(int Line, string[] Cells)> Rows(string text, int firstLine, string fileName)
    {
        using var reader = Open(text);

        // Without a header, Sep misnumbers the first row, so lines are counted here.
        for (var line = firstLine; MoveNext(reader, fileName); line += 1 + reader.Current.Span.Count('\n'))
            yield return (line, Cells(reader.Current));
    }

    [GeneratedRegex(@"(?<=[^ \t\n])(?>[ \t]+)(?=[^\n(\[])")]
    private static partial Regex GapsBetweenWords();

    /// <summary>A quoted cell, or a quote that is an ordinary character: the inch mark in 5" probe.</summary>
    [GeneratedRegex(@"(?<=(^|[\t;|,]) {0,4})""(?>[^""]+|"""")*""(?= *([\t;|,]|$))|""", RegexOptions.Multiline)]
    private static partial Regex Quotes();

    private static string[] Cells(SepReader.Row row)
    {
        var cells = new string[row.ColCount];
        for (var i = 0; i < cells.Length; i++)
        {
            var cell = row[i].Span.Trim();
            cells[i] = cell is ['"', .. var inner, '"']
                ? inner.Trim().ToString().Replace("\"\"", "\"", StringComparison.Ordinal)
                : cell.Trim('"').Trim().ToString().Replace(PlainQuote, "\"", StringComparison.Ordinal);
        }

        return cells;
    }

    private static bool MoveNext(SepReader reader, string fileName)
    {
        try
        {
            return reader.MoveNext();
        }
        catch (NotSupportedException)
        {
            // Sep's own limit on a row, which only a quoted cell of very many lines can reach.
            throw new InputException("a quoted cell runs on for millions of characters. Look for a stray quotation mark.", fileName);
        }
    }

    private SepReader Open(string text)
    {
        if (this == Blanks)
            text = GapsBetweenWords().Replace(text.Replace('\t', ' '), "\t");

        // Sep takes any quote to open a string, and would join the rows up to the next one.
        if (text.Contains('"', StringComparison.Ordinal))
            text = Quotes().Replace(text, match => match.Length > 1 ? match.Value : PlainQuote);
        return new Sep(this == Blanks ? '\t' : Mark)
            .Reader(options => options with { HasHeader = false, DisableColCountCheck = true })
            .FromText(text);
    }
}
