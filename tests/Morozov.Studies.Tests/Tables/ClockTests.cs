using Morozov.Studies.Domains;
using Morozov.Studies.Tables;
using static Morozov.Studies.Tests.Tables.DataFiles;

namespace Morozov.Studies.Tests.Tables;

public class ClockTests
{
    [Theory]
    [InlineData("t (ms)", "0|100|90300", "", 0.1, 90.3)]
    [InlineData("time_min", "0|0.5|2", "", 30, 120)]
    [InlineData("Elapsed time [h]", "0|0.1|2", "", 360, 7200)]
    [InlineData("time", "1741097230.1|1741097230.2|1741097290", "", 0.1, 59.9)]
    [InlineData("timestamp", "1741097230100|1741097230200|1741097290000", "", 0.1, 59.9)]
    [InlineData("time", "1741097230|1741097231|1741097290", "start: 2025-03-04T15:07:10+01:00", 1, 60)]
    [InlineData("time", "5|10|10.5|12", "start: 10", 0.5, 2)]
    [InlineData("time", "2025-03-04 14:07:10.000|2025-03-04T14:07:10,1|2025/03/05 14:07", "", 0.1, 86_390)]
    [InlineData("Timestamp", "2025-03-30T01:59:59+01:00|2025-03-30T03:00:00+02:00|20250330T010001Z", "", 1, 2)]
    [InlineData("Date/Time", "31.03.2025 23:59:59|01.04.2025 00:00:00|1.4.25 0:01", "", 1, 61)]
    [InlineData("time", "3/12/2025 11:59 PM|3/13/2025 12:00 AM|3/13/2025 12:00:30 PM", "", 60, 43_290)]
    [InlineData("time", "03/04/2025 10:00|03/04/2025 10:01|03/04/2025 10:02", "", 60, 120)]
    [InlineData("time", "03/04/2025 23:59|04/04/2025 00:00|04/04/2025 00:01", "start: 2025-04-03 23:59", 60, 120)]
    [InlineData("time", "04-Mar-2025 10:00:00|Mar 4, 2025 10:00:01|4 March 2025 10:00:02:500", "", 1, 2.5)]
    [InlineData("Date;Time", "28/02/2024;23:59:50|29/02/2024;00:00:00|01/03/2024;00:00:00", "", 10, 86_410)]
    [InlineData("Timestamp", "45728.5883101852|45728.5883217593|45729.5883101852", "", 1, 86_400)]
    [InlineData("time", "45720,5|45720,75|45721", "start: 2025-03-04 12:00", 21_600, 43_200)]
    [InlineData("Date;Time", "45728;23:59:50|45729;00:00:00|45729;00:00:01|Total;", "", 10, 11)]
    [InlineData("time", "23:59:58|23:59:59|00:00:03", "", 1, 5)]
    [InlineData("time", "14:06|14:07|14:08|15:07", "start: 14:07", 60, 3600)]
    [InlineData("time", "2025-03-30 01:50|2025-03-30 03:00|2025-03-30 03:10", "zone: Europe/Berlin", 600, 1200)]
    [InlineData("time", "2025-03-30 01:50|2025-03-30 03:00|2025-03-30 03:10", "zone: +01:00", 4200, 4800)]
    [InlineData("time", "2025-03-23 01:50|2025-03-23 03:00|2025-03-23 03:10", "", 4200, 4800)]
    [InlineData("time", "2025-10-26 02:50|2025-10-26 02:00|2025-10-26 02:10", "zone: Europe/Berlin", 600, 1200)]
    [InlineData("time", "2025-10-26 02:10|2025-10-26 02:00|2025-10-26 01:50", "zone: Europe/Berlin", 600, 1200)]
    [InlineData("time", "2025-10-26 02:40|2025-10-26 02:50|2025-10-26 03:00", "zone: Europe/Berlin", 600, 1200)]
    [InlineData("time", "2025-11-02 01:00|2025-11-02 01:00|2025-11-02 02:00", "zone: America/New_York", 3600, 7200)]
    [InlineData("time", "03/09/2025 1:50|03/09/2025 3:00|03/09/2025 3:10", "zone: America/Denver; start: 2025-03-09 01:50", 600, 1200)]
    [InlineData("time", "2025-07-01 12:00|2025-07-01 12:01|2025-07-01 12:03", "zone: Europe/Berlin; start: 2025-07-01 10:00Z", 60, 180)]
    [InlineData("time", "1741097230|1741097231|1741097290", "zone: Europe/Berlin; start: 2025-03-04 15:07:10", 1, 60)]
    [InlineData("Time, GMT+01:00", "2025-03-30 01:50|2025-03-30 03:00|2025-03-30 03:10", "", 4200, 4800)]
    [InlineData("Date;Time", "23.06.30;23:45|23.07.01;00:00|23.07.01;00:15", "", 900, 1800)]
    [InlineData("time", "25/03/04 23:45|25/03/05 00:00|25/03/05 00:15", "", 900, 1800)]
    [InlineData("time", "01.01.24|01.02.24|01.03.24", "", 31 * 86_400, 60 * 86_400)]
    [InlineData("time", "07:10.0|07:10.5|08:10.0", "", 0.5, 60)]
    [InlineData("time (mm:ss)", "00:00|00:30|01:00", "", 30, 60)]
    public void Times_become_seconds_from_the_start(string header, string cells, string keys, double second, double third) =>
        Assert.Equal([0, second, third], Log(header, cells, keys).ReadingsOf(0).Select(reading => reading.Time));

    [Theory]
    [InlineData("03/04/2025 23:59|04/04/2025 00:00", "", 3, "day or the month first")]
    [InlineData("13/04/2025 23:59|04/13/2025 00:00", "", 2, "no one order")]
    [InlineData("2025-02-28 10:00|2025-02-30 10:00", "", 3, "no date or time")]
    [InlineData("2025-02-28 10:00|10:01", "", 3, "every row a date")]
    [InlineData("00:00|00:30", "", 2, "(hh:mm) or (mm:ss)")]
    [InlineData("00:00:03|23:59:58|00:00:01", "", 4, "past midnight")]
    [InlineData("2025-03-09 01:40|2025-03-09 01:50|2025-03-09 03:00|2025-03-09 03:10", "", 4, "daylight saving")]
    [InlineData("2025-10-25 22:00|2025-10-26 00:00|2025-10-26 02:00|2025-10-26 03:00|2025-10-26 05:00", "", 5, "daylight saving")]
    [InlineData("2025-10-26 01:00|2025-10-26 02:00|2025-10-26 02:00|2025-10-26 03:00", "", 4, "daylight saving")]
    [InlineData("01:40:00|01:50:00|03:00:00|03:10:00", "", 4, "daylight saving")]
    [InlineData("2025-03-30 01:30|2025-03-30 02:30", "zone: Europe/Berlin", 3, "daylight saving skips")]
    [InlineData("2025-10-26 01:45|2025-10-26 02:15|2025-10-26 02:45|2025-10-26 03:15", "zone: Europe/Berlin", 3, "comes twice")]
    [InlineData("03/09/2025 01:50|03/09/2025 03:00", "zone: America/Denver", 3, "day or the month first")]
    [InlineData("22:10:00|22:10:01|22:10:02|00:00:00|00:00:01", "", 2, "restarted")]
    [InlineData("0|1", "start: 14:07:10", 1, "plain numbers")]
    [InlineData("14:07:10|14:07:11", "start: noon", 1, "time.start is \"noon\"")]
    [InlineData("14:07:10|14:07:11", "start: 14:08", null, "before time.start")]
    public void Times_in_doubt_are_refused(string cells, string keys, int? line, string cause) =>
        AssertRefused(() => Log("time", cells, keys), line, cause);

    [Theory]
    [InlineData("2025-03-04T14:07:10+01:00|2025-03-04T14:07:20+01:00", "2025-03-04T13:07:15Z")]
    [InlineData("03/04/2025 14:07:10|03/04/2025 14:07:20", "03/04/2025 14:07:15")]
    [InlineData("1741097230|1741097240", "1741097235")]
    [InlineData("14:07:10|14:07:20", "14:07:15")]
    public void A_second_file_is_counted_from_the_origin_of_the_first(string first, string second) =>
        Assert.Equal(5, Log("time", second, $"origin: {Log("time", first, "").Origin}").ReadingsOf(0).Single().Time);

    [Theory]
    [InlineData("time x y value\n2025-03-04 14:07:10 0 1 5\n2025-03-04 14:07:12 0 1 6\n")]
    [InlineData("date time x y value\n2025-03-04 14:07:10 0 1 5\n2025-03-04 14:07:12 0 1 6\n")]
    [InlineData("timestamp,x,y,T\n14:07:12,0,1,6\n14:07:10,0,1,5\n")]
    [InlineData("0 1 0 5\n0 1 2 6\n")]
    [InlineData("% x  y  T (K) @ t=0 T (K) @ t=2\n0 1 5 6\n")]
    [InlineData("% x,y,p (Pa) @ t=0 ms,u (K) @ t=0 ms,p (Pa) @ t=2000 ms,u (K) @ t=2000 ms\n0,1,9,5,8,6\n")]
    [InlineData("VARIABLES=x,y,T\nZONE I=1, SOLUTIONTIME=0\n0 1 5\nZONE I=1, SOLUTIONTIME=2\n0 1 6\n")]
    public void Layouts_in_time_give_the_same_readings(string text) =>
        Assert.Equal([(0, 1, 0, 5), (0, 1, 2, 6)], AtPlaces(text, isTimed: true).Listed());

    private static SensorReadings Log(string header, string cells, string keys)
    {
        var rows = cells.Split('|').Select((cell, i) => $"{cell};{20 + (i * i)}\n");
        return SensorReadings.Read(
            Saved($"{header};A\n{string.Concat(rows)}"), [new Sensor("A", default)], 1, isTimed: true, Options(keys));
    }
}
