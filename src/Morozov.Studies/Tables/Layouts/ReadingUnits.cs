using Morozov.Numerics;
using Morozov.Numerics.Text;
using Morozov.Studies.Tables.Formats;

namespace Morozov.Studies.Tables.Layouts;

/// <summary>What a column of a logger's table is to the study.</summary>
internal enum ColumnRole
{
    Sensor,

    /// <summary>An ambient or a boundary value, in the unit of u.</summary>
    Condition,

    Flow,
}

/// <summary>Brings readings that are temperatures to the study's unit.</summary>
internal sealed class ReadingUnits
{
    private const string NameTheUnit = "Set temperature to kelvin or celsius, whichever the study's own temperatures are in";

    private readonly Degree?[] _stated;
    private readonly Degree? _target;

    /// <summary>A unit that the file states outside the header is added to the sheet's name for the column.</summary>
    public ReadingUnits(Sheet sheet, NumberColumns numbers, int[] columns, ColumnRole role)
    {
        var ofUnits = sheet.Free.Where(column => Vocabulary.Unit.Contains(sheet.Names[column].Key.TrimEnd([.. "0123456789"]))).ToHashSet();
        var ofTitle = sheet.Table.StatedUnits.FirstOrDefault(Units.IsTemperature);
        foreach (var column in columns.Where(column => role != ColumnRole.Flow && !Units.IsKnown(sheet.Names[column].Unit ?? "")))
        {
            // A column of units follows its readings, or stands anywhere if it is the only one.
            int? beside = ofUnits.Contains(column + 1) ? column + 1 : columns.Length == 1 && ofUnits.Count == 1 ? ofUnits.First() : null;
            var unit = beside is { } at ? FromUnitColumn(sheet, numbers, column, at) : sheet.Names[column].Unit is null ? ofTitle : null;
            sheet.Names[column] = unit is null ? sheet.Names[column] : new ColumnName(sheet.Names[column].Text, unit);
        }

        var degrees = role == ColumnRole.Flow ? new Degree?[sheet.Names.Length] : Degrees(sheet.Names);
        _stated = Array.ConvertAll(columns, column => degrees[column]);

        // A condition must be in the unit of the sensors, which may be any of the other columns.
        var related = columns.Concat(sheet.Free
            .Where(column => role == ColumnRole.Condition && !Vocabulary.Deviation.Contains(sheet.Names[column].Stem)));
        List<(ColumnName Name, Degree Degree)> temperatures =
            [.. related.Where(column => degrees[column] is not null).Select(column => (sheet.Names[column], degrees[column]!))];
        CheckAlike(sheet, columns);
        if (temperatures.Count == 0)
            return;

        _target = sheet.Options.Temperature is { } scale ? Degree.Of(scale) : Unnamed(sheet, temperatures);
        sheet.Scale = _target == Degree.Kelvin ? TemperatureScale.Kelvin : _target == Degree.Celsius ? TemperatureScale.Celsius : null;
        if (temperatures.Find(column => column.Degree != _target) is ({ } other, { } unlike)
            && Array.IndexOf(_stated, null) is >= 0 and var bare)
        {
            throw sheet.HeaderFault(
                $"the column {other} is in {unlike.Symbol}, which is converted to {_target.Symbol}, but {sheet.Names[columns[bare]]} "
                + "states no unit of temperature. Add its unit to its name.");
        }

        if (_stated.OfType<Degree>().Where(degree => degree != _target).Select(degree => degree.Symbol).Distinct().ToList() is [_, ..] from)
            sheet.Notice($"temperatures in {Wording.AllOf(from)} are converted to {_target.Symbol}, the unit of the study and its noise.");
    }

    /// <param name="columnOf">The index of a reading's column among those that were given.</param>
    public List<Reading> Convert(List<Reading> readings, Func<Reading, int> columnOf) =>
        Array.TrueForAll(_stated, degree => degree is null || degree == _target) ? readings : readings.ConvertAll(reading =>
            _stated[columnOf(reading)] is { } degree && degree != _target
                ? reading with
                {
                    Value = degree.Convert(reading.Value, _target!),
                    Deviation = Units.Convert(reading.Deviation, degree.Size, degree.Per),
                }
                : reading);

    /// <summary>
    /// Where the study names no unit, it takes the file's. Degrees Fahrenheit do not suit its coefficients, so they become Celsius.
    /// </summary>
    private static Degree Unnamed(Sheet sheet, List<(ColumnName Name, Degree Degree)> columns)
    {
        var (name, degree) = columns[0];
        if (columns.Find(column => column.Degree != degree) is ({ } other, { } unlike))
        {
            throw sheet.HeaderFault(
                $"the column {name} is in {degree.Symbol}, but {other} is in {unlike.Symbol}. {NameTheUnit}, or give all one unit.");
        }

        return degree != Degree.Fahrenheit ? degree
            : sheet.Options.OwnTemperature is not { } key ? Degree.Celsius
            : throw sheet.HeaderFault($"the column {name} is in °F, but the unit of {key} is not known. {NameTheUnit}.");
    }

    /// <summary>A bare letter is no unit where it tells columns apart, as in Temp_F beside Temp_E or Temp_R.</summary>
    private static Degree?[] Degrees(ColumnName[] names)
    {
        static string Trimmed(ColumnName name) => name.Text.TrimEnd(')', ']');
        var lettered = names.Select(Trimmed).Where(text => text is [.., var last] && char.IsLetter(last) && !Units.IsTemperature($"{last}"))
            .Select(text => text[..^1]).ToHashSet();
        return Array.ConvertAll(names, name =>
            name.Unit is [var letter] && Trimmed(name) is [.. var stem, var last] && last == letter && lettered.Contains(stem)
                ? null
                : Degree.Of(name.Unit));
    }

    private static string? FromUnitColumn(Sheet sheet, NumberColumns numbers, int column, int at)
    {
        var units = sheet.Rows.Where((row, rank) => !double.IsNaN(numbers[column][rank]) && !CellNumber.IsMissing(sheet.Table[row, at]))
            .Select(row => (Row: row, Text: sheet.Table[row, at]))
            .DistinctBy(unit => Degree.Of(unit.Text)).ToList();
        return units is [var first, var second, ..]
            ? throw sheet.Fault($"the unit changes from {Sheet.Quote(first.Text)} to {Sheet.Quote(second.Text)}. Keep to one.", second.Row)
            : units.Select(unit => unit.Text).FirstOrDefault(Units.IsTemperature);
    }

    /// <summary>Sensors in °C or V beside sensors in mV cannot be one field.</summary>
    private static void CheckAlike(Sheet sheet, int[] columns)
    {
        var stated = columns.Select(column => sheet.Names[column]).Where(name => Units.IsOfReading(name.Unit ?? "")).ToList();
        bool Differs(string unit, string first) =>
            Units.Ratio(unit, first) != 1 && !(Units.IsTemperature(unit) && Units.IsTemperature(first));
        if (stated.Find(name => Differs(name.Unit!, stated[0].Unit!)) is { } other)
        {
            throw sheet.HeaderFault(
                $"the column {stated[0]} is in {Sheet.Quote(stated[0].Unit!)}, but {other} is in {Sheet.Quote(other.Unit!)}. "
                + "Give all sensors one unit.");
        }
    }
}

/// <summary>A column of standard deviations, in the unit of the readings.</summary>
/// <param name="Fault">Why they cannot be used, which matters only to a study that states its noise in no other way.</param>
/// <param name="IsConverted">Whether they were written in another unit, or as percentages.</param>
internal sealed record DeviationColumn(double[] Values, InputException? Fault, bool IsConverted = false)
{
    public static DeviationColumn Read(Sheet sheet, NumberColumns numbers, int column, int value)
    {
        var (name, reading, written) = (sheet.Names[column], sheet.Names[value], numbers[column]);
        var unit = name.Unit ?? (name.Text.Contains('%', StringComparison.Ordinal) ? "%" : null);
        if ((Units.IsPercent(unit) || numbers.IsInPercent(column)) && !Units.IsPercent(reading.Unit))
        {
            if (numbers.IsInPercent(value))
                return new(Array.ConvertAll(written, percent => Units.Convert(percent, 1, 100)), null, IsConverted: true);
            sheet.Notice($"the deviations in the column {name} are percentages of each reading.");
            return new([.. written.Zip(numbers[value], (percent, size) => percent * Math.Abs(size) / 100)], null, IsConverted: true);
        }

        if (LostLetters.AreIn(unit) && (unit != reading.Unit || unit!.EndsWith('K')))
            return new(written, sheet.HeaderFault($"the deviations are in {Sheet.Quote(unit!)}, which could be more than one unit."));
        if (unit is null || !Units.IsKnown(unit) && (reading.Unit is null || Units.Ratio(unit, reading.Unit) is null))
            return new(written, null);
        switch (reading.Unit is null ? Units.HasPrefix(unit) ? null : 1 : Units.Ratio(unit, reading.Unit))
        {
            case 1:
                return new(written, null);
            case { } ratio:
                sheet.Notice($"the deviations are converted from {Sheet.Quote(unit)} to {Sheet.Quote(reading.Unit!)}.");
                return new(Array.ConvertAll(written, deviation => Units.Convert(deviation, (decimal)ratio)), null, IsConverted: true);
            default:
                var fault = sheet.HeaderFault(
                    $"the deviations are in {Sheet.Quote(unit)}, which cannot be converted to the unit of the column {reading}. "
                    + $"State both units in the header, as in T (K) and sigma (mK), or set {sheet.Key("sigma")}.");
                return new(written, fault);
        }
    }
}
