using System.Globalization;
using System.Text.RegularExpressions;
using Morozov.Numerics.Text;

namespace Morozov.Studies.Tables.Formats;

/// <summary>A number as a cell spells it, before the rest of the file has settled what its marks mean.</summary>
/// <param name="Value">The number, with a lone mark read as the decimal mark.</param>
/// <param name="DecimalMark">The point or comma that was read as the decimal mark, if any.</param>
/// <param name="GroupMark">The point or comma that surely groups thousands, if any.</param>
/// <param name="IsAmbiguous">Whether the lone mark could group thousands too, as in 1,234.</param>
internal readonly partial record struct CellNumber(double Value, char? DecimalMark, char? GroupMark, bool IsAmbiguous)
{
    private const int LongestNumber = 100;

    /// <summary>Squares of anything larger could overflow.</summary>
    private const double LargestNumber = 1e100;

    private static readonly HashSet<string> MissingSpellings = new(
        [
            "", "-", "--", "–", "—", "\uFFFD", "?", "na", "n/a", "nan", "-nan", "null", "none",
            "inf", "+inf", "-inf", "infinity", "-infinity", "∞", "-∞",
        ],
        StringComparer.OrdinalIgnoreCase);

    /// <summary>Whether the cell stands for no finite number, as a spreadsheet's #N/A does.</summary>
    public static bool IsMissing(string cell) => MissingSpellings.Contains(cell) || cell[0] == '#';

    public static bool IsNumber(string cell) => Parse(cell) is not null;

    public static bool IsWord(string cell) =>
        !IsMissing(cell) && (char.IsLetter(cell[0]) || (cell[0] == LostLetters.Mark && !IsNumber(cell.TrimStart(LostLetters.Mark))));

    /// <summary>A computed number to 14 digits, with no decimal mark that could be held against a file's own.</summary>
    public static string Write(double value)
    {
        var parts = value.ToString("E13", CultureInfo.InvariantCulture).Split('E');
        var digits = parts[0].TrimEnd('0');
        var decimals = digits.Length - digits.IndexOf('.', StringComparison.Ordinal) - 1;
        return $"{digits.Replace(".", "", StringComparison.Ordinal)}e{int.Parse(parts[1], CultureInfo.InvariantCulture) - decimals}";
    }

    public static CellNumber? Parse(string cell)
    {
        if (cell.Length > LongestNumber)
            return null;
        if (TryParse(cell, out var plain))
            return Lone(plain, cell, '.');

        // Loggers that print to a fixed width leave blanks behind the sign.
        if (cell is ['+' or '-', ' ', ..])
            return Parse(cell[0] + cell[1..].TrimStart(' '));
        cell = cell.Replace('−', '-').Replace('D', 'E').Replace('d', 'e');
        if (TryParse(cell.Replace(',', '.'), out var value))
            return Lone(value, cell, cell.Contains(',', StringComparison.Ordinal) ? ',' : '.');
        if (Grouped().Match(cell) is not { Success: true } match)
            return null;

        var group = match.Groups["group"].Value;
        char? mark = match.Groups["mark"].Success ? match.Groups["mark"].Value[0] : null;
        return mark != group[0] && TryParse(cell.Replace(group, "", StringComparison.Ordinal).Replace(',', '.'), out value)
            ? new CellNumber(value, mark, group is "." or "," ? group[0] : null, IsAmbiguous: false)
            : null;
    }

    private static CellNumber Lone(double value, string cell, char mark)
    {
        var digits = cell.AsSpan().TrimStart("+-");
        var at = digits.IndexOf(mark);
        var isAmbiguous = at is >= 1 and <= 3 && digits[0] != '0' && digits.Length == at + 4 && !digits.ContainsAny('e', 'E');
        return new CellNumber(value, at < 0 ? null : mark, null, isAmbiguous);
    }

    private static bool TryParse(string text, out double value) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out value) && Math.Abs(value) <= LargestNumber;

    [GeneratedRegex(@"^[+-]?[1-9][0-9]{0,2}(?<group>[.,'’ \u00A0\u2009\u202F\uFFFD])[0-9]{3}(\k<group>[0-9]{3})*((?<mark>[.,])[0-9]+)?$")]
    private static partial Regex Grouped();
}
