namespace Morozov.Reports.Text;

/// <summary>Where the figures of one probe end: at the second digit of its band.</summary>
/// <param name="Size">The greatest of its magnitudes that stand in the table.</param>
/// <param name="Band">Two deviations; null if it has none.</param>
internal readonly record struct Rounding(double Size, double? Band)
{
    /// <summary>A band of 0 says nothing of the digits, and one that is only rounding would ask for them all.</summary>
    private const int DigitsWithoutBand = 5, MostDigits = 8;

    /// <summary>The power of ten of the first digit.</summary>
    public int Order => OrderOf(Math.Max(Size, Band ?? 0));

    /// <summary>The power of ten of the last digit.</summary>
    public int Place
    {
        get
        {
            if (Band is not (> 0 and var band))
                return Order + 1 - DigitsWithoutBand;

            // A quantity that its band swamps keeps its first digit, so as not to read as 0.
            var second = OrderOf(band / 0.995) - 1;
            var first = Size > 0 && OrderOf(Size) >= second - 2 ? OrderOf(Size) : second;
            return Math.Max(Math.Min(second, first), Order + 1 - MostDigits);
        }
    }

    public static Rounding Of(IEnumerable<double?> values, double? band) => new(values.Max(value => Math.Abs(value ?? 0)), band);

    private static int OrderOf(double size) => size > 0 ? (int)Math.Floor(Math.Log10(size)) : 0;
}

/// <summary>Values rounded to their bands, in one notation for a whole table: plain, or with a power of ten if any row needs one.</summary>
internal sealed class BandedNumbers(IEnumerable<Rounding> rows)
{
    public const string Heading = "± 2 sd";

    /// <summary>In place of a number to find whose band is infinite, since its value is only where the search stopped.</summary>
    public const string Untold = "cannot tell";

    private readonly bool _hasPowers = rows.Any(row => row.Order is < -4 or > 6);

    public string Value(double value, Rounding rounding)
    {
        var (power, step) = (_hasPowers ? rounding.Order : 0, Math.Pow(10, rounding.Place));

        // Adding 0 drops the sign of a negative zero.
        var rounded = (Math.Round(value / step, MidpointRounding.AwayFromZero) * Math.Pow(10, rounding.Place - power)) + 0.0;
        return NumberText.Fixed(rounded, Math.Max(0, power - rounding.Place)) + (_hasPowers ? $"e{power}" : "");
    }

    /// <summary>A value with no band says so, lest it pass for exact.</summary>
    public string Band(Rounding rounding, bool isUntold) =>
        isUntold ? "± ∞" : rounding.Band is { } band ? $"± {Value(band, rounding)}" : "no band";
}
