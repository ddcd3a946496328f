using System.Text.Json;
using System.Text.RegularExpressions;
using Morozov.Numerics;
using Morozov.Studies.Settings;
using Morozov.Studies.Tables.Formats;
using Morozov.Studies.Tables.Layouts;

namespace Morozov.Studies.Tables;

/// <summary>A property against u. A scenario holds its rows, whether they were in the study or in a file.</summary>
internal sealed partial record PropertyTable(IReadOnlyList<(double U, double Value)> Rows)
{
    public string Text => $"[{string.Join(", ", Rows.Select(row => $"[{Numbers.Format(row.U)}, {Numbers.Format(row.Value)}]"))}]";

    /// <summary>Whether a meaning is a table's <see cref="Text"/>, and not a formula.</summary>
    public static bool IsTable(string meaning) => meaning.StartsWith('[');

    public static PropertyTable Parse(string text) =>
        new([.. JsonElement.Parse(text).EnumerateArray().Select(row => (row[0].GetDouble(), row[1].GetDouble()))]);

    /// <param name="range">The values that the property may take.</param>
    /// <param name="fault">Makes the error of a row, or of the whole table for −1.</param>
    public static PropertyTable Checked(
        IReadOnlyList<(double U, double Value)> rows, string key, NumberKind range, Func<int, string, InputException> fault)
    {
        if (rows.Count is < 2 or > StudyLimits.TableRows)
            throw fault(-1, $"The table of {key} has {Wording.Count(rows.Count, "row")}, but takes from 2 to {StudyLimits.TableRows:N0}.");
        foreach (var (index, (u, value)) in rows.Index())
        {
            var (at, before) = (Numbers.Format(u), index > 0 ? rows[index - 1].U : double.NegativeInfinity);
            if (u == before)
                throw fault(index, $"The table of {key} repeats u = {at}. Keep one of its rows, or for a jump move one a little.");
            if (u < before)
                throw fault(index, $"The table of {key} is not sorted: u = {at} follows {Numbers.Format(before)}. Sort it by rising u.");
            if (range.Broken(value) is { } bound)
                throw fault(index, $"The table of {key} has {Numbers.Format(value)} at u = {at}, but its values must be {bound}.");
        }

        return new PropertyTable(rows);
    }

    /// <param name="scale">The unit of u, if the study states one.</param>
    public static PropertyTable Read(InputFile file, string key, NumberKind range, TemperatureScale? scale)
    {
        var sheet = new Sheet(file, new ReadingOptions { Section = null }, new(
            cells => cells.Count > 1 && !cells.Any(RowShape.IsDatum), (_, width) => width == 2 ? ["u", "value"] : null));
        if (sheet.Names.Length != 2)
            throw sheet.HeaderFault($"the table of {key} needs two columns, u and the value. {sheet.Listing}; keep those two.");
        var degree = Degree.Of(sheet.Names[0].Unit);
        if (degree is not null && scale is null)
            throw sheet.HeaderFault(
                $"the table is in {degree.Symbol}, but the study names no unit of u. Add temperature: kelvin or celsius.");
        if (sheet.Names[1].Unit is { } unit && OtherThanSi().IsMatch(unit))
            throw sheet.HeaderFault($"the values are in {Sheet.Quote(unit)}, but {key} is in SI units, with W or J and m. Convert them.");

        RowFilter.Apply(sheet, [0, 1], [0, 1]);
        var numbers = new NumberColumns(sheet, [0, 1], []);
        return Checked(
            [.. numbers[0].Select(u => degree?.Convert(u, Degree.Of(scale!.Value)) ?? u).Zip(numbers[1])], key, range,
            (row, problem) => row < 0 ? sheet.HeaderFault(problem) : sheet.Fault(problem, sheet.Rows[row]));
    }

    public PropertyTable Times(double factor) => new([.. Rows.Select(row => (row.U, factor * row.Value))]);

    [GeneratedRegex("^[kmM][WJ]|[cm]m|kg|cal|(?i:btu)")]
    private static partial Regex OtherThanSi();
}
