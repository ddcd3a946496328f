using System.Text;
using Morozov.Numerics;
using Morozov.Studies.Scenarios;

namespace Morozov.Studies.Tests.StudyFile;

/// <summary>Loads studies from text, with the mesh and data of a reference case as uploads.</summary>
internal static class Load
{
    public const string FileName = "study.yaml";

    /// <summary>The start of a study on the uploaded mesh and data; a test adds keys of data, or further lines.</summary>
    public const string Measured = "domain: {mesh: mesh.msh, observed: 1}\ndata:\n  file: data.csv\n";

    public static IReadOnlyList<InputFile> Uploads { get; } =
        [Reference("laplace-disk", "mesh.msh"), Reference("laplace-disk", "data.csv")];

    public static Study Study(string text) => StudyLoader.Parse(text, FileName, Uploads);

    public static Scenario Single(string text) => Assert.Single(Study(text).Points).Scenario;

    public static InputException Error(string text) => Assert.Throws<InputException>(() => Study(text));

    /// <summary>Each scenario's labels, joined by spaces, with "-" for an axis that has no effect on it.</summary>
    public static string[] Labels(string text) =>
        [.. Study(text).Points.Select(point => string.Join(' ', point.Coordinates.Select(value => value?.Label ?? "-")))];

    public static string[] Ids(this Study study) => [.. study.Points.Select(point => point.Scenario.Id())];

    public static InputFile Reference(string folder, string name) =>
        new(name, File.ReadAllBytes(Repository.PathTo("tests", "reference", folder, name)));

    public static InputFile Upload(string name, string text) => new(name, Encoding.UTF8.GetBytes(text));
}
