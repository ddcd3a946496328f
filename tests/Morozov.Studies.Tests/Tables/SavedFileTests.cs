using System.Text;
using System.Text.Json;
using Morozov.Numerics;
using Morozov.Studies.Domains;
using Morozov.Studies.Posing;
using Morozov.Studies.Scenarios;
using Morozov.Studies.Tables;
using Morozov.Studies.Tests.StudyFile;
using static Morozov.Studies.Tests.Tables.DataFiles;

namespace Morozov.Studies.Tests.Tables;

/// <summary>Tables through a study file. Each case must read as its tidy twin does, or be refused with a word.</summary>
public class SavedFileTests
{
    private const string Rod = "problem: heat\ndomain: {box: {x: 1}, h: 0.25, sensors: [{name: A, x: 0.5}]}\n";

    /// <summary>It asks no more of a study than its readings, where the default needs enough of them for every unknown.</summary>
    private const string Mixed = "\nformulation: mixed\n";

    /// <summary>These leave a doubt that no rule can settle.</summary>
    private static readonly string[] Refused =
        ["centimetres-undeclared", "header-words", "short-row", "clocks-back", "clocks-forward", "restart-clock", "restart-millis"];

    private static readonly string[] Folders = [Repository.PathTo("tests", "files"), Repository.PathTo("tests", "loggers")];

    public static TheoryData<string> Cases => [.. Folders.SelectMany(Directory.GetDirectories).Select(path => Path.GetFileName(path))];

    [Theory]
    [MemberData(nameof(Cases))]
    public void A_file_reads_as_its_tidy_twin_or_is_refused(string name)
    {
        var expected = JsonSerializer.Deserialize<Dictionary<string, string>>(File.ReadAllText(PathTo(name, "expected.json")))!;
        if (Refused.Contains(name))
        {
            Assert.Contains(expected["refusal_names"], Assert.Throws<InputException>(() => Open(name, "study.yaml")).Message);
            return;
        }

        var study = Open(name, "study.yaml");

        AssertSame(Open(name, expected["same_as"]), study);
        AssertNoticed(study.Notices, expected.GetValueOrDefault("notice_names", ""));
    }

    [Theory]
    [InlineData("clocks-back")]
    [InlineData("clocks-forward")]
    public void With_its_zone_a_night_of_daylight_saving_reads_as_its_tidy_twin(string name)
    {
        var text = File.ReadAllText(PathTo(name, "study.yaml")).Replace("sigma:", "zone: europe/berlin, sigma:");

        AssertSame(Open(name, "clean.yaml"), StudyLoader.Parse(text, "study.yaml", [Upload(name, "data.csv")]));
    }

    [Theory]
    [InlineData("pct-head", "pct-head-csv")]
    [InlineData("pct-plain", "pct-plain-csv")]
    [InlineData("day1904", "day1900")]
    public void A_workbook_reads_as_its_twin(string name, string twin) => AssertSame(Fault(twin), Fault(name));

    [Fact]
    public void A_doubled_quote_is_one() => Assert.Equal([310, 311], Data(Fault("inch")).Readings(0));

    [Fact]
    public void Fahrenheit_needs_the_studys_unit_once_the_study_has_temperatures_of_its_own()
    {
        static Study Parse(string keys) => StudyLoader.Parse(
            $"{Rod}time: {{end: 1}}\ndata: {{file: a.csv, sigma: 0.1}}\n{keys}",
            "study.yaml",
            [
                Load.Upload("a.csv", "t,A (°F),air (°F),bare\n0,68,50,7\n1,77,50,7\n"),
                Load.Upload("b.csv", "t,x,T (K)\n0.5,0.25,300\n"),
            ]);

        Assert.Equal([20, 25], Data(Parse("boundary: {left: {flux: {column: bare}}}\nprior: mean")).Readings(0));
        Assert.Equal([293.15, 298.15], Data(Parse("boundary: {left: {value: 293}}\ntemperature: kelvin")).Readings(0));
        Assert.Equal([26.85], Data(Parse("truth: {file: b.csv}\ntemperature: celsius\nboundary: {left: {flux: 0}}")).Truth!.Values(0));
        Assert.Equal(283.15, TimeColumn.Read(Saved("t,air (°F)\n0,50\n"), "air", Options("temperature: kelvin")).At(0));
        AssertRefused(() => Parse("boundary: {left: {value: 293}}"), 1, "the unit of boundary.left.value is not known");
        AssertRefused(() => Parse("boundary: {left: {value: {column: bare}}}\ntemperature: kelvin"), 1, "\"bare\" states no unit");
    }

    /// <summary>Release 0.1.0 stored its misreading of each file under this identity.</summary>
    [Theory]
    [InlineData("summary-rows", "5e4c8268d66f475940a43c589af9b4db")]
    [InlineData("milliseconds", "fb907f3ba446067f9dd6c289a16f2320")]
    [InlineData("sigma-column-unit", "938ae49a0011c305b3670af2d1140794")]
    public void The_stored_results_of_a_misread_file_are_not_reused(string name, string id)
    {
        var scenario = OpenMixed(name).Points.Single().Scenario;

        Assert.Equal(id, ScenarioIdentity.Hash(Encoding.UTF8.GetBytes($"1:{scenario.ToJson()}")));
        Assert.NotEqual(id, scenario.Id());
    }

    [Fact]
    public void The_keys_of_a_table_reach_the_data_and_the_truth()
    {
        const string Keys = """
            time: {end: 20, steps: 2}
            data: {file: log.txt, sigma: 0.1, columns: [time, A, ok], missing: [OVER, 0], valid: ok = y}
            truth: {file: truth.csv, column: T2}
            boundary: {left+right: {flux: 0}}
            """;
        InputFile[] files =
        [
            Load.Upload("log.txt", "10:00:00 5.5 y\n10:00:05 OVER y\n10:00:10 0 y\n10:00:15 9 n\n10:00:20 6.5 y\n"),
            Load.Upload("truth.csv", "time,x,T1,T2\n10:00:12,0.25,1,7\n"),
        ];

        var data = Data(StudyLoader.Parse(Rod + Keys, "study.yaml", files));
        var later = Data(StudyLoader.Parse(Rod + Keys.Replace("steps: 2", "steps: 2, start: 10:00:02"), "study.yaml", files));

        Assert.Equal([(0.5, 0, 0, 5.5), (0.5, 0, 20, 6.5)], data.Sensors!.Readings!.Listed());
        Assert.Equal([(0.25, 0, 12, 7)], data.Truth!.Readings!.Listed());
        Assert.Equal([(0.5, 0, 18, 6.5)], later.Sensors!.Readings!.Listed());
        Assert.Equal([(0.25, 0, 10, 7)], later.Truth!.Readings!.Listed());
    }

    [Fact]
    public void A_fit_is_a_scenario_of_its_own_with_a_smaller_delta()
    {
        var text = File.ReadAllText(PathTo("camera-matrix", "study.yaml")).Replace("sigma:", "fit: [interpolation, least-squares], sigma:");

        var study = StudyLoader.Parse(text + Mixed, "study.yaml", [Upload(".", "mesh.msh"), Upload("camera-matrix", "data.csv")]);

        Assert.Equal(OpenMixed("camera-matrix").Ids().Single(), study.Ids()[0]);
        Assert.InRange(Data(study, 1).Delta(0)!.Value / Data(study).Delta(0)!.Value, 0.5, 0.9);
    }

    [Fact]
    public void A_fit_has_no_effect_on_sensors()
    {
        const string Keys = "data: {file: a.csv, sigma: 1, fit: least-squares}\nboundary: {left: {flux: 0}}";

        var study = StudyLoader.Parse(Rod + Keys, "study.yaml", [Load.Upload("a.csv", "t,A\n0,1\n1,2\n")]);

        AssertNoticed(study.Notices, "only to an observed region or boundary");
    }

    [Theory]
    [InlineData("time: {start: noon}\n", 3, "must be a number or a clock time")]
    [InlineData("data: {file: a.csv, zone: Berlin}\n", 3, "such as Europe/Berlin")]
    [InlineData("time: {start: 10:00}\nsolution: x\n", 3, "applies only to heat with data.file")]
    [InlineData("data: {file: a.csv, image: {left: 0, right: 1, top: 1}}\n", 3, "data.image has no 'bottom'")]
    [InlineData("data: {file: a.csv, image: {left: 0, right: 0, top: 1, bottom: 0}}\n", 3, "data.image.left equals data.image.right")]
    [InlineData("data: {file: a.csv, columns: [[t, A]]}\n", 3, "data.columns takes a single value")]
    public void A_faulty_key_is_refused_at_its_line(string keys, int line, string cause) =>
        AssertRefused(() => StudyLoader.Parse(Rod + keys + Mixed, "study.yaml", [Load.Upload("a.csv", "t,A\n0,1\n1,2\n")]), line, cause);

    [Theory]
    [InlineData("x (mm)\n200\n700\n", "outside the part")]
    [InlineData("x (km)\n0.0002\n0.0007\n", "next to the origin")]
    public void The_unit_of_a_sensor_list_is_named_where_it_does_not_suit_the_mesh(string list, string cause)
    {
        static Study Parse(string unit, string list) =>
            StudyLoader.Parse($"domain: {{box: {{x: 1}}, sensors: s.csv{unit}}}\nsolution: x", "study.yaml", [Load.Upload("s.csv", list)]);

        AssertRefused(() => Parse("", list), 2, cause);
        AssertRefused(() => Parse("", list), 2, $"in '{list[3..5]}'; if the mesh is not, set domain.unit");
        AssertNoticed(Parse(", unit: m", list).Notices, "converted to m");
    }

    private static void AssertSame(Study tidy, Study study)
    {
        var (expected, actual) = (Data(tidy), Data(study));

        Assert.Equal(Taken(expected), Taken(actual));
        Assert.Equal(expected.Delta(0) ?? 0, actual.Delta(0) ?? 0, 1e-12 * expected.Delta(0) ?? 0);
    }

    /// <summary>By time and place, whatever digits a file gave the places that were moved to their nodes.</summary>
    private static List<(double Time, double X, double Y, double Value)> Taken(MeasuredData data) =>
        [.. data.Taken(0).Select(one => (one.Time, data.Places[one.Sensor].X, data.Places[one.Sensor].Y, one.Value)).Order()];

    private static Study OpenMixed(string name) => StudyLoader.Parse(
        File.ReadAllText(PathTo(name, "study.yaml")) + Mixed, "study.yaml", [Upload(".", "mesh.msh"), Upload(name, "data.csv")]);

    private static Study Fault(string name) => StudyLoader.Load(Repository.PathTo("tests", "faults", $"{name}.yaml"));

    private static string PathTo(string name, string file) => Folders.Select(folder => Path.Combine(folder, name, file)).First(File.Exists);

    private static InputFile Upload(string name, string file) => new(file, File.ReadAllBytes(PathTo(name, file)));

    private static Study Open(string name, string file) => StudyLoader.Load(PathTo(name, file));

    private static MeasuredData Data(Study study, int point = 0) =>
        new(study.Points[point].Scenario, study.Files, DomainBuilder.Build(study.Points[point].Scenario, study.Files, default));
}
