using Morozov.Studies.Tables.Formats;

namespace Morozov.Studies.Tables.Layouts;

/// <summary>The numbers and words that a logger writes for no reading.</summary>
internal sealed class MissingCodes
{
    /// <summary>An undeclared code is one if it lies this many times the range of the other readings outside them.</summary>
    private const double Far = 3;

    /// <summary>Instruments write an overload as 9.9e37, or as the largest number that they have.</summary>
    private const double Overload = 1e30;

    private static readonly HashSet<double> Usual =
    [
        -99.9, -99.99, -127, -999, -999.25, -999.9, -999.99, -999.999, -7999, -9999, -9999.9, -9999.99, -32767, -32768, -99999, -999999,
        999, 999.9, 999.99, 9999, 9999.9, 9999.99, 32767, 65535, 99999, 999999,
    ];

    /// <summary>
    /// Plausible readings, which only their neighbours in time give away: a DS18B20 that was reset, in °C and °F; one that is lost, in °F;
    /// and the ends of the ranges of converters and registers.
    /// </summary>
    private static readonly HashSet<double> OfProbes =
        [85, 185, -196.6, 0, -242.02, -273.15, 327.67, -327.68, 655.35, 988.79, 1023.75, 2047.75, 3276.7, -3276.8, 6553.5];

    private readonly Sheet _sheet;
    private readonly HashSet<string> _words;
    private readonly HashSet<double> _numbers;

    public MissingCodes(Sheet sheet)
    {
        _sheet = sheet;
        _words = new(sheet.Options.Missing?.Split(',', StringSplitOptions.TrimEntries) ?? [], StringComparer.OrdinalIgnoreCase);
        _numbers = [.. _words.Select(word => CellNumber.Parse(word)?.Value).OfType<double>()];
    }

    public static bool IsOfProbe(double value) => OfProbes.Contains(value) || Usual.Contains(value);

    public bool IsDeclared(string cell) =>
        _words.Count > 0 && (_words.Contains(cell) || (CellNumber.Parse(cell) is { } number && _numbers.Contains(number.Value)));

    /// <summary>Replaces by NaN the usual codes that no reading comes near.</summary>
    public void DropUndeclared(IReadOnlyList<double[]> columns)
    {
        static bool IsCode(double value) => Math.Abs(value) >= Overload || Usual.Contains(value);
        var all = columns.SelectMany(column => column).Where(value => !double.IsNaN(value));
        var codes = all.Where(IsCode).ToHashSet();
        if (codes.Count == 0 || all.Where(value => !IsCode(value)).ToList() is not [_, ..] others)
            return;

        // Readings near 1000 hPa or 1000 K may well touch 999, however little they vary.
        var (low, high) = (others.Min(), others.Max());
        var margin = Math.Max(Far * (high - low), Math.Max(Math.Abs(low), Math.Abs(high)));
        codes.RemoveWhere(code => code >= low - margin && code <= high + margin && !(code <= -999 && low >= 0));
        if (codes.Count == 0)
            return;

        var count = all.Count(codes.Contains);
        foreach (var column in columns)
        {
            for (var i = 0; i < column.Length; i++)
                column[i] = codes.Contains(column[i]) ? double.NaN : column[i];
        }

        var listed = string.Join(", ", codes.Order().Take(5).Select(code => FormattableString.Invariant($"{code}")));
        _sheet.Notice(
            $"{listed} is taken as a code for no reading, as it is far from all others; skipped {count}. "
            + $"{_sheet.Key("missing")} declares such a code.");
    }
}
