using System.Globalization;
using Morozov.Reports.Text;

namespace Morozov.Reports.Drawing;

internal sealed record Tick(double Value, string Label);

/// <summary>Round values along a scale, and their labels.</summary>
internal static class Ticks
{
    private const double Slack = 1e-9;

    private static readonly int[] RoundFactors = [1, 2, 5, 10];

    /// <summary>The least of 1, 2 and 5 times a power of ten that cuts the span into at most so many parts.</summary>
    public static double Step(double span, int parts)
    {
        var power = Math.Pow(10, Math.Floor(Math.Log10(span / parts)));
        return power * RoundFactors.First(factor => factor * power * parts >= span * (1 - Slack));
    }

    public static List<Tick> Linear(double low, double high, int parts) => Multiples(low, high, Step(high - low, parts));

    public static List<Tick> Multiples(double low, double high, double step)
    {
        var size = Math.Max(Math.Abs(low), Math.Abs(high));
        var decimals = Math.Max(0, -(int)Math.Floor(Math.Log10(step) + Slack));
        var digits = Math.Clamp((int)Math.Floor(Math.Log10(size / step)) + 2, 2, 15);
        var ticks = new List<Tick>();
        for (var index = (long)Math.Ceiling((low / step) - Slack); index <= (high / step) + Slack; index++)
        {
            var value = index * step;
            var text = size is >= 1e-3 and < 1e6 ? NumberText.Fixed(value, decimals) : Short(value, digits);
            ticks.Add(new Tick(value, index == 0 ? "0" : RichText.Typeset(text)));
        }

        return ticks;
    }

    /// <summary>Powers of ten, or finer values where the scale holds fewer than three of them.</summary>
    public static List<Tick> Logarithmic(double low, double high, int most)
    {
        var (first, last) = ((int)Math.Ceiling(Math.Log10(low) - Slack), (int)Math.Floor(Math.Log10(high) + Slack));
        if (last - first >= 2)
        {
            var stride = ((last - first) / most) + 1;
            var exponents = Enumerable.Range(first, last - first + 1).Where(exponent => exponent % stride == 0);
            return [.. exponents.Select(exponent => new Tick(Math.Pow(10, exponent), RichText.Typeset($"1e{exponent}")))];
        }

        var values = WithinDecades(low, high, [1, 2, 5]);
        if (values.Count < 3)
            return Linear(low, high, 5);

        var isPlain = low >= 1e-4 && high < 1e5;
        string Text(double value) => isPlain ? value.ToString("0.####", CultureInfo.InvariantCulture) : Short(value, 2);
        return [.. values.Select(value => new Tick(value, RichText.Typeset(Text(value))))];
    }

    /// <summary>The given multiples of every power of ten, between two bounds.</summary>
    public static List<double> WithinDecades(double low, double high, int[] factors)
    {
        var first = (int)Math.Floor(Math.Log10(low));
        var values = Enumerable.Range(first, (int)Math.Ceiling(Math.Log10(high)) - first + 1)
            .SelectMany(exponent => factors.Select(factor => factor * Math.Pow(10, exponent)));
        return [.. values.Where(value => value >= low * (1 - Slack) && value <= high * (1 + Slack))];
    }

    private static string Short(double value, int digits) =>
        value.ToString($"0.{new string('#', digits - 1)}e0", CultureInfo.InvariantCulture);
}
