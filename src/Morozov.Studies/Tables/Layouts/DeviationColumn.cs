using Morozov.Numerics;
using Morozov.Numerics.Text;

namespace Morozov.Studies.Tables.Layouts;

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
