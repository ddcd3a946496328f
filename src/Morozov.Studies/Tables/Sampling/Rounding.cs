namespace Morozov.Studies.Tables.Sampling;

/// <summary>How coarsely a set of numbers may have been rounded: to so many decimals, or to so many significant digits.</summary>
internal sealed class Rounding
{
    /// <summary>More digits than this are as good as exact.</summary>
    private const int MostDigits = 12;

    private readonly int _lastPlace = int.MaxValue;
    private readonly int _digits = 1;

    // The digits are found from the values and not from their text, so that padding with zeros changes nothing.
    public Rounding(IEnumerable<double> values)
    {
        foreach (var value in values.Where(value => value != 0))
        {
            var (first, digits) = (FirstPlace(value), 1);
            var scaled = Math.Abs(value) / Math.Pow(10, first);
            for (; digits < MostDigits && Math.Abs(scaled - Math.Round(scaled)) > 1e-14 * scaled; digits++)
                scaled *= 10;
            (_digits, _lastPlace) = (Math.Max(_digits, digits), Math.Min(_lastPlace, first + 1 - digits));
        }
    }

    /// <summary>One unit in the last place of a value, which covers truncation as well as rounding.</summary>
    public double UnitOf(double value) =>
        _lastPlace == int.MaxValue ? 0 : Math.Pow(10, value == 0 ? _lastPlace : Math.Max(_lastPlace, FirstPlace(value) + 1 - _digits));

    private static int FirstPlace(double value) => (int)Math.Floor(Math.Log10(Math.Abs(value)));
}
