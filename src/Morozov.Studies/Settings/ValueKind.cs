using System.Globalization;
using System.Text;
using Morozov.Numerics;
using Morozov.Studies.Formulas;
using Morozov.Studies.Scenarios;
using Morozov.Studies.Syntax;

namespace Morozov.Studies.Settings;

/// <summary>What a key accepts.</summary>
internal abstract class ValueKind
{
    /// <exception cref="InputException">The key does not accept the text.</exception>
    public abstract Value Read(ScalarNode node, string key);
}

internal sealed class ChoiceKind(OrderedDictionary<string, object> choices) : ValueKind
{
    public IEnumerable<string> Names => choices.Keys;

    public static ChoiceKind Of<T>() where T : struct, Enum
    {
        var choices = new OrderedDictionary<string, object>();
        foreach (var choice in Enum.GetValues<T>())
            choices.Add(choice.ToName(), choice);

        return new ChoiceKind(choices);
    }

    public override Value Read(ScalarNode node, string key)
    {
        var name = node.Text.Trim().ToLowerInvariant();
        if (choices.TryGetValue(name, out var choice))
            return new Value(new AxisValue(name), choice, node.Place);

        var advice = name.Contains(',') ? " Put a list in brackets, as in [a, b]."
            : Wording.Closest(name, Names) is { } closest ? $" Did you mean '{closest}'?"
            : "";
        throw node.Place.Error($"{key} is {node.Description}, but must be {Wording.OneOf(Names)}.{advice}");
    }
}

internal sealed class SwitchKind : ValueKind
{
    public override Value Read(ScalarNode node, string key) => node.Text.ToLowerInvariant() switch
    {
        "true" or "yes" or "on" => new Value(new AxisValue("true"), true, node.Place),
        "false" or "no" or "off" => new Value(new AxisValue("false"), false, node.Place),
        _ => throw node.Place.Error($"{key} is {node.Description}, but must be true or false."),
    };
}

internal sealed class FormulaKind : ValueKind
{
    public override Value Read(ScalarNode node, string key)
    {
        try
        {
            var label = string.Join(' ', node.Text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries));
            return new Value(new AxisValue(label), Formula.Parse(node.Text).Text, node.Place);
        }
        catch (InputException error)
        {
            var isCutAtComma = node.IsPlain && node.Text.AsSpan().Count('(') > node.Text.AsSpan().Count(')');
            var advice = isCutAtComma ? " Inside [ ] or { }, a formula with a comma needs quotes." : "";
            throw node.Place.Error($"{key}: {error.Problem}{advice}");
        }
    }
}

/// <summary>One line of printable text.</summary>
internal sealed class TextKind(int maxLength) : ValueKind
{
    public int MaxLength => maxLength;

    public override Value Read(ScalarNode node, string key)
    {
        var text = node.Text.Trim();
        if (text.Length == 0)
            throw node.Place.Error($"{key} is empty. Give it a value, or remove the key.");
        if (text.Length > maxLength)
            throw node.Place.Error($"{key} {node.Description} has {text.Length:N0} characters; the limit is {maxLength:N0}.");
        if (!text.EnumerateRunes().All(IsPrintable))
            throw node.Place.Error($"{key} is {node.Description}, but must be one line of printable text.");

        return new Value(new AxisValue(text), text, node.Place);
    }

    private static bool IsPrintable(Rune rune)
    {
        var overridesDirection = rune.Value is (>= 0x202a and <= 0x202e) or (>= 0x2066 and <= 0x2069);
        return !overridesDirection && rune != Rune.ReplacementChar && Rune.GetUnicodeCategory(rune)
            is not (UnicodeCategory.Control or UnicodeCategory.LineSeparator or UnicodeCategory.ParagraphSeparator);
    }
}
