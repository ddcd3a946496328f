using System.Text.RegularExpressions;

namespace Morozov.Studies.Tables.Formats;

/// <summary>What a serial monitor saves: lines behind its own clock, which may label each number, as in "hot: 21.4 °C".</summary>
internal static partial class TerminalLog
{
    private const int SampleLines = 200;
    private const int MostLabels = 64;

    /// <summary>Stands for the clock on a line of text, which must not pass for a reading.</summary>
    private const string NoStamp = "-";

    /// <summary>The text with the monitor's clock as a first column that has no name. Any other text stays as it is.</summary>
    public static string WithClockColumn(string text)
    {
        if (Sample(text) is var sample && 2 * sample.Count(line => Unstamp(line).Stamp.Length > 0) <= sample.Count)
            return text;
        var lines = Array.ConvertAll(text.Split('\n'), Unstamp);
        var shape = RowShape.Of(string.Join('\n', lines.Select(line => line.Text)), 0, Separator.All);
        var separator = shape?.Separator ?? Separator.Blanks;
        string Row((string Stamp, string Text) line) =>
            $"{(line.Stamp.Length > 0 && RowShape.IsData(separator.Split(line.Text)) ? line.Stamp : NoStamp)}{separator.Mark}{line.Text}";
        return string.Join('\n', lines.Select(line => line.Text.Length == 0 || RowShape.IsComment(line.Text) ? "" : Row(line)));
    }

    /// <summary>A column for each label; null unless most lines repeat their labels.</summary>
    public static Table? ReadLabelled(string text, TableRequest request)
    {
        var sample = Sample(text);
        var labels = sample.Select(line => Pairs(Unstamp(line).Text)).Where(pairs => pairs.Count > 0).CountBy(pairs => pairs[0].Label);
        if (2 * labels.Where(label => label.Value > 2).Sum(label => label.Value) <= sample.Count)
            return null;

        var lines = text.Split('\n').Select(Unstamp).Select(line => (line.Stamp, line.Text, Pairs: Pairs(line.Text))).ToList();
        List<string> header = ["", .. lines.SelectMany(line => line.Pairs, (_, pair) => pair.Label).Distinct().Take(MostLabels + 1)];
        if (header.Count > MostLabels + 1)
            throw request.Fault($"the lines have more than {MostLabels} labels. Print a header once, and rows of numbers below it.");
        var table = new Table(request.FileName, header, 1);
        foreach (var (index, (stamp, rest, pairs)) in lines.Index())
        {
            var cells = header.ConvertAll(label => pairs.Find(pair => pair.Label == label).Number ?? "");
            cells[0] = pairs.Count > 0 ? stamp : rest.Trim();
            table.Add(index + 1, [.. cells]);
        }

        return table;
    }

    private static List<string> Sample(string text) =>
        [.. text[..Math.Min(text.Length, InputLimits.TitleLength)].Split('\n').Where(line => line.Trim().Length > 0).Take(SampleLines)];

    /// <summary>A date is joined to its time, since blanks may part the cells.</summary>
    private static (string Stamp, string Text) Unstamp(string line) =>
        Stamp().Match(line) is { Success: true } match && match.Groups["clock"].Value is var clock && ClockTime.Parse(clock) is not null
            ? (clock.Replace(' ', 'T').Replace(',', '.'), line[match.Length..])
            : ("", line);

    /// <summary>None unless they make up the line, each with a label of its own.</summary>
    private static List<(string Label, string Number)> Pairs(string line)
    {
        var matches = Pair().Matches(line);
        List<(string Label, string Number)> pairs = [.. matches.Select(match => (
            match.Groups["name"].Value + (match.Groups["unit"].Success ? $" ({match.Groups["unit"].Value})" : ""),
            match.Groups["number"].Value))];
        var isWhole = matches.Sum(match => match.Length) == line.Length;
        return isWhole && pairs.DistinctBy(pair => pair.Label).Count() == pairs.Count ? pairs : [];
    }

    [GeneratedRegex(@"^(\[(?<clock>[0-9][-0-9:.,/T ]{6,29}[0-9])\]|(?<clock>[0-9][-0-9:.,/T ]{6,29}[0-9]) ?-?>) ?")]
    private static partial Regex Stamp();

    [GeneratedRegex(
        """
        \G\s* (?<name>[\p{L}\uFFFD][^:=,;|\t]{0,40}?) \s?[:=]\s* (?<number>(?>[-+]?[0-9]+([.,][0-9]+)?([eE][-+]?[0-9]+)?)|(?i:nan))
        (\s?(?<unit>([°*\uFFFD]|deg\s?)?[CFK]|%|[mµu]?[sV])(?![\w:=]))? ([\s,;|]+|$)
        """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture | RegexOptions.CultureInvariant)]
    private static partial Regex Pair();
}
