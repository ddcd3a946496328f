using System.Globalization;
using Morozov.Studies.Tables;
using static Morozov.Studies.Tests.Tables.DataFiles;

namespace Morozov.Studies.Tests.Tables;

/// <summary>Ten readings as programs save them. In a row, {0} and {1} are the place, {2} the reading and {3} a counter.</summary>
public class MeaningTests
{
    private static readonly List<(double X, double Y, double Time, double Value)> Clean =
        [.. Enumerable.Range(0, 10).Select(i => ((5 + (15 * i)) / 1000.0, i * 7 % 10 / 10.0, 0.0, (2050 + (i * i * 13 % 70)) / 100.0))];

    [Theory]
    [InlineData("x (cm),y [mm],value", "{4},{5},{2}", "unit: m", "converted to m")]
    [InlineData("x_cm,y in mm,value", "{4},{5},{2}", "unit: m", "converted to m")]
    [InlineData("x,y,value\n[cm],[mm],[K]", "{4},{5},{2}", "unit: m", "converted to m")]
    [InlineData("X Location (m)\tY Location (m)\tTemperature (K)", "{0}\t{1}\t{2}", "", "taken to be the mesh's unit")]
    [InlineData("X Location Y Location Temperature", "{0} {1} {2}", "", "\"Temperature\"")]
    [InlineData("nodenumber,x-coordinate,y-coordinate,pressure,temperature", "{6},{0},{1},101325,{2}", "", "\"temperature\"")]
    [InlineData("x,y,p,Temperature [°C]", "{0},{1},{4},{2}", "column: temperature", "")]
    [InlineData("x,y,value,T_K", "{0},{1},{4},{2}", "column: T", "")]
    [InlineData("Reading,x,y,Temp", "{3},{0},{1},{2}", "", "\"Temp\"")]
    [InlineData("data,x,y,Temp", "4,{0},{1},{2}", "", "\"Temp\"")]
    [InlineData("x,y,z", "{0},{1},{2}", "", "\"z\"")]
    [InlineData("x,y,z,quality", "{0},{1},{2},{6}", "", "\"quality\" is ignored")]
    [InlineData("x,y,z,T", "{0},{1},{4},{2}", "", "\"z\" varies")]
    [InlineData("x,y,u,exact,error,data", "{0},{1},{4},{5},{6},{2}", "", "\"data\"")]
    [InlineData("x,y,u,data", "{0},{1},{2},", "", "\"u\"")]
    [InlineData("frame,x,y,value", "{3},{0},{1},{2}", "", "\"frame\" is ignored")]
    [InlineData("Scan 4 of the plate", "{0} {1} {2}", "", "taken as x, y, value")]
    [InlineData("", "{2};{3};{1};{0}", "columns: value,_,y,x", "")]
    [InlineData("a (cm),b (mm),c", "{4},{5},{2}", "columns: x,y,value; unit: m", "converted to m")]
    [InlineData("\"x\" \"y\" \"Surface temp\"", "\"{6}\" {0} {1} {2}", "", "as its name")]
    [InlineData("x\ty\tvalue", "{3}\t{0}\t{1}\t{2}", "", "as its name")]
    [InlineData("# x, y, value", "{0}\t{1}\t{2}", "", "")]
    [InlineData("x;y;value", "{0},{1},{2}", "", "")]
    [InlineData("x  y  Raw counts  value  Air temp", "{0} {1} {6} {2} 21.5", "", "")]
    [InlineData("x y value in kelvin", "{0} {1} {2}", "", "")]
    [InlineData(
        "TITLE=\"I=3, F=BLOCK\"\nVARIABLES = \"X\"\n\"Y\"\n\"T [K]\"\nZONE T=\"a\", I=5, J=2\nF=POINT", "{0} {1}\n{2}", "", "T [K]")]
    [InlineData("% Length unit: cm\n% x y T (K)", "{4} {7} {2}", "unit: m", "converted to m")]
    public void A_layout_gives_the_clean_readings(string header, string row, string keys, string notice)
    {
        var data = AtPlaces(Text(header, row), Options(keys));

        Assert.Equal(Clean, data.Listed());
        AssertNoticed(data.Notices, notice);
    }

    [Theory]
    [InlineData("x,y,value", "{0},{1},{2}", "3,3,-9999\n3,4,9.9E+37\n", "", "-9999, 9.9E+37 is taken as a code")]
    [InlineData("x,y,value", "{0},{1},{2}", "3,3,OVER\n3,4,0.0\n3,5,NaN\n", "missing: over,0", "skipped 3 of 13")]
    [InlineData("x,y,value,Valid", "{0},{1},{2},TRUE", "3,3,junk,FALSE\n", "", "marks as not valid")]
    [InlineData("x,y,value,mask", "{0},{1},{2},255", "3,3,20,0\n", "valid: mask", "marks as not valid")]
    [InlineData("x,y,value,flag", "{0},{1},{2},0", "3,3,20,4\n", "valid: flag = 0", "marks as not valid")]
    [InlineData("x,y,value,flag", "{0},{1},{2},{3}", "", "valid: none", "")]
    [InlineData("id,x,y,value", "{3},{0},{1},{2}", "Average:,3,3,20\nMAX,4,4,21\n", "", "\"Average:\", \"MAX\" on lines 12, 13")]
    [InlineData("x,y,value,name", "{0},{1},{2},P{3}", "3,3,0.2,Std. dev.\n", "", "\"Std. dev.\"")]
    [InlineData("x,y,value", "{0},{1},{2}", "\nEmissivity\nx,y,eps\n3,3,0.95\n", "", "second table, from line 14")]
    [InlineData("x,y,value", "{0},{1},{2}", "channel,gain\n1,0.95\n", "", "second table, from line 12")]
    [InlineData("VARIABLES=x,y,T\nZONE N=10, E=2, F=FEPOINT", "{0} {1} {2}", "1 2 3\n2 3 4\n", "", "")]
    public void Rows_that_are_no_readings_are_skipped(string header, string row, string more, string keys, string notice)
    {
        var data = AtPlaces(Text(header, row) + more, Options(keys));

        Assert.Equal(Clean, data.Listed());
        AssertNoticed(data.Notices, notice);
    }

    [Theory]
    [InlineData("x (cm),y (mm),value", "{4},{5},{2}", "", "", 1, "domain.unit")]
    [InlineData("x (px),y (px),value", "{4},{5},{2}", "", "unit: mm", 1, "\"px\"")]
    [InlineData("x,y,Measurement", "{0},{1},{3}", "", "", 1, "only counts")]
    [InlineData("x,y,Emissivity", "{0},{1},0.95", "", "", 1, "is constant")]
    [InlineData("Value,x,y,Temperature", "{3},{0},{1},{2}", "", "", 1, "could be in \"Temperature\"")]
    [InlineData("x,y,z,weight", "{0},{1},{2},{4}", "", "", 1, "\"z\" or \"weight\". Name their column with data.column")]
    [InlineData("x,y,value", "{0},{1},{2}", "", "column: T", 1, "names no column")]
    [InlineData("a,b,c", "{0},{1},{2}", "", "", 1, "data.columns")]
    [InlineData("", "{0},{1},{2}", "", "columns: x,y", null, "names 2 columns")]
    [InlineData("x y Raw counts value Air temp", "{0} {1} {6} {2} 21.5 1", "", "", 1, "header has 7 words")]
    [InlineData("x y value ambient", "{0} {1} {2} 5", "3 3 5\n", "", 12, "wrong columns")]
    [InlineData("x,y,value,ambient", "{0},{1},{2},20.7", "3,3,20.7\n", "", 12, "wrong columns")]
    [InlineData("x,y,value", "{3},{1},{6},5", "", "", 2, "decimal commas")]
    [InlineData("x,y,value,mask", "{0},{1},{2},1", "3,3,20,0\n", "", 1, "data.valid: mask = 1")]
    [InlineData("x,y,value,status", "{0},{1},{2},OK", "3,3,20,Open\n", "", 1, "data.valid: status = OK")]
    [InlineData("x,y,value,state", "{0},{1},{2},warm", "", "valid: state", 2, "neither true nor false")]
    [InlineData("x,y,value", "{0},{1},{2}", "3,3,OVER\n", "", 12, "data.missing")]
    [InlineData("x,y,value", "{0},{1},{2}", "y,x,value\n3,4,20\n", "", 12, "second table")]
    [InlineData("x (m),y (m),value", "{0},{1},{2}", "x (cm),y (cm),value\n3,4,20\n", "", 12, "second table")]
    [InlineData("x,y,value", "{0},{1},{2}", "Emissivity\nx,y,value\n3,3,0.9\n3,4,0.9\n3,5,0.8\n", "", 12, "second table")]
    [InlineData("VARIABLES=x,y,T\nZONE I=10, DATAPACKING=BLOCK", "{0} {1} {2}", "", "", 1, "DATAPACKING=POINT")]
    [InlineData("VARIABLES=x,y,T\nZONE I=11", "{0} {1} {2}", "", "", 1, "11 points")]
    public void What_is_in_doubt_is_refused_with_its_remedy(string header, string row, string more, string keys, int? line, string cause) =>
        AssertRefused(() => AtPlaces(Text(header, row) + more, Options(keys)), line, cause);

    [Theory]
    [InlineData("x,y,value,note", "{0},{1},{2},", "3,3,21,max\n")]
    [InlineData("x y value comment", "{0} {1} {2} fine", "3 3 21\n")]
    [InlineData("x,y,value,ambient", "{0},{1},{2},5", "3,3,21\n")]
    [InlineData("x,y,value", "{0},{1},{2}", "probe moved,restarted\nx,y,value\n3,3,21\n")]
    public void A_reading_that_only_looks_odd_is_kept(string header, string row, string more) =>
        Assert.Equal([.. Clean, (3, 3, 0, 21)], AtPlaces(Text(header, row) + more).Listed());

    [Fact]
    public void A_code_among_the_readings_is_a_reading()
    {
        Assert.Equal(3, AtPlaces("x,y,value\n0,0,999\n0,1,1013.2\n1,0,1013.3\n").ReadingCount);
        Assert.Equal(3, AtPlaces("x,y,value\n0,0,-999\n0,1,-420\n1,0,300\n").ReadingCount);
        Assert.Equal(2, AtPlaces("x,y,value\n0,0,-999\n0,1,300\n1,0,1500\n").ReadingCount);
    }

    [Theory]
    [InlineData("T (K),sigma (mK)", "20", 0.02)]
    [InlineData("T [°C],std [mK]", "20", 0.02)]
    [InlineData("t (k),SIGMA (MK)", "20", 0.02)]
    [InlineData("U (mV),sd (µV)", "20", 0.02)]
    [InlineData("U_mV,sigma_V", "0.002", 2)]
    [InlineData("T (°F),sigma (K)", "5", 5)]
    [InlineData("T (°F),sigma", "9", 5)]
    [InlineData("value,sigma (%)", "0.5", 0.25)]
    [InlineData("value,sigma %", "0.5", 0.25)]
    [InlineData("value,sigma", "0.5%", 0.25)]
    [InlineData("RH (%),sigma (%)", "0.5", 0.5)]
    [InlineData("value,sigma (K)", "0.5", 0.5)]
    public void A_deviation_takes_the_unit_of_its_reading(string names, string deviation, double expected) =>
        Assert.Equal(expected, AtPlaces($"x,y,{names}\n0,0,-50,{deviation}\n").Delta(default, 0)!.Value, 1e-13);

    [Theory]
    [InlineData("value,sigma (mK)")]
    [InlineData("T (K),sigma (mV)")]
    public void A_deviation_that_cannot_be_converted_matters_only_when_it_is_used(string names)
    {
        var data = AtPlaces($"x,y,{names}\n0,0,50,20\n");

        Assert.Equal(0.1, data.Delta(new(null, null, 0.1), 0));
        AssertRefused(() => data.Delta(default, 0)!, 1, "cannot be converted");
    }

    [Fact]
    public void A_unit_that_the_extents_rule_out_is_named()
    {
        var wide = Table(Grid(50).Select(at => (30 * at.X, 30 * at.Y)), Plane).Replace("x,y", "x (cm),y (cm)", StringComparison.Ordinal);
        var narrow = Table(Grid(5).Select(at => (at.X / 100, at.Y / 100)), Plane).Replace("x,y", "x_km,y_km", StringComparison.Ordinal);

        AssertRefused(() => Read(wide, InDisk), null, "in \"cm\"");
        AssertRefused(() => Read(narrow, InDisk), null, "in \"km\"");
    }

    [Fact]
    public void Sensor_lists_and_wide_tables_are_read_by_the_same_rules()
    {
        var list = SensorList.Read(Saved("Tag;X Location (in);y (in)\nA;1;0,5\nB;2;0\nMean;1,5;0,25\n"), 2, Options("unit: mm"));
        const string Log = "No,t (min),A (K),B (K),valid\n1,0,300,-999,1\n2,1,0,0,0\n3,2,302,303,1\nAverage,1,301,303,1\nt,C\n5,7\n";

        var data = SensorReadings.Read(Saved(Log), list.Sensors, 2, isTimed: true, new());

        Assert.Equal([(25.4, 12.7, 0, 300), (25.4, 12.7, 120, 302), (50.8, 0, 120, 303)], data.Listed());
        Assert.Equal(301, TimeColumn.Read(Saved(Log), "A", new()).At(60));
        Assert.Equal(list.Sensors, SensorList.Read(Saved("A 25.4 12.7\nB 50.8 0\n"), 2, new()).Sensors);
        AssertRefused(() => SensorReadings.Read(Saved("A (K),B (°C)\n300,27\n"), list.Sensors, 2, isTimed: false, new()), 1, "one unit");
    }

    /// <summary>{4} is x in cm, {5} and {7} are y in mm and cm, and {6} is a node's number.</summary>
    private static string Text(string header, string row) => string.Concat(Clean
        .Select((at, i) => string.Format(
            CultureInfo.InvariantCulture, row + "\n", at.X, at.Y, at.Value, i + 1, (decimal)at.X * 100, (decimal)at.Y * 1000,
            (i * i * 7) + 3, (decimal)at.Y * 100))
        .Prepend(header.Length > 0 ? header + "\n" : ""));
}
