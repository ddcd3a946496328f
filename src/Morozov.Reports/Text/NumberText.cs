using System.Globalization;

namespace Morozov.Reports.Text;

/// <summary>Numbers as text, whatever the culture.</summary>
internal static class NumberText
{
    /// <summary>The shortest text that reads back as the same number.</summary>
    public static string Exact(double value) => value.ToString("R", CultureInfo.InvariantCulture);

    /// <summary>Six digits at most, and no trailing zeros.</summary>
    public static string Short(double value) => value.ToString("g6", CultureInfo.InvariantCulture);

    public static string Whole(long value) => value.ToString("N0", CultureInfo.InvariantCulture);

    public static string Count(long value, string noun) => $"{Whole(value)} {noun}{(value == 1 ? "" : "s")}";

    /// <summary>A share to the nearest per cent.</summary>
    public static string Percent(double share) => $"{Fixed(100 * share, 0)}%";

    public static string Fixed(double value, int decimals) => value.ToString($"F{decimals}", CultureInfo.InvariantCulture);

    /// <summary>Significant digits, trailing zeros included: 0.0420 or 4.20e-5.</summary>
    public static string Rounded(double value, int digits = 3)
    {
        if (value == 0 || !double.IsFinite(value))
            return Exact(value);

        var scientific = Scientific(value, digits);
        var exponent = int.Parse(scientific.AsSpan(scientific.IndexOf('e') + 1), CultureInfo.InvariantCulture);
        return exponent is < -3 or > 4 ? scientific : Fixed(value, Math.Max(0, digits - 1 - exponent));
    }

    public static string Scientific(double value, int digits) =>
        value.ToString($"0.{new string('0', digits - 1)}e0", CultureInfo.InvariantCulture);

    /// <summary>One notation for a whole column, so that decimal points line up: the least value keeps three digits.</summary>
    public static Func<double, string> ForColumn(IEnumerable<double> values)
    {
        var sizes = values.Select(Math.Abs).Where(size => size > 0 && double.IsFinite(size)).DefaultIfEmpty(1).ToList();
        var (least, greatest) = (sizes.Min(), sizes.Max());
        if (least < 1e-3 || greatest >= 1e5 || greatest > 1e3 * least)
            return value => value == 0 ? "0" : Scientific(value, 3);

        var decimals = Math.Max(least < 1 ? 4 : 1, 2 - (int)Math.Floor(Math.Log10(least)));
        return value => Fixed(value, decimals);
    }

    /// <summary>For values that may differ little beside their size, as in kelvin: enough digits for two of the resolution.</summary>
    /// <param name="resolution">The least difference that matters, such as a deviation; null or 0 if none is known.</param>
    public static Func<double, string> ForReadings(IEnumerable<double> values, double? resolution)
    {
        const int Fewest = 3, Usual = 5, Most = 9;
        var size = values.Select(Math.Abs).Append(resolution ?? 0).Max();
        if (size == 0)
            return _ => "0";

        var order = (int)Math.Floor(Math.Log10(size));
        var digits = resolution > 0 ? Math.Clamp(2 + order - (int)Math.Floor(Math.Log10(resolution.Value)), Fewest, Most) : Usual;
        var decimals = Math.Max(0, digits - 1 - order);
        return order is < -4 or > 7
            ? value => value == 0 ? "0" : Scientific(value, digits)
            : value => Fixed(Math.Round(value, decimals) + 0.0, decimals);
    }
}
