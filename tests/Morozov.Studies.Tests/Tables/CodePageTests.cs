using System.Text;
using Morozov.Numerics;
using Morozov.Studies.Domains;
using Morozov.Studies.Tables;
using static Morozov.Studies.Tests.Tables.DataFiles;

namespace Morozov.Studies.Tests.Tables;

/// <summary>Files in Windows-1252, whose letters outside ASCII are all lost.</summary>
public class CodePageTests
{
    [Theory]
    [InlineData("x (µm);y [µm];t (µs);U (mV);sd (µV)\n2000;500;3;1\u00A0234,5;20\n")]
    [InlineData("x_µm,y in µm,t_µs,Größe_mV,sd_µV\n2000,500,3,1234.5,20\n")]
    [InlineData("x;y;t;T;sigma\nµm;µm;µs;°C;mK\n2000;500;3;1234,5;20\n")]
    public void Units_and_grouped_numbers_keep_their_meaning(string text)
    {
        var data = SensorReadings.Read(Legacy(text), null, 2, isTimed: true, Options("unit: mm"));

        Assert.Equal([(2, 0.5, 3e-6, 1234.5)], data.Listed());
        Assert.Equal(0.02, data.Delta(default, 0)!.Value, 1e-15);
    }

    [Theory]
    [InlineData("t;Auen;Öl (°C);außen (°C)\n0;9;2;1\n")]
    [InlineData("t;sensor;value\n0;Auen;9\n0;Öl;2\n0;Außen;1\n")]
    public void A_sensor_is_found_by_the_letters_that_are_left(string text) =>
        Assert.Equal([1, 2], Read(Legacy(text), "Außen", "Öl").ReadingsOf(0).Select(reading => reading.Value));

    [Theory]
    [InlineData("t;Tür;Tär\n0;1;2\n", "Tür")]
    [InlineData("t;Tür;Tär\n0;1;2\n", "Tür", "Tär")]
    [InlineData("t;Tür\n0;1\n", "Tür", "Tär")]
    [InlineData("t;sensor;value\n0;Tür;1\n", "Tür", "Tär")]
    [InlineData("t;sensor;value\n0;Tür;1\n0;Tär;2\n", "Tür")]
    [InlineData("t;A\n0;\u009621\n", "A")]
    public void What_a_lost_letter_leaves_in_doubt_is_refused(string text, params string[] sensors) =>
        Assert.EndsWith("as UTF-8.", Assert.Throws<InputException>(() => Read(Legacy(text), sensors)).Message);

    [Fact]
    public void Only_clean_text_tells_degrees_kelvin_from_microkelvin()
    {
        const string Text = "x,y,T (K),sigma (µK)\n0,0,300,20\n";

        Assert.Equal(2e-5, AtPlaces(Text).Delta(default, 0)!.Value, 1e-18);
        AssertRefused(() => SensorReadings.Read(Legacy(Text), null, 2, false, new()).Delta(default, 0)!, 1, "as UTF-8");
    }

    [Fact]
    public void A_study_finds_its_files_and_a_mesh_its_groups()
    {
        const string Study = "domain: {mesh: Prüfung.msh, observed: Tür}";
        var mesh = File.ReadAllText(Repository.PathTo("tests", "files", "mesh.msh")).Replace("window", "Tür");
        static void Parse(InputFile study, InputFile mesh) =>
            Assert.Single(StudyLoader.Parse(study, [new InputFile("Prüfung.msh", mesh.Content)]).Points);

        Parse(Legacy(Study), Saved(mesh));
        Parse(Saved(Study), Legacy(mesh));
        Parse(Legacy(Study), Legacy(mesh));
    }

    [Fact]
    public void Groups_that_have_come_to_share_a_name_are_not_joined()
    {
        GroupLabel[] groups = [new(1, "T\uFFFDr"), new(2, "T\uFFFDr")];
        object Select(string name) => GroupSelection.Select(name, groups, new("region", "regions", ""), [], "a.msh");

        AssertRefused(() => Select("Tür"), null, "could be region 1");
        AssertRefused(() => Select("T\uFFFDr"), null, "could be region 1");
    }

    private static InputFile Legacy(string text) => new("data.csv", Encoding.Latin1.GetBytes(text));

    private static SensorReadings Read(InputFile file, params string[] sensors) =>
        SensorReadings.Read(file, [.. sensors.Select(name => new Sensor(name, default))], 1, isTimed: true, new());
}
