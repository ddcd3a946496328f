using System.Globalization;

namespace Morozov.Studies;

/// <summary>Numbers as a study file writes them: 0.05, 5e-2, 5% or 1/20.</summary>
public static class Numbers
{
    /// <summary>Reads a finite number. Spellings of one decimal give the very same double.</summary>
    public static bool TryParse(string text, out double value)
    {
        var span = text.Replace('−', '-').AsSpan().Trim();
        var slash = span.IndexOf('/');
        var parsed = span.EndsWith('%') ? Percentage(span[..^1])
            : slash >= 0 ? Quotient(span[..slash], span[(slash + 1)..])
            : Plain(span);

        // Adding zero turns −0 into 0, which is stored differently.
        value = double.IsFinite(parsed) ? parsed + 0.0 : 0;
        return double.IsFinite(parsed);
    }

    /// <summary>The shortest text that reads back as the same number.</summary>
    internal static string Format(double value) =>
        value.ToString(CultureInfo.InvariantCulture).Replace("E-0", "e-").Replace("E-", "e-").Replace("E+", "e");

    /// <summary>The double nearest to the value's leading decimal digits.</summary>
    internal static double Round(double value, int digits) => Plain(value.ToString($"E{digits - 1}", CultureInfo.InvariantCulture)) + 0.0;

    private static double Plain(ReadOnlySpan<char> text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && double.IsFinite(value)
            ? value
            : double.NaN;

    /// <summary>Shifts the decimal exponent, because 0.7/100 is not the double nearest to 0.007.</summary>
    private static double Percentage(ReadOnlySpan<char> text)
    {
        text = text.Trim();
        var mark = text.IndexOfAny('e', 'E');
        if (mark < 0)
            return Plain($"{text}e-2");

        return short.TryParse(text[(mark + 1)..], NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out var exponent)
            ? Plain($"{text[..mark]}e{exponent - 2}")
            : double.NaN;
    }

    /// <summary>Scales decimals to whole numbers first, so that 0.3/3 is exactly the double of 0.1.</summary>
    private static double Quotient(ReadOnlySpan<char> top, ReadOnlySpan<char> bottom)
    {
        var (numerator, denominator) = (Plain(top), Plain(bottom));
        const double scale = 1e6;
        var (wholeNumerator, wholeDenominator) = (Math.Round(numerator * scale), Math.Round(denominator * scale));
        var isExact = wholeNumerator / scale == numerator && wholeDenominator / scale == denominator
            && Math.Max(Math.Abs(wholeNumerator), Math.Abs(wholeDenominator)) < 1e15;
        return isExact ? wholeNumerator / wholeDenominator : numerator / denominator;
    }
}
