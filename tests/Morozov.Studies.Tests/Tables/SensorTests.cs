using Morozov.Studies.Domains;
using Morozov.Studies.Tables;
using static Morozov.Studies.Tests.Tables.DataFiles;

namespace Morozov.Studies.Tests.Tables;

public class SensorTests
{
    [Fact]
    public void A_list_keeps_its_order_and_names_the_unnamed()
    {
        var list = SensorList.Read(Saved("Thermocouples\nName;X;Y;Z\nTC 2;1,5;2;3\n\n;0;0;1\ns2;4;5;6\n"), 3, new());

        Assert.Equal([new Sensor("TC 2", new(1.5, 2, 3)), new Sensor("s2_", new(0, 0, 1)), new Sensor("s2", new(4, 5, 6))], list.Sensors);
        Assert.Equal([3, 5, 6], list.Lines);
        Assert.Equal([new Sensor("s1", new(0.5)), new Sensor("s2", new(0.25))], SensorList.Read(Saved("x\n0.5\n0.25\n"), 1, new()).Sensors);
    }

    [Theory]
    [InlineData("name,x,y\na,0,0\nb,1,1\na,2,2\n", 4, "\"a\" is already on line 2")]
    [InlineData("name,x\na,0\n", 1, "no column is named y")]
    [InlineData("name,x,y\na,0,\n", 2, "\"y\" is empty")]
    [InlineData("name,x,y\n", 1, "no sensor")]
    public void A_faulty_list_is_refused(string text, int line, string cause) =>
        AssertRefused(() => SensorList.Read(Saved(text), 2, new()), line, cause);

    [Theory]
    [InlineData("A", "B", "time,other,B,A\n2,x,,3\n0,y,2,1\n")]
    [InlineData("A", "B", "Logger 7\nChannels;A;B\nTime;a (°C);b [°C]\ns;°C;°C\n0;1,0;2,0\n2;3,0\n")]
    [InlineData("T", "x", "t,T,x\n0,1,2\n2,3,NaN\n")]
    [InlineData("T", "y", "T (K),t (s),y\n1,0,2\n3,2,\n")]
    [InlineData("t", "T", "time,T,t\n0,2,1\n2,,3\n")]
    [InlineData("T(1)", "T(2)", "time,T(2),T(1),T(3)\n0,2,1,9\n2,,3,9\n")]
    [InlineData("1", "2", "id,time,1,2\n1,0,1,2\n2,2,3,\n")]
    [InlineData("A", "B", "sensor,t,value\nA,2,3\nB,0,2\nC,0,9\nA,0,1\n")]
    [InlineData("T", "t", "name,t,value\nT,2,3\nt,0,2\nT,0,1\n")]
    public void Wide_and_long_tables_give_the_same_readings(string first, string second, string text)
    {
        var data = Named(text, isTimed: true, first, second);

        Assert.Equal([(0, 0, 1), (1, 0, 2), (0, 2, 3)], data.ReadingsOf(0).Select(read => (read.Sensor, read.Time, read.Value)));
        Assert.Null(data.Frames);
    }

    [Fact]
    public void A_steady_table_has_frames_or_one_row()
    {
        var data = Named("frame,A,B\n-,-,-\nlate,3,4\nearly,,2\n", isTimed: false, "A", "B");

        Assert.Equal(["late", "early"], data.Frames);
        Assert.Equal([new SensorReading(1, 0, 2, double.NaN, 4)], data.ReadingsOf(1));
        Assert.Equal(0.1 * Math.Sqrt(12.5), data.Delta(new(null, 0.1, null), 0)!.Value, 1e-15);
        Assert.Equal(0.3, data.Delta(new(null, null, 0.3), 1));
        Assert.Null(data.Delta(default, 0));
        Assert.Equal([2, 1], Named("x,y\n1,2\n", isTimed: false, "y", "x").ReadingsOf(0).Select(reading => reading.Value));
        Assert.Equal(7, Named("A\n7\n", isTimed: false, "A").ReadingsOf(0).Single().Value);
    }

    [Theory]
    [InlineData("time,A,C\n0,1,2\n", true, 1, "the sensor \"B\" has no column. The columns are \"time\", \"A\", \"C\"")]
    [InlineData("Log\ntime,C,D\n0,1,2\n", true, 2, "the sensor \"A\" has no column. The columns are \"time\", \"C\", \"D\"")]
    [InlineData("x,y,value\n0,1,2\n", false, 1, "sensors: data")]
    [InlineData("name,value\nA,1\nC,2\n", false, 1, "the sensor \"B\" has no row")]
    [InlineData("A,B\n1,2\n", true, 1, "no column is named t")]
    [InlineData("A,B\n1,2\n3,4\n", false, 3, "add a column named frame")]
    [InlineData("time,A,B\n0,1,2\n1,3,4\n", false, 3, "problem: heat")]
    [InlineData("time,A,B\n0,1,2\n0,3,4\n", true, 3, "different reading on line 2")]
    [InlineData("time,A,B\n0,1,2\n,3,4\n", true, 3, "\"time\" is empty")]
    [InlineData("name,t,value\nA,0,1\nB,NaN,2\nB,1,2\n", true, 3, "\"NaN\"")]
    [InlineData("frame,A,B\n1,1,2\n2,,\n", false, null, "the frame \"2\" has no reading")]
    public void A_faulty_table_is_refused(string text, bool isTimed, int? line, string cause) =>
        AssertRefused(() => Named(text, isTimed, "A", "B"), line, cause);

    [Fact]
    public void The_places_of_a_long_table_are_its_sensors_whatever_the_order_of_rows()
    {
        string[] rows = ["far,1,2,3,5,10,0.3\n", "near,0,2,3,5,20,0.4\n", "far,1,2,3,0,30,0\n", "near,0,2,3,7,40,0\n"];
        static SensorReadings Read(IEnumerable<string> rows) =>
            SensorReadings.Read(Saved("name,x,y,z,t,value,sigma\n" + string.Concat(rows)), null, 3, isTimed: true, new());

        var data = Read(rows);

        Assert.Equal([new Sensor("near", new(0, 2, 3)), new Sensor("far", new(1, 2, 3))], data.Sensors);
        Assert.Equal([3, 2], data.Lines);
        Assert.Equal([30, 20, 10, 40], data.ReadingsOf(0).Select(reading => reading.Value));
        Assert.Equal([(1, 30), (0, 20), (1, 10), (0, 40)], Read(rows.Reverse()).ReadingsOf(0).Select(read => (read.Sensor, read.Value)));
        Assert.Equal(0.25, data.Delta(default, 0)!.Value, 1e-15);
    }

    [Fact]
    public void A_column_is_linear_in_time_between_its_filled_cells()
    {
        var file = Saved("Time,T,Water (°C)\n0,1\n1,1,10\n2,1,\n5,1,18\n");

        var water = TimeColumn.Read(file, "water", new());

        Assert.Equal((1, 5, 10, 12, 18), (water.First, water.Last, water.At(1), water.At(2), water.At(5)));
        Assert.Same(water, TimeColumn.Read(file, "water", new()));
        AssertRefused(() => TimeColumn.Read(file, "air", new()), 1, "no column is named \"air\". The columns are \"Time\"");
    }

    [Fact]
    public void Too_many_sensors_or_frames_are_refused()
    {
        var rows = string.Concat(Enumerable.Range(0, InputLimits.Sensors + 1).Select(i => $"{i},{i % 7}\n"));

        AssertRefused(() => SensorList.Read(Saved("x,y\n" + rows), 2, new()), 1, "limit of 10000");
        AssertRefused(() => SensorReadings.Read(Saved("x,value\n" + rows), null, 1, isTimed: false, new()), null, "limit of 10000 sensors");
        AssertRefused(() => Named("frame,A\n" + rows, isTimed: false, "A"), 10_002, "limit of 10000 frames");
    }

    [SkippableFact]
    public void The_laboratory_data_sets_are_read()
    {
        var folder = Repository.PathTo("..", "shared", "measured");
        Skip.IfNot(Directory.Exists(folder));
        InputFile Open(string set, string name) => new(name, File.ReadAllBytes(Path.Combine(folder, set, name)));

        var wall = SensorReadings.Read(Open("steel-wall", "DATA.csv"), [new("Temperature", new(0.00445))], 1, isTimed: true, new());
        var electrodes = SensorList.Read(Open("torso-tank", "cage.csv"), 3, new()).Sensors;
        var tank = SensorReadings.Read(Open("torso-tank", "cage-potentials.csv"), electrodes, 3, isTimed: false, new());

        Assert.Equal(new SensorReading(0, 4833.887, 21.8748, double.NaN, 4547), wall.ReadingsOf(0)[^1]);
        Assert.Equal(20.7312, TimeColumn.Read(Open("steel-wall", "DATA.csv"), "T_amb", new()).At(3.189));
        Assert.Equal((157, 602, 0.44715), (tank.FrameCount, tank.ReadingsOf(156).Count, tank.ReadingsOf(1)[1].Value));
        Assert.Empty(wall.Notices.Concat(tank.Notices));
    }

    private static SensorReadings Named(string text, bool isTimed, params string[] names) =>
        SensorReadings.Read(Saved(text), [.. names.Select((name, i) => new Sensor(name, new(i)))], 2, isTimed, new());
}
