using System.Text.RegularExpressions;
using Morozov.Numerics;
using Morozov.Studies.Syntax;

namespace Morozov.Studies.Settings;

/// <summary>The meaning of "45 ± 2" and of "about 40". Whoever asks a scenario for the setting gets the number alone.</summary>
/// <param name="Spread">Two deviations; null for a number to find.</param>
internal sealed partial record UncertainNumber(double Number, double? Spread)
{
    private const string About = "about ", Sign = " ± ";

    public bool IsSought => Spread is null;

    public static bool IsSpelt(string text) => Spelling().IsMatch(text.Trim());

    /// <summary>Null if the text says nothing of the kind.</summary>
    public static Value? Read(ScalarNode node, Setting setting)
    {
        if (setting.Kind.Range is not { } range || Spelling().Match(node.Text.Trim()) is not { Success: true } match)
            return null;
        string Part(string name) => match.Groups[name].Value.Trim();
        var (text, sign, spreadText) = (Part("number"), Part("sign"), Part("spread"));
        var isNumber = Numbers.TryParse(text, out _);
        InputException Fault(string problem) => node.Place.Error($"{setting.Key} is {node.Description}, {problem}.");
        if (sign is "+-" or "-+")
        {
            return isNumber && Numbers.TryParse(spreadText, out _)
                ? throw Fault($"which could be a tolerance or a difference. Write {text} ± {spreadText} or {text} +/- {spreadText} for a "
                    + "tolerance")
                : null;
        }

        if (!setting.MayBeUncertain)
        {
            throw Fault("but only a coefficient, a source, a boundary's number, a contact, a thickness, the initial value or a sensor's "
                + "coordinate may have ± or about. Give a plain value");
        }

        if (!isNumber)
        {
            throw Fault(sign.Length > 0
                ? "but ± goes between two plain numbers, as in 45 ± 2. A formula or a table takes the study's tolerance as a factor"
                : "but about goes before one plain number, as in about 40");
        }

        var number = (double)range.Read(node with { Text = text }, setting.Key).Meaning;
        if (sign.Length == 0)
            return number == 0 && range.Min == 0 ? throw Fault("but the search must start above 0") : Of(new(number, null));
        if (!Numbers.TryParse(spreadText, out var spread) || spread < 0 || spread > NumberKind.Any.Max)
            throw Fault("but what follows ± must be a number of 0 or more, or a share such as 5%");
        if (spreadText.EndsWith('%') && number == 0)
            throw Fault("but no share of 0 is a tolerance. Give its size");
        spread = spreadText.EndsWith('%') ? Numbers.Round(spread * Math.Abs(number), 15) : spread;
        return range.ExcludesMin && spread > number
            ? throw Fault($"which reaches below 0. Narrow it, or write about {text} to find the number")
            : Of(new(number, spread));

        Value Of(UncertainNumber meaning) => new(new AxisValue(node.Text.Trim()), meaning, node.Place);
    }

    /// <summary>The reverse of <see cref="ToString"/>; null for any other text.</summary>
    public static UncertainNumber? FromStored(string text) => text.Split(Sign) switch
    {
        [var only] when only.StartsWith(About, StringComparison.Ordinal) && Numbers.TryParse(only[About.Length..], out var start) =>
            new(start, null),
        [var first, var second] when Numbers.TryParse(first, out var number) && Numbers.TryParse(second, out var spread) =>
            new(number, spread),
        _ => null,
    };

    /// <summary>A meaning as its setting's type has it.</summary>
    public static object? Plain(Setting setting, object? meaning) =>
        meaning is UncertainNumber uncertain ? setting.Kind.MeaningOf(uncertain.Number) : meaning;

    public override string ToString() =>
        Spread is { } spread ? Numbers.Format(Number) + Sign + Numbers.Format(spread) : About + Numbers.Format(Number);

    [GeneratedRegex(
        @"\A(about\s(?<number>.+)|(?<number>.*?)(?<sign>±|\+/[-−]|\+-|-\+)(?<spread>.*))",
        RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture | RegexOptions.Singleline)]
    private static partial Regex Spelling();
}
