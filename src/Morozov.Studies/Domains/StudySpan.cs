using Morozov.Studies.Formulations;
using Morozov.Studies.Posing;
using Morozov.Studies.Scenarios;
using Morozov.Studies.Settings;
using Morozov.Studies.Tables;

namespace Morozov.Studies.Domains;

/// <summary>The times from 0 to time.end, to which a record may be cut.</summary>
internal static class StudySpan
{
    public static bool Holds(double time, double end) => Math.Abs((time / end) - 0.5) <= 0.5 + FieldReader.TimeSlack;

    /// <summary>Whether readings at other times are skipped, and not refused.</summary>
    public static bool Cuts(Scenario scenario) => scenario.Time is not null && Formulation.Of(scenario).TakesRawReadings;

    /// <summary>The readings of a record that lie within it, and a notice if others do not.</summary>
    /// <param name="record">Ordered by time.</param>
    public static (IReadOnlyList<SensorReading> Readings, string[] Notices) Cut(
        IReadOnlyList<SensorReading> record, double end, string file)
    {
        var kept = record.Where(reading => Holds(reading.Time, end)).ToList();
        if (kept.Count == 0)
        {
            throw new SettingException(
                $"the readings run from t = {record[0].Time:G7} to {record[^1].Time:G7}, so none lies between 0 and time.end. "
                + "Change time.start or time.end.",
                file, [EquationKeys.TimeEnd, DataKeys.File]);
        }

        var skipped = Wording.Count(record.Count - kept.Count, "reading");
        return (kept, kept.Count == record.Count ? [] : [$"{file}: skipped {skipped} outside the times from 0 to time.end = {end:G7}."]);
    }
}
