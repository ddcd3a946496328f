using Morozov.Numerics;
using Morozov.Studies.Domains;
using Morozov.Studies.Tables;
using static Morozov.Studies.Tests.Tables.DataFiles;

namespace Morozov.Studies.Tests.Tables;

/// <summary>A damaged file gives finite numbers or a refusal that names it, and never any other exception.</summary>
public class FuzzTests
{
    private const int Trials = 300;

    private static readonly string[] Insertions =
    [
        "\"", "\n", "\n\n", ",", ";", "\t", " ", "-", "e99", "e-320", "e308", "#", "nan", "\0", "x", ".", "000", "\u00A0", "", ":",
        "/", "(", "%", "=", "@", "Mean", "99999999999999999999", "-9999", "(ms)", "x,y", "0", "1", "\uFFFD", "°F", " -> ", "85", "9999",
    ];

    private static readonly Sensor[] Sensors = [new("A", new(0)), new("B", new(1))];

    [Theory]
    [InlineData("steady", "x (m),y (m),T (K),sigma (mK),valid\n0,0,2.5,10,1\n1,0,2.25,10,1\n0,0.5,3,10,1\n1,1,0,10,0\nMean,,2.5\n")]
    [InlineData("steady", "\"x\" \"y\" \"value\"\n\"1\" 0 0 2.5\n\"2\" 1 0 2.25\n\"3\" 0 0.5 3\n\"4\" 1 1 4\n")]
    [InlineData("steady", "0;0;2,5\n1;0;2,25\n0;0,5;3\n1;1;4\n")]
    [InlineData("steady", "frame,x,y,value\na,0,0,2.5\na,1,0,2\na,0,0.5,3\nb,0,0,1\nb,1,0,2\nb,0,0.5,3\n")]
    [InlineData("timed", "% Length unit: m\n% x y T (K) @ t=0 T (K) @ t=1\n0 0 2.5 3\n1 0 2.25 4\n0 0.5 3 5\n1 1 4 6\n")]
    [InlineData("timed", "VARIABLES=x,y,T\nZONE I=3 SOLUTIONTIME=0\n0 0 2\n1 0 2\n0 .5 3\nZONE I=3 SOLUTIONTIME=1\n0 0 2\n1 0 5\n0 .5 3\n")]
    [InlineData("picture", "Camera\nFrame 1;2,5;3;4\n;5;NaN;6\n;7;8;9\n")]
    [InlineData("wide", "Date;Time;A;B\n13/03/2025;11:59:58 PM;2,5;3\n14/03/2025;00:00:01;2,6;\n")]
    [InlineData("wide", "timestamp,A,B\n2025-03-04T14:07:10.5+01:00,2.5,3\n2025-03-04T14:07:11Z,2.6,-999\n")]
    [InlineData("wide", "time\tA\tB\n1741097230.1\t2.5\t3\n1741097231\t2.6\t4\n")]
    [InlineData("wide", "sensor,t (min),value,sigma (%)\nA,0,2.5,1\nB,0,3,1\nA,1,2.6,1\n")]
    [InlineData("wide", "Y_Unit_Label\tDeg F\tDeg F\nX0\t0\t0\nDelta_X\t2,5\t2,5\nX_Value\tA\tB\tComment\n\t70,5\t71\n\t70,7\t72\n")]
    [InlineData("wide", "A,1\nNo,Date&Time,ms,A,B\nNO.,Time,ms,degC,degC\n1,25/04/22 15:10:31,0,+ 2.5,3\n2,25/04/23 0:10,500,2,3")]
    [InlineData("wide", ",A,B\nTime,Temp,Temp\ns,°F,°F\n0,70.1,71\n1,70.2,72\n2,185,73\n3,70.4,74\n4,70.5,75\n5,70.6,76\n6,70.7,77")]
    [InlineData("wide", "14:26:03.512 -> time,A,B\n14:26:03.512 -> 0,2.5,3\n14:26:05.512 -> 2000,2.6,4\n14:26:07.512 -> 4000,2.7,5\n")]
    [InlineData("wide", "[14:26:03] A: 2.5 C, B: 3 C\n[14:26:04] A: 2.6 C, B: 4 C\n[14:26:05] A: 2.7 C, B: 5 C\n[14:26:06] A: 2 C, B: 6 C")]
    [InlineData("wide", "\"Time, GMT-05:00\",\"T, °F (LBL: A)\",B,Unit\n06/17/25 09:30 AM,70,3,C\n06/17/25 09:40 AM,71,4,C\n")]
    [InlineData("zoned", "time,A,B\n2025-10-26 01:50,1,2\n2025-10-26 02:30,2,3\n2025-10-26 02:10,3,4\n2025-10-26 02:50,4,5\n")]
    [InlineData("list", "name,x (cm),y (cm)\nA,0,1.5\nB,2,3\n")]
    public void A_damaged_text(string kind, string original) => Try(kind, random =>
    {
        var text = original;
        for (var edits = random.Next(1, 4); edits > 0; edits--)
        {
            var at = random.Next(text.Length - 3);
            text = text.Remove(at, random.Next(3)).Insert(at, Insertions[random.Next(Insertions.Length)]);
        }

        return (Saved(text), text);
    });

    [Fact]
    public void A_damaged_workbook() => Try("wide", random =>
    {
        var parts = Workbooks.Parts(("Run", "time,A,B|@45720.5,2.5,3|@45720.6,2.6,4"));
        var (name, text) = parts.ElementAt(random.Next(parts.Count));
        parts[name] = text.Insert(random.Next(text.Length), Insertions[random.Next(Insertions.Length)]);
        var content = Workbooks.Zip(parts).Content;
        content[random.Next(content.Length)] ^= (byte)(random.Next(3) == 0 ? random.Next(256) : 0);
        return (new InputFile("data.xlsx", content), parts[name]);
    });

    private static void Try(string kind, Func<Random, (InputFile File, string Text)> damage)
    {
        var (random, refused) = (new Random(5), 0);
        for (var trial = 0; trial < Trials; trial++)
        {
            var (file, text) = damage(random);
            switch (Record.Exception(() => Assert.All(Numbers(kind, file), number => Assert.True(double.IsFinite(number)))))
            {
                case InputException error when error.File == file.Name:
                    refused++;
                    break;
                case { } error:
                    Assert.Fail($"{text}\n{error}");
                    break;
            }
        }

        Assert.InRange(refused, Trials / 50, Trials - (Trials / 50));
    }

    private static double[] Numbers(string kind, InputFile file)
    {
        if (kind == "list")
            return [.. SensorList.Read(file, 2, new() { Unit = "um" }).Sensors.Select(sensor => sensor.Place.Length)];
        if (kind is "wide" or "zoned")
        {
            var keys = Options(kind == "zoned" ? "zone: Europe/Berlin" : "temperature: kelvin");
            var log = SensorReadings.Read(file, Sensors, 1, isTimed: true, keys);
            return [.. log.ReadingsOf(0).Select(reading => reading.Time + reading.Value), log.Delta(default, 0) ?? 0];
        }

        var options = kind == "picture" ? new ReadingOptions { Image = new(0, 1, 0.5, 0), Fit = DataFit.LeastSquares } : new();
        var data = Measurements.Read(file, Triangle, kind == "timed" ? [0, 0.5, 1] : [], options);
        return [.. data.ValuesOf(data.FrameCount - 1), data.Delta(default, 0) ?? data.DeltaFor(sigma: 1)];
    }
}
