using System.Globalization;
using System.Text;
using System.Text.Json;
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

    /// <summary>The same for whatever <see cref="IsOneValue"/> accepts.</summary>
    public virtual Value Read(Node node, string key) => Read(node.AsScalar(key), key);

    /// <summary>Whether a node is a single value, and no list, range or map of regions.</summary>
    public virtual bool IsOneValue(Node node) => node is ScalarNode;

    /// <summary>What the file gives, with anything that is one value in several parts put together.</summary>
    public virtual Node Gather(Node node, string key) => node;

    /// <summary>The numbers that a range of its values runs over; null if it takes no range.</summary>
    public virtual NumberKind? Range => null;

    /// <summary>The meaning of such a number.</summary>
    public virtual object MeaningOf(double number) => number;

    /// <summary>The value that a point of such a range is.</summary>
    public Value FromNumber(Value point) => point.Meaning is double number ? point with { Meaning = MeaningOf(number) } : point;

    /// <summary>A meaning from a scenario's stored form.</summary>
    public virtual object Read(JsonElement stored) => stored.GetString()!;

    public virtual void Write(Utf8JsonWriter json, object meaning) => json.WriteStringValue((string)meaning);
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

    /// <summary>Words that mean themselves.</summary>
    public static ChoiceKind Of(IEnumerable<string> names) => new(new(names.Select(name => KeyValuePair.Create(name, (object)name))));

    public string NameOf(object meaning) => choices.First(choice => choice.Value.Equals(meaning)).Key;

    public override object Read(JsonElement stored) => choices.TryGetValue(stored.GetString()!, out var choice)
        ? choice
        : throw new JsonException($"The stored scenario has a choice, {stored}, that this version does not know.");

    public override void Write(Utf8JsonWriter json, object meaning) => json.WriteStringValue(NameOf(meaning));

    public override Value Read(ScalarNode node, string key)
    {
        // The micro sign and the Greek letter both begin µm.
        var name = node.Text.Trim().ToLowerInvariant().Replace('µ', 'u').Replace('μ', 'u');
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
    public override object Read(JsonElement stored) => stored.GetBoolean();

    public override void Write(Utf8JsonWriter json, object meaning) => json.WriteBooleanValue((bool)meaning);

    public override Value Read(ScalarNode node, string key) => node.Text.ToLowerInvariant() switch
    {
        "true" or "yes" or "on" => new Value(new AxisValue("true"), true, node.Place),
        "false" or "no" or "off" => new Value(new AxisValue("false"), false, node.Place),
        _ => throw node.Place.Error($"{key} is {node.Description}, but must be true or false."),
    };
}

/// <summary>A formula, of which a number is the simplest. Its meaning is the canonical text.</summary>
/// <param name="numbers">The values that it may take.</param>
/// <param name="keyword">A word that it takes besides.</param>
internal class FormulaKind(NumberKind numbers, string? keyword = null) : ValueKind
{
    public static FormulaKind Quantity { get; } = new(NumberKind.Any);

    public override NumberKind Range => numbers;

    protected virtual bool TakesState => false;

    public bool IsKeyword(object meaning) => meaning.Equals(keyword);

    public override object MeaningOf(double number) => Formula.Parse(Numbers.Format(number)).Text;

    public override Value Read(ScalarNode node, string key)
    {
        if (node.Text.Trim().Equals(keyword, StringComparison.OrdinalIgnoreCase))
            return new Value(new AxisValue(keyword), keyword, node.Place);
        if (Numbers.TryParse(node.Text, out _))
            return FromNumber(numbers.Read(node, key));
        try
        {
            var label = string.Join(' ', node.Text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries));
            var formula = Formula.Parse(node.Text);
            return !formula.UsesState || TakesState ? new Value(new AxisValue(label), formula.Text, node.Place) : throw new InputException(
                $"The formula {node.Description} uses u, which only a conductivity, a capacity, a reaction, a transfer or an emissivity "
                + "may. Remove u.");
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
internal class TextKind(int maxLength) : ValueKind
{
    public static TextKind Line { get; } = new(1024);

    public int MaxLength => maxLength;

    public override Value Read(ScalarNode node, string key)
    {
        var text = node.Text.Trim();
        if (text.Length == 0)
            throw node.Place.Error($"{key} is empty. Give it a value, or remove the key.");
        if (text.Length > maxLength)
            throw node.Place.Error($"{key} {node.Description} has {text.Length:N0} characters; the limit is {maxLength:N0}.");

        // Half of a surrogate pair would not survive being stored.
        if (!text.EnumerateRunes().All(IsPrintable) || Encoding.UTF8.GetString(Encoding.UTF8.GetBytes(text)) != text)
            throw node.Place.Error($"{key} is {node.Description}, but must be one line of printable text.");

        return new Value(new AxisValue(text), text, node.Place);
    }

    private static bool IsPrintable(Rune rune)
    {
        var overridesDirection = rune.Value is (>= 0x202a and <= 0x202e) or (>= 0x2066 and <= 0x2069);
        return !overridesDirection && Rune.GetUnicodeCategory(rune)
            is not (UnicodeCategory.Control or UnicodeCategory.LineSeparator or UnicodeCategory.ParagraphSeparator);
    }
}

/// <summary>The name of one of the study's files. A scenario holds the hash of its bytes.</summary>
/// <param name="keyword">A word that it takes besides, and that names no file.</param>
internal sealed class FileKind(string? keyword = null) : TextKind(Line.MaxLength)
{
    public bool IsKeyword(object? meaning) => keyword is not null && keyword.Equals(meaning);
}
