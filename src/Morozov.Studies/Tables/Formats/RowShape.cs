using System.Text.RegularExpressions;

namespace Morozov.Studies.Tables.Formats;

/// <summary>The separator and the width that most rows of numbers in a text have, with the first of those rows.</summary>
/// <param name="Sample">Some of those rows, as they are written.</param>
internal sealed partial record RowShape(Separator Separator, int Width, int FirstLine, IReadOnlyList<string> Sample)
{
    /// <summary>Enough rows to outweigh any title.</summary>
    private const int SampleRows = 100;

    /// <summary>The first that does not start with a word, as settings above a table do. If all do, the first.</summary>
    public int FirstUnlabelled { get; private init; }

    /// <summary>Null if no line below the given one is a row of numbers.</summary>
    /// <param name="separators">In order of preference.</param>
    public static RowShape? Of(string text, int below, IReadOnlyList<Separator> separators)
    {
        var rows = new List<(Separator Separator, int Width, int Weight, int Number, string Text)>();
        using var lines = new StringReader(Opening(text));
        for (var number = 1; number <= below + InputLimits.TitleLines && rows.Count < SampleRows && lines.ReadLine() is { } line; number++)
        {
            if (number <= below || IsComment(line))
                continue;
            foreach (var separator in separators.Where(separator => separator.IsIn(line)))
            {
                if (separator.Split(line) is var cells && IsData(cells))
                {
                    // Rows of numbers alone outweigh title lines such as "Emissivity; 0.95".
                    var numbers = cells.Count(IsDatum);
                    rows.Add((separator, cells.Length, Array.Exists(cells, IsLabel) ? numbers : 2 * numbers, number, line));
                    break;
                }
            }
        }

        if (rows.GroupBy(row => (row.Separator, row.Width)).MaxBy(shape => shape.Sum(row => row.Weight)) is not { } usual)
            return null;
        return new RowShape(usual.Key.Separator, usual.Key.Width, usual.First().Number, [.. usual.Select(row => row.Text)])
        {
            FirstUnlabelled = usual.FirstOrDefault(row => !CellNumber.IsWord(row.Separator.Split(row.Text)[0]), usual.First()).Number,
        };
    }

    public static bool IsComment(string line) => Comments().IsMatch(line);

    /// <summary>The text from a line on, with its comments blanked.</summary>
    public static string Body(string text, int firstLine)
    {
        var start = 0;
        for (var i = 1; i < firstLine; i++)
            start = text.IndexOf('\n', start) is >= 0 and var end ? end + 1 : text.Length;
        return Comments().Replace(text[start..], "");
    }

    public static bool IsDatum(string cell) => CellNumber.IsNumber(cell) || ClockTime.Parse(cell) is not null;

    /// <summary>Numbers, clock times and gaps, with words in no more than half of the cells.</summary>
    public static bool IsData(string[] cells)
    {
        var labels = Array.FindAll(cells, IsLabel);
        return Array.TrueForAll(labels, CellNumber.IsWord) && cells.Count(IsDatum) >= Math.Max(1, labels.Length);
    }

    /// <summary>Whole lines, as many as titles and a sample may take.</summary>
    private static string Opening(string text) =>
        text.Length <= 2 * InputLimits.TitleLength ? text : text[..(text.LastIndexOf('\n', 2 * InputLimits.TitleLength) + 1)];

    private static bool IsLabel(string cell) => !CellNumber.IsMissing(cell) && !IsDatum(cell);

    /// <summary>A spreadsheet's error value, such as #N/A or #DIV/0!, is a cell and not a comment.</summary>
    [GeneratedRegex(@"^[ \t]*(?!#N/A|#[A-Z/0]+[!?])[#%].*", RegexOptions.Multiline)]
    private static partial Regex Comments();
}
