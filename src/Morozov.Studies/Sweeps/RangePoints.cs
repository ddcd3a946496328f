using System.Globalization;

namespace Morozov.Studies.Sweeps;

/// <summary>Makes computed points look like typed ones, so that a range and a list share their scenarios.</summary>
internal static class RangePoints
{
    private const int MaxDenominator = 10_000;

    /// <summary>The short decimal or simple fraction that a computed number misses only by rounding, if there is one.</summary>
    /// <param name="scale">The size of the operands, which bounds the rounding error.</param>
    public static double Snap(double number, double scale)
    {
        var tolerance = 2e-14 * scale;
        if (Math.Abs(number) <= tolerance)
            return 0;

        var shortDecimal = Numbers.Round(number, 11);
        if (Math.Abs(shortDecimal - number) <= tolerance)
            return shortDecimal;

        return AsFraction(number, tolerance) is var (numerator, denominator) ? numerator / denominator : Numbers.Round(number, 14);
    }

    /// <summary>The significant digits that labels need for distinct numbers to look distinct.</summary>
    public static int DigitsToTellApart(double[] numbers)
    {
        var sorted = (double[])numbers.Clone();
        Array.Sort(sorted);
        var closest = 1.0;
        for (var i = 1; i < sorted.Length; i++)
        {
            if (sorted[i] != sorted[i - 1])
                closest = Math.Min(closest, (sorted[i] - sorted[i - 1]) / Math.Max(Math.Abs(sorted[i]), Math.Abs(sorted[i - 1])));
        }

        return Math.Clamp((int)Math.Ceiling(-Math.Log10(closest)) + 2, 5, 17);
    }

    /// <summary>A label in the style of another: a percentage, a fraction or a decimal.</summary>
    public static string Label(double number, int digits, string like)
    {
        if (like.EndsWith('%'))
            return Decimal(number * 100, Math.Min(digits, 15)) + "%";

        return like.Contains('/') && AsFraction(number, tolerance: 0) is (var numerator, > 1 and <= 1000 and var denominator)
            ? string.Create(CultureInfo.InvariantCulture, $"{numerator}/{denominator}")
            : Decimal(number, digits);
    }

    private static string Decimal(double number, int digits) => Numbers.Format(digits < 17 ? Numbers.Round(number, digits) : number);

    /// <summary>The first convergent of the number's continued fraction that is within the tolerance.</summary>
    private static (double Numerator, double Denominator)? AsFraction(double number, double tolerance)
    {
        var (numerator, denominator) = (1.0, 0.0);
        var (earlierNumerator, earlierDenominator) = (0.0, 1.0);
        var rest = number;
        while (true)
        {
            var term = Math.Floor(rest);
            (numerator, earlierNumerator) = ((term * numerator) + earlierNumerator, numerator);
            (denominator, earlierDenominator) = ((term * denominator) + earlierDenominator, denominator);
            if (denominator is not <= MaxDenominator)
                return null;
            if (Math.Abs((numerator / denominator) - number) <= tolerance)
                return (numerator, denominator);

            rest = 1 / (rest - term);
        }
    }
}
