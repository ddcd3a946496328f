using System.Text.RegularExpressions;
using Morozov.Numerics.Text;

namespace Morozov.Studies.Tables.Layouts;

/// <summary>A cell of a header, taken apart: "# X (mm)" has the key "x" and the unit "mm".</summary>
internal sealed partial class ColumnName
{
    public ColumnName(string text, string? unit = null)
    {
        Text = text = text.Replace('（', '(').Replace('）', ')');
        Bare = UnitPart().Replace(text, "").Trim();
        Key = Letters(Bare);
        var suffix = Suffix().Match(Bare == text || text.AsSpan().ContainsAny("([/") ? Bare : text);
        Stem = suffix.Success ? Letters(suffix.Groups["stem"].Value) : Key;
        var written = Bracketed().Match(text) is { Success: true } match ? match.Groups["unit"].Value
            : suffix.Success ? suffix.Groups["unit"].Value
            : UnitPart().Match(text).Value.TrimStart('_');
        Remarks = [.. text.Split(['(', ')', '[', ']', ','], StringSplitOptions.TrimEntries).Skip(1).Where(part => part.Length > 0)];

        // Of several remarks, °C is the unit, and not a serial number or the type of a thermocouple.
        string?[] stated =
        [
            .. Remarks.Append(suffix.Groups["unit"].Value).Where(Units.IsTemperature).OrderByDescending(remark => remark.Length),
            written.Trim() is { Length: > 0 } own and not ("-" or "1") ? own : null, unit,
        ];
        var units = Array.ConvertAll(stated, each => Units.WithLostSigns(each));
        Unit = Array.Find(units, each => Units.IsKnown(each ?? "")) ?? units[^2] ?? units[^1];
    }

    /// <summary>The ways in which a name that the user gave may match a column, from the strictest.</summary>
    public static IReadOnlyList<Func<ColumnName, string>> Spellings { get; } =
    [
        name => name.Text, name => LastBrackets().Replace(name.Text, last => Units.IsKnown(last.Groups[1].Value) ? "" : last.Value),
        name => name.Bare, name => name.Text.ToLowerInvariant(), name => name.Key, name => name.Stem,
    ];

    /// <summary>The same, where the study or the table has lost its letters outside ASCII.</summary>
    public static IEnumerable<Func<ColumnName, string>> BlurredSpellings =>
        Spellings.Select(spelling => (Func<ColumnName, string>)(name => LostLetters.Blur(spelling(name))));

    public string Text { get; }

    /// <summary>The name as it is written, without its unit.</summary>
    public string Bare { get; }

    /// <summary>The name without its case, unit or punctuation.</summary>
    public string Key { get; }

    /// <summary>The key without a last word that is probably a unit, as in time_ms. It counts only where no key fits.</summary>
    public string Stem { get; }

    public string? Unit { get; }

    /// <summary>What stands in brackets or behind commas.</summary>
    public string[] Remarks { get; }

    /// <summary>What a logger adds to its own name for a channel: "north" in "Temp (LBL: north)" or "101 &lt;north&gt;".</summary>
    public IEnumerable<string> Labels => Label().Matches(Text).Select(match => match.Value.Trim());

    public static string Letters(string text) =>
        string.Concat(text.Where(letter => char.IsLetterOrDigit(letter) || letter == LostLetters.Mark)).ToLowerInvariant();

    public override string ToString() => Sheet.Quote(Text);

    [GeneratedRegex(@"[(\[/].*|[_ ][cm]?m$|[_ ]s$", RegexOptions.Singleline | RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex UnitPart();

    [GeneratedRegex(@"^[^(\[/]*([(\[](in )?(?<unit>[^)\]]*)|/(?<unit>.*))", RegexOptions.Singleline)]
    private static partial Regex Bracketed();

    [GeneratedRegex(@" ?[(\[]([^()\[\]]*)[)\]]$")]
    private static partial Regex LastBrackets();

    [GeneratedRegex("(?<=: )[^,:()]+(?=[,)])|(?<=<)[^<>]+(?=>)")]
    private static partial Regex Label();

    /// <summary>Units that are words too count only after a name that they suit: T_in is no length, and T_min no time.</summary>
    [GeneratedRegex(
        """
        ^( (?<stem>(?i:[xyz]|pos.?[xyz]|[xyz].?(pos|coord|loc)[a-z]*)) ,?[_\ ](in[_\ ])? (?<unit>(?i:[kcmuµμ\uFFFDn]?m|in|inch|ft|px))
         | (?<stem>t|(?i:(elapsed.?)?time|elapsed|timestamp|zeit)) ,?[_\ ](in[_\ ])?
           (?<unit>(?i:[muµμ\uFFFDn]?s|m?sec|seconds|millis|micros|min|minutes|h|hr|hours|days))
         | (?<stem>.{1,200}?) ,?[_\ ](in[_\ ])? (?<unit>[kmuµμ\uFFFDn]?(K|V|Pa)|%|pct|percent|(GMT|UTC)\ ?([-+][0-9:]+)?)
         | (?<stem>.{1,200}?) ,?([_\ ](in[_\ ])?)?
           (?<unit>[°º˚*]\ ?[CFK]|(?<![A-Z]{2})\uFFFD[CF]|[℃℉]|(?i:deg(rees?)?[_.\ ]?(C|F|K|celsius|fahrenheit)|celsius|fahrenheit|kelvin))
         | (?<stem>(?i:.{0,200}temp(eratur(e)?)?)[_\ ]?[0-9]*?) ([_\ ](?<unit>[CFcf])|(?<=[a-z0-9])(?<unit>[CF]))
        )$
        """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.CultureInvariant | RegexOptions.ExplicitCapture)]
    private static partial Regex Suffix();
}
