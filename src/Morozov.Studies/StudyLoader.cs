using System.Text;
using Morozov.Numerics;
using Morozov.Numerics.Text;
using Morozov.Studies.Loading;
using Morozov.Studies.Syntax;

namespace Morozov.Studies;

/// <summary>Reads a study and checks all that can be known without solving. Every fault is an <see cref="InputException"/>.</summary>
public static class StudyLoader
{
    /// <summary>Reads a YAML or JSON file, and the files that it names, relative to it.</summary>
    /// <param name="progress">Hears often of the combinations that are checked, and of their number.</param>
    public static Study Load(string path, Action<int, int>? progress = null, CancellationToken cancellation = default)
    {
        byte[] content;
        try
        {
            content = DiskFile.Read(path, StudyLimits.StudyFileBytes);
        }
        catch (InputException error)
        {
            throw new InputException(error.Problem, path);
        }

        var folder = Path.GetDirectoryName(Path.GetFullPath(path))!;
        return new StudyExpander(TextFile.Read(content, path), path, StudyFiles.In(folder)).Expand(progress, cancellation);
    }

    /// <summary>Reads an uploaded study. The files that it names are looked for among the uploads, and never on disk.</summary>
    public static Study Parse(InputFile source, IReadOnlyList<InputFile> uploads, CancellationToken cancellation = default) =>
        Parse(TextFile.Read(source.Content, source.Name), source.Name, uploads, cancellation);

    /// <summary>The same, from a study's text.</summary>
    /// <param name="fileName">Used in messages, and for the name of a study that has none.</param>
    public static Study Parse(string text, string fileName, IReadOnlyList<InputFile> uploads, CancellationToken cancellation = default)
    {
        if (text.Length > StudyLimits.StudyFileBytes)
            throw new InputException($"The study is larger than the limit of {StudyLimits.StudyFileBytes >> 20} MiB.", fileName);

        // Text from a form or a script has the same byte-order marks and line ends as text from a file.
        var decoded = TextFile.Read(Encoding.UTF8.GetBytes(text), fileName);
        var files = StudyFiles.Among(uploads);
        var study = new StudyExpander(decoded, fileName, files).Expand(progress: null, cancellation);
        files.RefuseSharedUploads(uploads, new Place(fileName));
        return study;
    }
}
