using System.Globalization;
using System.Text.RegularExpressions;

namespace Morozov.Studies.Tables.Formats;

/// <summary>Tecplot's text format with a line for each point: VARIABLES, then zones, each with its own time if it states one.</summary>
internal static partial class Tecplot
{
    private const int OpeningLength = 8192;
    private const RegexOptions AnyCase = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant;

    public static bool Is(string text) => Opening().IsMatch(text.AsSpan(0, Math.Min(text.Length, OpeningLength)));

    public static Table Read(string text, TableRequest request)
    {
        Table? table = null;
        var (variables, hasZoneTimes) = (0, false);
        foreach (var (line, heading, rows) in Zones(text))
        {
            var settings = Settings().Matches(heading).DistinctBy(match => match.Groups[1].Value.ToUpperInvariant())
                .ToDictionary(match => match.Groups[1].Value.ToUpperInvariant(), match => match.Groups[2].Value.ToUpperInvariant());
            var time = settings.GetValueOrDefault("SOLUTIONTIME");
            if (table is null)
            {
                var names = Names(heading);
                (variables, hasZoneTimes) = (names.Count, time is not null && !names.Exists(name => TimeName().IsMatch(name)));
                table = new Table(request.FileName, hasZoneTimes ? [.. names, "time"] : names, line);
            }

            var packing = settings.GetValueOrDefault("DATAPACKING") ?? settings.GetValueOrDefault("F");
            if (packing is "BLOCK" or "FEBLOCK" || settings.ContainsKey("VARSHARELIST") || settings.ContainsKey("PASSIVEVARLIST"))
                throw request.Fault("the zone is not a line for each point. Write it with DATAPACKING=POINT and no sharing.", line);

            var (points, taken, record) = (Points(settings), 0, new List<string>());
            foreach (var (number, row) in rows.TakeWhile(_ => !(taken >= points)))
            {
                // A point's numbers may run over several lines, but never share one with the next point's.
                record.AddRange(row.Split([' ', '\t', ','], StringSplitOptions.RemoveEmptyEntries));
                if (record.Count > variables)
                    throw request.Fault($"a point has {record.Count} numbers for the {variables} VARIABLES. Export it again.", number);
                if (record.Count < variables)
                    continue;
                table.Add(number, [.. record, hasZoneTimes ? time ?? "" : ""]);
                record.Clear();
                taken++;
            }

            var hasCells = settings.ContainsKey("E") || settings.ContainsKey("ELEMENTS");
            if (record.Count > 0 || taken < points || (!hasCells && rows.Count > 0 && table.Line(table.RowCount - 1) != rows[^1].Line))
                throw request.Fault($"the zone does not have the {points ?? taken + 1} points that it should. Export it again.", line);
        }

        return table ?? throw request.Fault("the Tecplot file has no numbers. Export it again with its data.");
    }

    /// <summary>Each run of lines of numbers, with the text above it.</summary>
    private static IEnumerable<(int Line, string Heading, List<(int Line, string Text)> Rows)> Zones(string text)
    {
        var (start, heading, rows) = (1, new List<string>(), new List<(int Line, string Text)>());
        using var lines = new StringReader(text);
        for (var number = 1; lines.ReadLine()?.Trim() is { } line; number++)
        {
            if (line is "" or ['#', ..])
                continue;
            if (line[0] is (>= '0' and <= '9') or '-' or '+' or '.' or '−')
            {
                rows.Add((number, line));
                continue;
            }

            if (rows.Count > 0)
            {
                yield return (start, string.Join('\n', heading), rows);
                (start, heading, rows) = (number, [], []);
            }

            heading.Add(line);
        }

        if (rows.Count > 0)
            yield return (start, string.Join('\n', heading), rows);
    }

    private static List<string> Names(string heading) =>
        [.. Name().Matches(Variables().Match(heading).Groups[1].Value).Select(name => name.Value.Trim('"', '\'').Trim())];

    private static long? Points(Dictionary<string, string> settings)
    {
        long? Count(string key) =>
            int.TryParse(settings.GetValueOrDefault(key), NumberStyles.None, CultureInfo.InvariantCulture, out var count) && count > 0
                ? Math.Min(count, InputLimits.Lines + 1)
                : null;
        return Count("N") ?? Count("NODES") ?? (Count("I") * (Count("J") ?? 1) * (Count("K") ?? 1));
    }

    [GeneratedRegex(@"^[ \t]*VARIABLES[ \t]*=", AnyCase | RegexOptions.Multiline)]
    private static partial Regex Opening();

    [GeneratedRegex(@"^VARIABLES[ \t]*=(.*(\n[""'].*)*)", AnyCase | RegexOptions.Multiline)]
    private static partial Regex Variables();

    [GeneratedRegex(@"""[^""\n]*""|'[^'\n]*'|[^\s,""']+( [(\[][^\s,]*)?")]
    private static partial Regex Name();

    [GeneratedRegex(@"^(t|(?i:time))\b")]
    private static partial Regex TimeName();

    /// <summary>A quoted title is matched whole, so that nothing in it passes for a setting.</summary>
    [GeneratedRegex(@"\b([a-z]{1,20}) ?= *(""[^""\n]*""|[^\s,]*)", AnyCase)]
    private static partial Regex Settings();
}
