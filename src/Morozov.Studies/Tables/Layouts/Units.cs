using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using System.Text.RegularExpressions;
using Morozov.Numerics.Text;

namespace Morozov.Studies.Tables.Layouts;

/// <summary>The units that headers state. Factors are decimal, so that 10.5 cm is the very number that 0.105 m is.</summary>
internal static class Units
{
    private static readonly Dictionary<string, decimal> Prefixes = new()
    {
        [""] = 1,
        ["M"] = 1e6m,
        ["k"] = 1e3m,
        ["h"] = 1e2m,
        ["c"] = 1e-2m,
        ["m"] = 1e-3m,
        ["µ"] = 1e-6m,
        ["μ"] = 1e-6m,
        ["u"] = 1e-6m,
        ["n"] = 1e-9m,
        ["p"] = 1e-12m,
    };

    private static readonly Dictionary<string, decimal> Lengths = Spelt(
        (1e3m, "km"), (1, "m metre metres meter meters"), (0.1m, "dm"), (1e-2m, "cm centimetres centimeters"),
        (1e-3m, "mm millimetres millimeters"), (1e-6m, "um µm μm micron microns"), (1e-9m, "nm"), (0.0254m, "in inch inches ″ \""),
        (0.3048m, "ft feet"));

    private static readonly Dictionary<string, decimal> Times = Spelt(
        (86_400, "d day days"), (3600, "h hr hrs hour hours"), (60, "min mins minute minutes"), (1, "s sec secs second seconds"),
        (1e-3m, "ms msec millis millisecond milliseconds"), (1e-6m, "us µs μs usec micros microseconds"), (1e-9m, "ns"));

    private static readonly string[] Quantities = ["K", "V", "A", "Pa", "bar", "W", "T", "N", "Hz"];

    /// <summary>A lost sign is ° before C or F, and µ before any other unit. Before K it could be either, and stays lost.</summary>
    [return: NotNullIfNotNull(nameof(unit))]
    public static string? WithLostSigns(string? unit) => unit switch
    {
        [LostLetters.Mark, ..] when unit.TrimStart(LostLetters.Mark, ' ') is ("C" or "F" or "c" or "f") and var scale => $"°{scale}",
        [LostLetters.Mark, not 'K', ..] when IsKnown($"µ{unit[1..]}") => $"µ{unit[1..]}",
        _ => unit,
    };

    public static decimal? Metres(string unit) => Lengths.TryGetValue(unit.TrimEnd('.'), out var size) ? size : null;

    public static decimal? Seconds(string unit) => Times.TryGetValue(unit.TrimEnd('.'), out var size) ? size : null;

    public static bool IsTemperature(string unit) => Degree.Of(unit) is not null;

    public static bool IsPercent(string? unit) => unit is "pct" or "percent" || unit?.Contains('%', StringComparison.Ordinal) == true;

    public static bool IsKnown(string unit) => Metres(unit) is not null || Seconds(unit) is not null || IsOfReading(unit);

    /// <summary>Whether it is a known unit of something other than a place or a time.</summary>
    public static bool IsOfReading(string unit) => IsPercent(unit) || Splits(unit).Any(split => Quantities.Contains(split.Base));

    /// <summary>Whether a unit is a multiple of a plainer one, as mK is.</summary>
    public static bool HasPrefix(string unit) => Splits(unit).Any(split => split.Factor != 1 && Quantities.Contains(split.Base))
        || Metres(unit) is not (null or 1);

    /// <summary>How many of the second unit make a difference of one in the first; null if they measure different things.</summary>
    public static double? Ratio(string unit, string target) =>
        (from one in Splits(unit) from other in Splits(target) where one.Base == other.Base select (double?)(one.Factor / other.Factor))
        .FirstOrDefault();

    /// <summary>(value − origin) × factor ÷ divisor, in decimal digits wherever those can hold the value.</summary>
    public static double Convert(double value, decimal factor, decimal divisor = 1, decimal origin = 0) =>
        Exactly(value) is { } exact && Math.Abs(exact - origin) < 1e20m
            ? double.Parse($"{(exact - origin) * factor / divisor}", CultureInfo.InvariantCulture)
            : (value - (double)origin) * (double)factor / (double)divisor;

    /// <summary>The decimal that a number was written as.</summary>
    public static decimal? Exactly(double value) => Math.Abs(value) is 0 or (> 1e-9 and < 1e20)
        ? decimal.Parse($"{value:R}", NumberStyles.Float, CultureInfo.InvariantCulture)
        : null;

    private static IEnumerable<(decimal Factor, string Base)> Splits(string unit) => unit.Replace(" ", "", StringComparison.Ordinal) switch
    {
        var text when Degree.Of(text) is { } degree => [(degree.Size / degree.Per, "K")],

        // Headers lose their case, and nobody measures in megakelvin.
        var text when text.ToUpperInvariant() is "V" or "MV" or "UK" or "UV" =>
            [(Prefixes[text[..^1].ToLowerInvariant()], text[^1..].ToUpperInvariant())],
        var text => Prefixes.Where(prefix => text.Length > prefix.Key.Length && text.StartsWith(prefix.Key, StringComparison.Ordinal))
            .Select(prefix => (prefix.Value, text[prefix.Key.Length..] is var rest && rest == "°C" ? "K" : rest)),
    };

    private static Dictionary<string, decimal> Spelt(params (decimal Size, string Names)[] units) =>
        units.SelectMany(unit => unit.Names.Split(' '), (unit, name) => (unit.Size, Name: name))
            .DistinctBy(unit => unit.Name, StringComparer.OrdinalIgnoreCase)
            .ToDictionary(unit => unit.Name, unit => unit.Size, StringComparer.OrdinalIgnoreCase);
}

/// <summary>A unit of temperature, in which a reading v is (v − Zero) × Size ÷ Per kelvin.</summary>
internal sealed partial record Degree(string Symbol, decimal Zero, decimal Size = 1, decimal Per = 1)
{
    public static Degree Kelvin { get; } = new("K", 0);

    public static Degree Celsius { get; } = new("°C", -273.15m);

    public static Degree Fahrenheit { get; } = new("°F", -459.67m, 5, 9);

    public static Degree Of(TemperatureScale scale) => scale == TemperatureScale.Kelvin ? Kelvin : Celsius;

    public static Degree? Of(string? unit) => Spelling().Match(unit ?? "").Groups["scale"].Value.ToUpperInvariant() switch
    {
        ['C' or '℃', ..] => Celsius,
        ['F' or '℉', ..] => Fahrenheit,
        ['K', ..] => Kelvin,
        "MK" => new("mK", 0, 1e-3m),
        _ => null,
    };

    /// <param name="target">Kelvin or Celsius.</param>
    public double Convert(double value, Degree target) => Units.Convert(value, Size, Per, Zero - (target.Zero * Per / Size));

    /// <summary>A program that cannot print ° writes any small sign, or a word.</summary>
    [GeneratedRegex(
        @"^(Â?[°º˚*'?\uFFFD]{1,2}|(?-i:o(?=[CF]))|deg(rees?)?|grad)?[ ._]*(?<scale>[CFK℃℉]|mK|celsius|centigrade|fahrenheit|kelvin)$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Spelling();
}
