using System.Text;
using Morozov.Numerics;

namespace Morozov.Studies.Tests.StudyFile;

public sealed class StudyFilesTests : IDisposable
{
    private const string Text = "# δ is 5%\nname: Dardé\nnoise:\n  level: [1%, 5%]\n";

    private static readonly byte[] Mesh = Load.Uploads[0].Content;
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("morozov study ");

    public void Dispose() => _folder.Delete(recursive: true);

    [Theory]
    [InlineData("utf-8", false, "\r\n")]
    [InlineData("utf-8", true, "\r")]
    [InlineData("utf-16", true, "\r\n")]
    [InlineData("utf-16BE", true, "\n")]
    [InlineData("utf-32", true, "\n")]
    [InlineData("latin1", false, "\r\n")]
    public void Encoding_and_line_ends_change_nothing(string name, bool hasMark, string lineEnd)
    {
        var encoding = Encoding.GetEncoding(name);
        byte[] Save(string text) => [.. hasMark ? encoding.GetPreamble() : [], .. encoding.GetBytes(text.ReplaceLineEndings(lineEnd))];

        var study = StudyLoader.Load(Write("a.yaml", Save(Text)));

        Assert.Equal(name == "latin1" ? "Dard\uFFFD" : "Dardé", study.Name);
        Assert.Equal(Load.Study(Text).Ids(), study.Ids());
        Assert.Equal(5, Assert.Throws<InputException>(() => StudyLoader.Load(Write("b.yaml", Save(Text + "oops: 1")))).Line);
    }

    [Fact]
    public void A_file_whose_name_has_lost_a_letter_is_found_if_no_other_fits()
    {
        var study = Write("a.yaml", Encoding.Latin1.GetBytes("domain: {mesh: Tür.msh, observed: 1}"));
        Write("Tür.msh", Mesh);

        Assert.Equal(Mesh, Assert.Single(StudyLoader.Load(study).Files).Content);
        Write("Tär.msh", Mesh);
        Assert.EndsWith("as UTF-8.", Assert.Throws<InputException>(() => StudyLoader.Load(study)).Message);
    }

    [Fact]
    public void Submitted_text_may_have_a_byte_order_mark() =>
        Assert.Equal(Load.Study(Text).Ids(), Load.Study("\uFEFF" + Text.ReplaceLineEndings("\r\n")).Ids());

    [Theory]
    [InlineData("../meshes/a plate.msh")]
    [InlineData("..\\meshes\\a plate.msh")]
    public void Paths_are_relative_to_the_study_and_keep_their_spelling(string written)
    {
        Write("meshes/a plate.msh", Mesh);

        var study = StudyLoader.Load(Write("studies/my.plate.yaml", Encoding.UTF8.GetBytes(OnMesh(written))));

        Assert.Equal("my.plate", study.Name);
        Assert.Equal(written, Assert.Single(study.Files).Name);
        Assert.Equal(study.Ids(), StudyLoader.Parse(study.Source, "s.yaml", study.Files).Ids());
        Assert.Equal(study.Ids(), StudyLoader.Parse(study.Source, "s.yaml", [new InputFile("a plate.msh", Mesh)]).Ids());
    }

    [Fact]
    public void A_scenario_depends_on_a_files_bytes_and_not_on_its_name()
    {
        InputFile[] uploads = [new("a.msh", Mesh), new("b.msh", Mesh), new("c.msh", [.. Mesh, (byte)'\n'])];

        var study = StudyLoader.Parse(OnMesh("[a.msh, b.msh, c.msh]"), "s.yaml", uploads);

        Assert.Equal("mesh_file", Assert.Single(study.Axes).Name);
        Assert.Equal(["a.msh", "c.msh"], study.Points.Select(point => point.Coordinates[0]!.Label));
    }

    [Fact]
    public void Submitted_text_never_reaches_the_disk()
    {
        var path = Write("secret.msh", Mesh);

        var error = Assert.Throws<InputException>(() => StudyLoader.Parse(OnMesh(path), Path.Combine(_folder.FullName, "s.yaml"), []));

        Assert.Contains("uploaded", error.Message);
    }

    [Fact]
    public void An_upload_is_never_guessed()
    {
        InputFile[] two = [new("a/m.msh", Mesh), new("b/m.msh", [.. Mesh, (byte)'\n'])];
        string Refusal(string mesh, InputFile[] uploads) =>
            Assert.Throws<InputException>(() => StudyLoader.Parse(OnMesh(mesh), "s.yaml", uploads)).Message;

        Assert.Equal(2, StudyLoader.Parse(OnMesh("[a/m.msh, b/m.msh]"), "s.yaml", two).Points.Count);
        Assert.Contains("Several", Refusal("m.msh", two));
        Assert.Contains("differ only in their folders", Refusal("[a/m.msh, b/m.msh]", [new("m.msh", Mesh)]));
    }

    [Theory]
    [InlineData("Plate.mhs", "does not exist. Did you mean 'plate.msh'?")]
    [InlineData("nowhere/plate.msh", "does not exist")]
    [InlineData(".", "is a folder")]
    public void A_file_that_cannot_be_read_is_named_with_its_line(string name, string cause)
    {
        Write("plate.msh", Mesh);
        var path = Write("s.yaml", Encoding.UTF8.GetBytes(OnMesh(name)));

        var error = Assert.Throws<InputException>(() => StudyLoader.Load(path));

        Assert.Equal((path, 3), (error.File, error.Line));
        Assert.Contains($"'{name}'", error.Message);
        Assert.Contains(cause, error.Message);
    }

    [Fact]
    public void A_fault_inside_a_data_file_keeps_its_own_line()
    {
        var lines = Encoding.UTF8.GetString(Load.Uploads[1].Content).Split('\n');
        lines[6] = lines[6][..lines[6].LastIndexOf(',')] + ",oops";
        InputFile[] uploads = [Load.Uploads[0], Load.Upload("data.csv", string.Join('\n', lines))];

        var error = Assert.Throws<InputException>(() => StudyLoader.Parse(Load.Measured + "  delta: 1", "s.yaml", uploads));

        Assert.Equal(("data.csv", 7), (error.File, error.Line));
    }

    [Fact]
    public void A_study_file_that_is_missing_or_too_large_is_refused()
    {
        var large = Write("large.yaml", new byte[StudyLimits.StudyFileBytes + 1]);

        Assert.Contains("8 MiB", Assert.Throws<InputException>(() => StudyLoader.Load(large)).Message);
        Assert.Contains("does not exist", Assert.Throws<InputException>(() => StudyLoader.Load(large + ".gone")).Message);
        Assert.Contains("cannot be read", Assert.Throws<InputException>(() => StudyLoader.Load("")).Message);
    }

    private static string OnMesh(string mesh) => $"domain:\n  observed: 1\n  mesh: {mesh}\n";

    private string Write(string name, byte[] content)
    {
        var path = Path.Combine(_folder.FullName, name);
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        File.WriteAllBytes(path, content);
        return path;
    }
}
