using Morozov.Numerics;
using Morozov.Studies;

namespace Morozov.Reports.Fields;

/// <summary>The ends of a colour scale, by which pictures of several frames or times can be compared.</summary>
public sealed record ValueRange(double Low, double High)
{
    /// <summary>Reads "300,400".</summary>
    /// <param name="name">The flag, for the message.</param>
    public static ValueRange Parse(string text, string name) =>
        text.Split(',') is [var first, var second] && Numbers.TryParse(first, out var low) && Numbers.TryParse(second, out var high)
            && low < high && double.IsFinite(high - low)
            ? new ValueRange(low, high)
            : throw new InputException($"{name} is '{text}'. Give the least and then the greatest u of the colours, such as 300,400.");

    /// <summary>Null if no value is finite.</summary>
    public static ValueRange? Of(IEnumerable<double> values) =>
        values.Where(double.IsFinite) is var finite && finite.Any() ? new ValueRange(finite.Min(), finite.Max()) : null;
}
