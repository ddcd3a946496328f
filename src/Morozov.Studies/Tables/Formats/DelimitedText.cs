using System.Text.RegularExpressions;

namespace Morozov.Studies.Tables.Formats;

/// <summary>CSV and its kin: a header, if there is one, under any title lines, and the rows below it.</summary>
internal static partial class DelimitedText
{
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
        var hasRowNames = hasSpareCell && splitClock is null && HasRowNames(shape!);
        var table = new Table(request.FileName, hasRowNames ? ["", .. names] : names, header?.Number)
        {
            HasBlanksInHeader = header?.Separator == Separator.Blanks,
            HasBlanksInRows = separator == Separator.Blanks,
            LengthUnit = LengthUnit().Match(text, 0, Math.Min(text.Length, 4096)) is { Success: true } unit ? unit.Groups[1].Value : null,
        };
        if (hasRowNames)
            table.Notices.Add("the first cell of each row is taken as its name, as the header has none for it.");

        foreach (var (line, cells) in separator.Rows(body, header is null ? 1 : firstLine, request.FileName))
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
        var lastLine = shape?.FirstLine - 1 ?? 1;
        return HeaderLine.Find(text, separators, cells => IsWords(cells) && cells.Count == (shape?.Width ?? cells.Count), lastLine)
            ?? HeaderLine.Find(text, [.. separators.Where(separator => separator != Separator.Blanks)], IsWords, lastLine) switch
            {
                { } wider when wider.Separator == shape?.Separator && wider.Cells.Length > shape.Width => wider,
                _ => null,
            };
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

    /// <summary>COMSOL states the unit of its coordinates in a title line.</summary>
    [GeneratedRegex(@"^% *Length unit[:,;] *""?([\w\uFFFD]+)", RegexOptions.Multiline)]
    private static partial Regex LengthUnit();
}
