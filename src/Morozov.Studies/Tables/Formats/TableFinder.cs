using System.Text.RegularExpressions;

namespace Morozov.Studies.Tables.Formats;

/// <summary>
/// Finds the table in a text, whoever wrote it. Its rows have the shape that most rows of numbers share. Its header is the line above
/// them that names what is looked for, or else the last that has a word for each column. All above that are titles.
/// </summary>
internal static class TableFinder
{
    private const string OneTimeColumn = "Write the file with one header and one column of times.";

    public static Table Read(string text, IReadOnlyList<Separator> separators, TableRequest request)
    {
        var header = HeaderLine.Find(text, separators, request.IsHeader, InputLimits.TitleLines);
        var shape = header is null
            ? RowShape.Of(text, 0, separators)
            : RowShape.Of(text, header.Number, [header.Separator, .. separators.Where(other => other != header.Separator)]);
        header ??= UnknownHeader(text, separators, shape);
        var firstLine = header?.Number + 1 ?? shape?.FirstLine ?? 1;
        var body = RowShape.Body(text, header is null ? 1 : firstLine);
        var separator = SeparatorOfRows(header, shape, body);

        var names = header?.Cells ?? [];
        if (header?.Separator == Separator.Blanks && shape?.Width < names.Length && header.InPhrases(shape.Width) is { } phrases
            && request.IsHeader(phrases))
        {
            names = phrases;
        }

        var hasSpareCell = header is not null && shape?.Width == names.Length + 1;
        var splitClock = hasSpareCell && separator == Separator.Blanks ? SplitClock(separator.Split(shape!.Sample[0])) : null;
        var hasRowNames = hasSpareCell && splitClock is null && (header!.StartsWithNumberSign || HasRowNames(shape!));
        var titles = header is null ? [] : Titles(text, header);
        var table = new Table(request.FileName, hasRowNames ? ["", .. names] : names, header?.Number)
        {
            HasBlanksInHeader = header?.Separator == Separator.Blanks,
            HasBlanksInRows = separator == Separator.Blanks,
            Titles = titles,
        };
        if (hasRowNames)
            table.Notices.Add("the first cell of each row is taken as its name, as the header has none for it.");

        var rows = separator.Rows(body, header is null ? 1 : firstLine, request.FileName);
        foreach (var (line, cells) in WithStatedTimes(rows, titles, request))
        {
            // With no header, a first row that is short or has a word in it must not pass for a title.
            if (line < firstLine && !(cells.Length > 1 && RowShape.IsDatum(cells[0]) && RowShape.IsDatum(cells[1])))
                continue;
            if (splitClock is { } at && cells.Length > at + 1)
                table.Add(line, [.. cells[..at], $"{cells[at]} {cells[at + 1]}", .. cells[(at + 2)..]]);
            else
                table.Add(line, cells);
        }

        return table;
    }

    /// <summary>Words above the numbers, one for each column, are a header even if they are not the ones that are looked for.</summary>
    private static HeaderLine? UnknownHeader(string text, IReadOnlyList<Separator> separators, RowShape? shape)
    {
        bool IsWords(IReadOnlyList<string> cells) => cells.Any(CellNumber.IsWord) && !cells.Any(RowShape.IsDatum);
        var lastLine = shape?.FirstUnlabelled - 1 ?? 1;
        return HeaderLine.Find(text, separators, cells => IsWords(cells) && cells.Count == (shape?.Width ?? cells.Count), lastLine)
            ?? HeaderLine.Find(text, [.. separators.Where(separator => separator != Separator.Blanks)], IsWords, lastLine) switch
            {
                { } wider when wider.Separator == shape?.Separator && wider.Cells.Length > shape.Width => wider,
                _ => null,
            };
    }

    private static List<string[]> Titles(string text, HeaderLine header) =>
    [
        .. text[..Math.Min(text.Length, InputLimits.TitleLength)].Split('\n').Take(header.Number - 1)
            .Select(line => line.TrimStart('#', '%'))
            .Select(line => header.Separator.IsIn(line) ? header.Separator.Split(line) : [line]),
    ];

    /// <summary>Where the titles give the first time and the interval, as LabVIEW's do, the first column may be left empty.</summary>
    private static IEnumerable<(int Line, string[] Cells)> WithStatedTimes(
        IEnumerable<(int Line, string[] Cells)> rows, List<string[]> titles, TableRequest request)
    {
        const string Interval = "Delta_X";
        List<double> Stated(string label) => [.. (titles.FindLast(title => title.FirstOrDefault() == label) ?? [])
            .Select(cell => CellNumber.Parse(cell)?.Value).OfType<double>().Distinct()];
        var (starts, intervals, count, isFilled) = (Stated("X0"), Stated(Interval), 0, false);
        foreach (var (line, cells) in rows)
        {
            isFilled |= cells.Length > 0 && RowShape.IsDatum(cells[0]);
            if (intervals.Count > 0 && !isFilled && cells is ["", _, ..])
            {
                cells[0] = (starts, intervals) is ([var start], [var interval])
                    ? CellNumber.Write(start + (count++ * interval))
                    : throw request.Fault($"the rows have no times, and the channels share no X0 and {Interval}. {OneTimeColumn}", line);
            }
            else if (count > 0 && cells is [Interval, ..])
            {
                throw request.Fault($"a second segment starts here, and the rows have no times. {OneTimeColumn}", line);
            }

            yield return (line, cells);
        }
    }

    private static Separator SeparatorOfRows(HeaderLine? header, RowShape? shape, string body)
    {
        if (header is null || shape is null || (shape.Width < 2 && header.Cells.Length > 1))
            return header?.Separator ?? shape?.Separator ?? Separator.Blanks;
        if (header.Separator != Separator.Blanks)
            return shape.Sample.Any(header.Separator.IsIn) && shape.Separator == Separator.Blanks ? header.Separator : shape.Separator;
        if (Separator.Blanks.Split(shape.Sample[0]).Length == header.Cells.Length && shape.Width != header.Cells.Length)
            return Separator.Blanks;

        // Tabs count as blanks, unless there is one between any two cells: then two in a row enclose an empty cell.
        return shape.Separator == Separator.Blanks && shape.Sample.All(row => Separator.Tabs.Split(row).Length == shape.Width)
            && body.Contains("\t\t", StringComparison.Ordinal)
            ? Separator.Tabs
            : shape.Separator;
    }

    /// <summary>Where blanks have parted a date from its time of day.</summary>
    private static int? SplitClock(string[] cells) => Enumerable.Range(0, cells.Length - 1)
        .Where(at => ClockTime.Parse(cells[at]) is { HasDate: true } && ClockTime.Parse(cells[at + 1]) is { HasDate: false })
        .Select(at => (int?)at)
        .FirstOrDefault();

    /// <summary>R writes quoted names, words or 1, 2, 3. Between commas, a spare number may be half of a decimal instead.</summary>
    private static bool HasRowNames(RowShape shape)
    {
        var rows = shape.Sample.Select(shape.Separator.Split).ToList();
        return rows.TrueForAll(row => row[^1].Length > 0) && rows.DistinctBy(row => row[0]).Count() == rows.Count
            && (shape.Sample.Zip(rows).All(row => row.First.TrimStart().StartsWith('"') || CellNumber.IsWord(row.Second[0]))
                || (shape.Separator.Mark != ',' && rows.Count > 2 && int.TryParse(rows[0][0], out var first) && first is 0 or 1
                    && rows.Index().All(row => row.Item[0] == $"{first + row.Index}")));
    }
}

/// <summary>The line of a text that names its columns.</summary>
/// <param name="Text">Without the mark of a comment.</param>
internal sealed partial record HeaderLine(int Number, string Text, Separator Separator, string[] Cells)
{
    /// <summary>Whether the # that makes it a comment could be the name of a first column instead.</summary>
    public bool StartsWithNumberSign { get; private init; }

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
                (isComment ? ref commented : ref plain) = found with { StartsWithNumberSign = line is ['#', '\t', ..] };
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
