using Morozov.Studies.Domains;
using Morozov.Studies.Tables;
using static Morozov.Studies.Tests.Tables.DataFiles;

namespace Morozov.Studies.Tests.Tables;

/// <summary>One record of the sensors hot and cold, as loggers lay it out and as their faults damage it.</summary>
public class LoggerTests
{
    private const string LabView = "LabVIEW Measurement\t\nDate\t2025/02/18\n***End_of_Header***\t\n\t\n";

    private const string Segment = "Channels\t2\t\t\nSamples\t3\t3\t\nY_Unit_Label\tDeg F\tDeg F\t\nX_Dimension\tTime\tTime\t\n"
        + "X0\t0.0E+0\t0.0E+0\t\nDelta_X\t2.0\t2.0\t\n***End_of_Header***\t\t\t\nX_Value\thot\tcold\tComment\n";

    private static readonly List<(double Time, double Hot, double Cold)> Clean =
        [.. Enumerable.Range(0, 12).Select(i => (2.0 * i, (2150 + (5 * i * i)) / 100.0, (2000 + (15 * i)) / 100.0))];

    /// <summary>{0} is the time, {1} and {2} the readings, {3} and {4} those in °F, {5} a clock, {6} milliseconds, {7} a counter.</summary>
    [Theory]
    [InlineData("Channel,hot,cold\nTime,Temperature,Temperature\ns,°F,°F", "{0},{3},{4}")]
    [InlineData("Time,TC 1,TC 2\n,hot,cold\n(ms),(°F),(°F)", "{6},{3},{4}")]
    [InlineData("Run 4\n\n;hot;cold\nTime;Ave.;Ave.\n;°F;°F", "{0};{3};{4}")]
    [InlineData("time,hot,cold\nSerial,4711,4712\nType,K,K\ns,degF,degF", "{0},{3},{4}")]
    [InlineData("time,hot,cold\n,4711,4712\ns,°F,°F", "{0},{3},{4}")]
    [InlineData("- hot cold\ntime temp temp\ns degF degF", "{0} {3} {4}")]
    [InlineData("s,°F,°F\ntime,hot,cold", "{0},{3},{4}")]
    [InlineData("TOA5,Station,CR1000,1234\nTIMESTAMP,RECORD,hot,cold\nTS,RN,Deg F,Deg F\n,,Avg,Avg", "2025-03-04 {5},{7},{3},{4}")]
    [InlineData("Gain,1,1\nOffset,0,0\n,hot,cold", "{5},{1},{2}")]
    [InlineData("(s),hot (F),cold (F)", "{0},{3},{4}")]
    [InlineData("Temperature unit: Fahrenheit\nmillis,hot,cold", "{6},{3},{4}")]
    [InlineData("time,hot,Unit,cold,Unit", "{0},{3},F,{2},C")]
    [InlineData("time,hot°F,cold_degF", "{0},{3},{4}")]
    [InlineData("time,hot (K) [°F],cold *F", "{0},{3},{4}")]
    [InlineData("time,hot (\uFFFDF),cold \uFFFDF", "{0},{3},{4}")]
    [InlineData("time,hot （°F）,cold （°F）", "{0},{3},{4}")]
    [InlineData("#\tTime\thot\tcold\tEvent", "{7}\t{5}\t{1}\t{2}\t")]
    [InlineData("uptime,timestamp,hot,cold", "9{6},{5},{1},{2}")]
    [InlineData("time,hot,cold", "{0},+ {1},+  {2}")]
    [InlineData("Scan,Time,101 <hot> (C),Alarm 101,102 <cold> (C),Alarm 102", "{7},3/14/2025 {5}:000,{1},0,{2},0")]
    [InlineData("#,\"Date Time, GMT+01:00\",\"Temp, °F (S/N: 1, LBL: hot)\",\"Temp, °F (S/N: 2, LBL: cold)\"", "{7},03/14/25 {5},{3},{4}")]
    [InlineData(LabView + Segment, "{0}\t{3}\t{4}")]
    [InlineData(LabView + Segment, "\t{3}\t{4}")]
    [InlineData("X_Value\thot\tX_Value\tcold", "{0}\t{1}\t{0}\t{2}")]
    [InlineData("14:07:00.000 -> Found 2 sensors\n14:07:00.000 -> hot\tcold", "{5}.000 -> {1}\t{2}")]
    [InlineData("14:07:00.000 -> time hot cold", "{5}.010 -> {6} {1} {2}")]
    [InlineData("[2025-03-04 14:07:00.000] hot;cold", "[2025-03-04 {5}.000] {1};{2}")]
    [InlineData("14:07:00.000 -> Ready", "{5}.000 -> hot: {3} °F  cold: {4} °F")]
    [InlineData("14:07:00.000 -> Ready", "{5}.000 -> hot = {1}C\n{5}.000 -> cold = {2}C")]
    [InlineData("Ready", "millis:{6},hot:{1},cold:{2}")]
    public void An_export_gives_the_clean_record(string heading, string row) =>
        AssertClean(Read(Text(heading, row), "temperature: celsius"), Clean);

    [Theory]
    [InlineData("No,Date&Time,ms,hot,cold\nNO.,Time,ms,degC,degC", "{7},2025/03/04 {5},0,{1},{2}")]
    [InlineData("14:07:00.000 -> hot,cold", "{5}.000 -> {1},{2}")]
    [InlineData(LabView + Segment, "{0}\t{3}\t{4}")]
    public void A_heading_that_is_written_again_loses_no_row(string heading, string row) =>
        AssertClean(Read(Text(heading, row, ..5) + Text(heading, row, 5..)), Clean);

    [Theory]
    [InlineData("hot (°C),cold (K)", "{1},{8}", "kelvin", 294.65, 293.15)]
    [InlineData("hot (°C),cold (K)", "{1},{8}", "celsius", 21.5, 20)]
    [InlineData("hot (°F),cold (°F)", "{3},{4}", "kelvin", 294.65, 293.15)]
    [InlineData("hot (K),cold (K)", "{8},{8}", null, 293.15, 293.15)]
    [InlineData("hot,cold", "{1},{2}", "kelvin", 21.5, 20)]
    public void Temperatures_take_the_unit_of_the_study(string names, string row, string? scale, double hot, double cold)
    {
        var data = Read(Text($"time,{names}", "{0}," + row), scale is null ? "" : $"temperature: {scale}");

        Assert.Equal([hot, cold], data.ReadingsOf(0).Take(2).Select(reading => reading.Value));
    }

    [Theory]
    [InlineData("Temp_F,Temp_R", 70.7)]
    [InlineData("Temp_F,Humidity", 21.5)]
    [InlineData("tempF,tempC", 21.5)]
    public void A_bare_letter_is_a_unit_unless_it_tells_columns_apart(string names, double expected) =>
        Assert.Equal(expected, Read(Text($"time,{names}", "{0},{3},{4}"), "", names.Split(',')[0]).ReadingsOf(0)[0].Value);

    [Theory]
    [InlineData("time,hot (°F),cold", "{0},{3},{4}", "", 1, "\"cold\" states no unit")]
    [InlineData("time,hot,Unit,cold,Unit", "{0},{3},F,{2},C", "24,23,C,22,C\n", 14, "unit changes")]
    [InlineData("time,hot,cold", "{0},{1},{2}", "0,23,22\n2,23,22\n", 14, "restarted")]
    [InlineData("time,hot,cold", "{0},{1},{2}", "1,23,22\n3,23,22\n", 14, "from \"22\" on line 13 to \"1\"")]
    [InlineData("time,hot,cold", "{5},{1},{2}", "14:06:00,23,22\n", 14, "restarted")]
    [InlineData("time,sensor,value", "{0},hot,{1}\n{0},cold,{2}", "1,hot,23\n1,cold,22\n", 26, "restarted")]
    [InlineData("time,hot,cold", "2000-01-01 {5},{1},{2}", "2025-03-04 10:00:00,23,22\n", 14, "clock was set")]
    [InlineData("X_Value\thot\tX_Value\tcold", "{0}\t{1}\t{6}\t{2}", "", 3, "different times")]
    [InlineData(Segment, "\t{3}\t{4}", Segment + "\t70\t70\n", 27, "second segment")]
    public void A_record_in_doubt_is_refused(string heading, string row, string more, int line, string cause) =>
        AssertRefused(() => Read(Text(heading, row) + more, "temperature: celsius"), line, cause);

    [Fact]
    public void Three_decimals_of_a_temperature_are_no_thousands()
    {
        Assert.Equal(21.356, Read("t;hot (°C)\n0;21,356\n", "", "hot").ReadingsOf(0)[0].Value);
        AssertRefused(() => Read("t;hot (°C)\n0;1,356\n", "", "hot"), 2, "ambiguous");
    }

    [Fact]
    public void Rows_may_run_backward_be_shuffled_or_be_downloaded_twice()
    {
        var rows = Text("", "{0},{1},{2}").Split('\n', StringSplitOptions.RemoveEmptyEntries);
        IEnumerable<string>[] orders = [rows.Reverse(), rows.Select((_, i) => rows[i * 5 % 12]), [.. rows[..8], .. rows[4..]]];

        Assert.All(orders, order => AssertClean(Read($"time,hot,cold\n{string.Join('\n', order)}\n"), Clean));
    }

    [Fact]
    public void A_last_row_is_dropped_wherever_it_is_cut()
    {
        var text = Text("time,hot,cold", "2025-03-04 {5},{1:F2},{2:F2}");
        for (var length = text.LastIndexOf('\n', text.Length - 2) + 1; length < text.Length - 1; length++)
        {
            // Behind a comma, the cells before it are whole.
            var kept = Read(text[..length]).ReadingsOf(0).Where(reading => reading.Time > 20).Select(reading => reading.Value);
            Assert.Equal(text[..length].EndsWith("27.55,", StringComparison.Ordinal) ? [27.55] : [], kept);
        }

        AssertClean(Read(text.TrimEnd()), Clean);
        AssertNoticed(Read(text[..^2]).Notices, "skipped line 13");
    }

    [Fact]
    public void A_cut_shows_among_numbers_of_any_length_and_is_refused_outside_a_log()
    {
        AssertClean(Read(Text("time,hot,cold", "{0},{1},{2}")[..^5]), Clean[..^1]);
        AssertClean(Read(Text("time,hot,cold", "{0},{1},{2}").TrimEnd()), Clean);
        AssertRefused(() => AtPlaces(Text("x,y,value", "{0},{7},{1:F2}")[..^3]), 13, "cut off");
    }

    [Theory]
    [InlineData("85 21.1 21.2 21.1 85 85 21.3 21.4 -127 21.5", 6)]
    [InlineData("21.5 21.5 21.5 0 21.5 21.5 185", 5)]
    [InlineData("81 83 84 85 86 88 89", 7)]
    [InlineData("84 84 84 85 84 84 84", 7)]
    [InlineData("85 70 60 53 48 45 43", 7)]
    [InlineData("0 20 20.5 20.8 21 21.1", 6)]
    [InlineData("21.1 21.2 21.1 84.9 21.3 21.4", 6)]
    public void A_code_that_leaps_away_from_its_neighbours_is_no_reading(string values, int kept) =>
        Assert.Equal(kept, Read(Column(values), "", "hot").ReadingCount);

    [Fact]
    public void A_condition_may_be_switched_to_a_code()
    {
        Assert.Equal(85, TimeColumn.Read(Saved(Column("20.1 20 20.2 85 85 20.1 20 20.1")), "hot", new()).At(3));
        Assert.Equal(0, TimeColumn.Read(Saved(Column("90.1 90 90.2 0 90.1 90 90.1")), "hot", new(), isFlow: true).At(3));
        Assert.Equal(20.3, TimeColumn.Read(Saved(Column("20.1 20 20.2 85 20.4 20 20.1")), "hot", new()).At(3), 1e-12);
    }

    [Theory]
    [InlineData("TDSm\u000e\0\0\0", "nptdms.TdmsFile.read")]
    [InlineData("MATLAB 5.0 MAT-file\0", "scipy.io.loadmat")]
    [InlineData("MATLAB 7.3 MAT-file\0", "h5py.File")]
    public void A_binary_format_is_refused_with_its_conversion(string start, string remedy) =>
        AssertRefused(() => Read(start), null, remedy);

    private static string Column(string values) =>
        string.Concat(values.Split(' ').Select((value, i) => $"{i},{value}\n").Prepend("t,hot\n"));

    private static void AssertClean(SensorReadings data, List<(double Time, double Hot, double Cold)> rows) => Assert.Equal(
        rows.SelectMany(row => new[] { (row.Time, row.Hot), (row.Time, row.Cold) }),
        data.ReadingsOf(0).Select(reading => (reading.Time, reading.Value)));

    private static SensorReadings Read(string text, string keys = "", string names = "hot,cold") =>
        SensorReadings.Read(Saved(text), [.. names.Split(',').Select(name => new Sensor(name, default))], 1, isTimed: true, Options(keys));

    /// <summary>{8} is cold in kelvin.</summary>
    private static string Text(string heading, string row, Range? rows = null) => string.Concat(Clean
        .Select((at, i) => string.Format(
            System.Globalization.CultureInfo.InvariantCulture, row + "\n", at.Time, at.Hot, at.Cold, ((decimal)at.Hot * 1.8m) + 32,
            ((decimal)at.Cold * 1.8m) + 32, $"14:07:{at.Time:00}", 1000 * at.Time, i + 1, (decimal)at.Cold + 273.15m))
        .Take(rows ?? ..)
        .Prepend(heading + "\n"));
}
