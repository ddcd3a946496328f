using System.Text;
using System.Text.Unicode;
using Morozov.Numerics;
using Morozov.Numerics.Text;
using Morozov.Studies.Loading;
using Morozov.Studies.Syntax;

namespace Morozov.Studies;

/// <summary>Reads a study and checks all that can be known without solving. Every fault is an <see cref="InputException"/>.</summary>
public static class StudyLoader
{
    /// <summary>Reads a YAML or JSON file, and the files that it names, relative to it.</summary>
    public static Study Load(string path)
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
        return NoteEncoding(new StudyExpander(TextDecoder.Decode(content, path), path, StudyFiles.In(folder)).Expand(), content, path);
    }

    /// <summary>Reads an uploaded study. The files that it names are looked for among the uploads, and never on disk.</summary>
    public static Study Parse(InputFile source, IReadOnlyList<InputFile> uploads) =>
        NoteEncoding(Parse(TextDecoder.Decode(source.Content, source.Name), source.Name, uploads), source.Content, source.Name);

    /// <summary>The same, from a study's text.</summary>
    /// <param name="fileName">Used in messages, and for the name of a study that has none.</param>
    public static Study Parse(string text, string fileName, IReadOnlyList<InputFile> uploads)
    {
        if (text.Length > StudyLimits.StudyFileBytes)
            throw new InputException($"The study is larger than the limit of {StudyLimits.StudyFileBytes >> 20} MiB.", fileName);

        // Text from a form or a script has the same byte-order marks and line ends as text from a file.
        var decoded = TextDecoder.Decode(Encoding.UTF8.GetBytes(text), fileName);
        var files = StudyFiles.Among(uploads);
        var study = new StudyExpander(decoded, fileName, files).Expand();
        files.RefuseSharedUploads(uploads, new Place(fileName));
        return study;
    }

    /// <summary>Nothing in a file says which legacy code page it is in, and only the name could be misread unnoticed.</summary>
    private static Study NoteEncoding(Study study, byte[] content, string file)
    {
        var isGuessed = !Utf8.IsValid(content) && !content.Contains((byte)0) && !Ascii.IsValid(study.Name);
        var notice = $"{file}: The file is not UTF-8, so the name was read in Windows-1252, as '{study.Name}'. If wrong, save it as UTF-8.";
        return isGuessed ? study with { Notices = [notice, .. study.Notices] } : study;
    }
}
