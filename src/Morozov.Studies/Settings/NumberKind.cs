using System.Globalization;
using System.Text.Json;
using Morozov.Numerics;
using Morozov.Studies.Syntax;

namespace Morozov.Studies.Settings;

/// <summary>A number between bounds. Its meaning is a long if it is whole, and a double otherwise.</summary>
internal sealed class NumberKind : ValueKind
{
    /// <summary>Up to here a double holds every whole number.</summary>
    public const long ExactWholes = 1L << 53;

    /// <summary>Squares and products of sizes within these bounds neither overflow nor vanish.</summary>
    private const double Smallest = 1e-100, Largest = 1e100;

    public static NumberKind Any { get; } = new() { Min = -Largest, Max = Largest };

    public static NumberKind Positive { get; } = new() { Max = Largest, ExcludesMin = true };

    public static NumberKind NotNegative { get; } = new() { Max = Largest };

    public double Min { get; init; }

    public required double Max { get; init; }

    public bool ExcludesMin { get; init; }

    public bool ExcludesMax { get; init; }

    /// <summary>A word that it takes besides, and the number that this stands for.</summary>
    public (string Word, double Number)? Keyword { get; init; }

    public bool IsWhole { get; private init; }

    public bool StoresWord => Keyword?.Number is double.PositiveInfinity;

    public override NumberKind Range => this;

    public static NumberKind Whole(long min, long max, (string Word, double Number)? keyword = null) =>
        new() { Min = min, Max = max, IsWhole = true, Keyword = keyword };

    /// <summary>A positive number, or a word for infinity. JSON has no such number, so the word is what is stored.</summary>
    public static NumberKind PositiveOr(string infinite) =>
        new() { Max = Largest, ExcludesMin = true, Keyword = (infinite, double.PositiveInfinity) };

    public override Value Read(ScalarNode node, string key)
    {
        var label = node.Text.Trim();
        if (Keyword is var (word, meaning) && label.Equals(word, StringComparison.OrdinalIgnoreCase))
            return new Value(new AxisValue(word), IsWhole ? (object)(long)meaning : meaning, node.Place);
        if (!Numbers.TryParse(label, out var number))
        {
            var other = Keyword is null ? "" : $", or {Keyword.Value.Word}";
            throw Refusal(node, key, $"a {(IsWhole ? "whole" : "finite")} number{other}", AdviceOnSpelling(label));
        }

        if (Broken(number) is { } bound)
            throw Refusal(node, key, number > Max && !ExcludesMax ? $"{bound}, which is the limit" : bound);
        if (number != 0 && Math.Abs(number) < Smallest)
            throw Refusal(node, key, $"at least {Show(Smallest)} in size");
        if (!IsWhole)
            return At(number, label, node.Place);

        if (long.TryParse(label, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out var whole))
            return new Value(new AxisValue(label, number), whole, node.Place);
        if (label is [>= '1' and <= '9', '.', '0', '0', '0'] or [>= '1' and <= '9', _, '.', '0', '0', '0'] or [_, _, _, '.', '0', '0', '0'])
            throw Refusal(node, key, "written without a point, which could be a thousands separator");

        return double.IsInteger(number) && Math.Abs(number) <= ExactWholes
            ? At(number, label, node.Place)
            : throw Refusal(node, key, double.IsInteger(number) ? "written in full, and fit in 64 bits" : "a whole number");
    }

    public override object Read(JsonElement stored) => IsWhole ? (object)stored.GetInt64()
        : StoresWord && stored.ValueKind == JsonValueKind.String ? Keyword!.Value.Number : stored.GetDouble();

    public override void Write(Utf8JsonWriter json, object meaning)
    {
        if (IsWhole)
            json.WriteNumberValue((long)meaning);
        else if (meaning is double.PositiveInfinity)
            json.WriteStringValue(Keyword!.Value.Word);
        else
            json.WriteNumberValue((double)meaning);
    }

    /// <summary>The bound that a number breaks, as in "above 0"; null if it breaks none.</summary>
    public string? Broken(double number) =>
        number < Min || (ExcludesMin && number == Min) ? $"{(ExcludesMin ? "above" : "at least")} {Show(Min)}"
        : number > Max || (ExcludesMax && number == Max) ? $"{(ExcludesMax ? "below" : "at most")} {Show(Max)}"
        : null;

    /// <summary>The value of a number known to be acceptable.</summary>
    public Value At(double number, string label, Place place) =>
        new(new AxisValue(label, number), IsWhole ? (object)(long)number : number, place);

    private string Show(double bound) => IsWhole ? bound.ToString("N0", CultureInfo.InvariantCulture) : Numbers.Format(bound);

    private string AdviceOnSpelling(string text)
    {
        if (text.Contains(", ", StringComparison.Ordinal) || text.AsSpan().Count(',') > (IsWhole ? 2 : 1))
            return " Put a list in brackets, as in [1, 2].";
        if (IsWhole)
            return " Write digits alone, as in 10000.";

        var withPoint = text.Replace(',', '.');
        return Numbers.TryParse(withPoint, out _) ? $" Write decimals with a point: {withPoint}." : " Write it as 0.05, 5e-2, 5% or 1/20.";
    }

    private static InputException Refusal(ScalarNode node, string key, string requirement, string advice = "") =>
        node.Place.Error($"{key} is {node.Description}, but must be {requirement}.{advice}");
}
