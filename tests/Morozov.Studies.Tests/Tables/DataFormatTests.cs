using System.Text;
using Morozov.Studies.Domains;
using Morozov.Studies.Tables;

namespace Morozov.Studies.Tests.Tables;

public class DataFormatTests
{
    private static readonly ObservedMesh Triangle = DataFiles.Triangle;

    [Theory]
    [InlineData("x,y,value\n0,0,1.5\n1,0,-2\n0,0.5,1234.5\n")]
    [InlineData("\uFEFFValue, Y, X\r\n1234.5, .5, 0\r\n+1.5, 0, -0\r\n-2., 0, 1")]
    [InlineData("sep=;\nx;y;value\n0;0;1,5\n1;0;−2\n0;0,5;1.234,5\n;;\n")]
    [InlineData("x\ty\tvalue\t\n0\t0\t1,5\t\n1\t0\t-2\t\n0\t0,5\t1\u202F234,5\t\n")]
    [InlineData("\"x\",\"y\",\"value\"\n\"0\",\"0\",\"1,5\"\n\"1\",\"0\",\"-2\"\n\"0\",\"0,5\",\"1234,5\"\n")]
    [InlineData("x,y,value\n0,0,1.5\n1,0,-2\n0,0.5,\"1,234.5\"\n")]
    [InlineData("# x y value\n0.0e+00 0.0e+00 1.5e+00\n  1   0  -0.2D+01\n0 5E-1 1.2345E3\n")]
    [InlineData("% Model: plate\n% x (m)   y (m)   T (K)\n0 0 1.5\n1 0 -2\n0 0.5 1234.5\n")]
    [InlineData("Scan of x and y, 12 March 2024\n\n,,\nX [m],Y [m],Value [°C]\n\n0,0,1.5\n# recalibrated, 5\" off\n1,0,-2\n0,0.5,1234.5\n")]
    [InlineData("x,y,value\nm,m,K\n0,0,1.5\n1,0,-2\nx,y,value\n0,0.5,1234.5\nMean,,411.3\n")]
    [InlineData(",note,x,y,value\n0,5\" probe,0,0,1.5\n1,\"two\nlines, \"\"quoted\"\"\",1,0,-2\n2,3\" probe,0,0.5,1234.5\n")]
    [InlineData("id|x_m|y_m|z|temperature\n1|0|0|0|1.5\n2|1|0|0|-2\n3|0|0.5|0|1234.5\n")]
    [InlineData("\"data\",\"error\",\"Points:0\",\"Points:1\",\"Points:2\"\n1.5,9,0,0,0\n-2,9,1,0,0\n1234.5,9,0,0.5,0\n")]
    [InlineData("x,y,value\n0,0,1.5\n0,0,1.50\n1,0,-2\n0,0.5,1234.5\n5,5,NaN\n6,6,#N/A\n7,7,\n8,8,3\n")]
    public void One_table_however_saved_gives_the_same_values(string text)
    {
        Assert.Equal([1.5, -2, 1234.5], DataFiles.Read(text, Triangle).ValuesOf(0));
        var wide = new InputFile("a.txt", Encoding.Unicode.GetBytes("\uFEFF" + text));
        Assert.Equal([1.5, -2, 1234.5], Measurements.Read(wide, Triangle, [], new()).ValuesOf(0));
    }

    [Theory]
    [InlineData("x;y;value\n0;0;1,234\n1;0;2\n0;0,5;3\n", 1.234)]
    [InlineData("x;y;value\n0;0;1.234\n1;0;2\n0;0.5;3\n", 1.234)]
    [InlineData("x;y;value\n0;0;1,234\n1;0;2,000.5\n0;0.5;3\n", 1234)]
    [InlineData("x;y;value\n0;0;1.234\n1;0;2.000,5\n0;0,5;3\n", 1234)]
    public void The_rest_of_the_file_settles_what_a_mark_means(string text, double expected) =>
        Assert.Equal(expected, DataFiles.Read(text, Triangle).ValuesOf(0)[0]);

    [Theory]
    [InlineData("", null, "empty")]
    [InlineData("0,0,1,7\n1,0,2,7\n0,0.5,3,7\n", 1, "no header")]
    [InlineData("x,y,value\n", 1, "no reading")]
    [InlineData("Title\nx,y,a,b\n0,0,1,2\n", 2, "could be in \"a\" or \"b\". Name their column with data.column")]
    [InlineData("x,y,value,Value\n0,0,1,2\n", 1, "columns 3 and 4")]
    [InlineData("x,y,value\n0,0,1\n0,0,5,3,5\n", 3, "5 cells but the header has 3")]
    [InlineData("x,y,value\n0,0,1\n\n1,O,2\n", 4, "\"O\", which is not a finite number")]
    [InlineData("x,y,value,note\n0,0,1,\"two\nlines\"\n# remark\n1,O,2\n", 5, "\"O\"")]
    [InlineData("id,x,y,value\nA,0,0,1\nB,1 m,0 m,2\n", 3, "\"1 m\"")]
    [InlineData("x,y,value\n0,0,1\n,,2\n", 3, "\"x\" is empty")]
    [InlineData("x,y,value\n0,0,1\n1,0,2 K\n", 3, "\"2 K\"")]
    [InlineData("x,y,value\n0,0,1\n1,0,1e999\n", 3, "\"1e999\"")]
    [InlineData("x,y,value\n0,0,1\n1,0,2\n0,0,3\n", 4, "duplicate of the point (0, 0) on line 2")]
    [InlineData("x,y,t,value\n0,0,0,1\n0,0,1,3\n", 3, "only the heat problem")]
    [InlineData("x;y;value\n0;0;1,234\n1;0;2\n0;0.5;3\n", 2, "\"1,234\" is ambiguous: it could be 1.234 or 1234")]
    [InlineData("x;y;value\n0;0;1\n1;0;2.345\n0;0,5;3\n", 3, "\"2.345\" is ambiguous")]
    [InlineData("x;y;value\n0;0;1,234\n1;0;2\n0;1;3\n", 2, "ambiguous")]
    public void A_fault_is_reported_at_its_line(string text, int? line, string cause)
    {
        var error = DataFiles.Refusal(text, Triangle);

        Assert.Contains(cause, error.Problem);
        Assert.Equal(("data.csv", line), (error.File, error.Line));
    }

    [Fact]
    public void Guesses_and_skipped_rows_are_noticed()
    {
        var data = DataFiles.Read("x,y,temperature\nm,m,K\n0,0,1\n1,0,2\n0,0.5,3\n", Triangle);

        Assert.Equal(
            [
                "data.csv: the places are in \"m\", which is taken to be the mesh's unit. If it is not, set domain.unit.",
                "data.csv: the readings are taken from the column \"temperature\", as none is named value.",
                "data.csv: skipped text on line 2: \"m\".",
            ],
            data.Notices);
    }

    [Fact]
    public void A_capital_T_beside_the_time_is_the_temperature()
    {
        const string Rows = "0,0,0,1\n1,0,0,2\n0,0.5,0,3\n0,0,1,4\n1,0,1,5\n0,0.5,1,6\n";

        Assert.Equal([1, 2, 3, 4, 5, 6], DataFiles.Read("x,y,t,T\n" + Rows, Triangle, 0, 1).ValuesOf(0));
        Assert.Equal([1, 2, 3, 4, 5, 6], DataFiles.Read("X,Y,T,VALUE\n" + Rows, Triangle, 0, 1).ValuesOf(0));
        Assert.Contains("no column is named t", DataFiles.Refusal("x,y,value\n0,0,1\n", Triangle, 0, 1).Problem);
    }

    [Fact]
    public void Sizes_past_the_limits_are_refused()
    {
        Assert.Contains("2000000 lines", DataFiles.Refusal(new string('\n', 2_000_001), Triangle).Problem);
        var sparse = "x,y,value" + new string(',', 10_000) + string.Concat(Enumerable.Repeat("\n0,0,1", 10_000));
        Assert.Contains("100000000 cells", DataFiles.Refusal(sparse, Triangle).Problem);
        Assert.Contains("100000 characters", DataFiles.Refusal(new string(',', 100_001), Triangle).Problem);
    }
}
