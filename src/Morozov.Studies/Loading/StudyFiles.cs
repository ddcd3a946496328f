using Morozov.Numerics;
using Morozov.Numerics.Meshes;
using Morozov.Numerics.Text;
using Morozov.Studies.Settings;
using Morozov.Studies.Syntax;

namespace Morozov.Studies.Loading;

/// <summary>The meshes and measurements that a study names, each fetched once.</summary>
/// <param name="fetch">Gives the content for a name as written, or throws an <see cref="InputException"/>.</param>
internal sealed class StudyFiles(Func<string, byte[]> fetch)
{
    private readonly Dictionary<string, InputFile> _byName = [];
    private readonly List<InputFile> _opened = [];
    private long _totalBytes;

    public IReadOnlyList<InputFile> Opened => _opened;

    /// <summary>Looks on disk, relative to a folder.</summary>
    public static StudyFiles In(string folder) => new(name =>
    {
        // A study written on Windows should run elsewhere too.
        var path = Path.GetFullPath(name, folder);
        path = File.Exists(path) ? path : Path.GetFullPath(name.Replace('\\', '/'), folder);
        return DiskFile.Read(DiskFile.WithLostLetters(path), StudyLimits.InputBytes);
    });

    /// <summary>Looks among uploads, and never on disk.</summary>
    public static StudyFiles Among(IReadOnlyList<InputFile> uploads) => new(name =>
    {
        var matches = uploads.Where(upload => upload.Name == name).ToList();
        if (matches.Count == 0)
            matches = [.. uploads.Where(upload => LastSegment(upload.Name) == LastSegment(name))];
        if (matches.Count == 0)
            matches = [.. uploads.Where(upload => LostLetters.MayBeSame(LastSegment(name), LastSegment(upload.Name)))];

        return matches.DistinctBy(upload => upload.Hash).ToList() switch
        {
            [var only] => only.Content,
            [] => throw new InputException("No file of that name was uploaded. Send it together with the study."),
            _ => throw new InputException("Several uploaded files have that name. Give each a name of its own."),
        };
    });

    /// <summary>Refuses a study in which two paths could only have been told apart by their folders, and the uploads had none.</summary>
    public void RefuseSharedUploads(IReadOnlyList<InputFile> uploads, Place place)
    {
        var shared = _opened.SelectMany(file => file.Sources).Distinct()
            .GroupBy(LastSegment)
            .Where(names => names.Any(name => uploads.All(upload => upload.Name != name)))
            .FirstOrDefault(names => names.Count() > 1);
        if (shared is not null)
        {
            throw place.Error($"{string.Join(" and ", shared.Take(2).Select(Wording.Quote))} differ only in their folders, " +
                "so the uploads cannot be matched to them. Upload them under those whole names, or rename one.");
        }
    }

    public InputFile Open(string name, string key, Place place)
    {
        if (_byName.TryGetValue(name, out var known))
            return known;

        byte[] content;
        try
        {
            content = fetch(name);
        }
        catch (InputException error)
        {
            throw place.Error($"{key} is {Wording.Quote(name)}. {error.Problem}");
        }

        var file = (key == DomainKeys.Mesh.Key ? WholeMesh(name, content) : new InputFile(name, content)) with { Key = key };
        _totalBytes += file.Content.Length;
        if (_totalBytes > StudyLimits.InputBytes)
            throw place.Error($"With {Wording.Quote(name)}, the study's files pass the limit of {StudyLimits.InputBytes >> 20} MiB.");

        _opened.Add(file);
        return _byName[name] = file;
    }

    public static string LastSegment(string name) => name[(name.AsSpan().LastIndexOfAny('/', '\\') + 1)..];

    /// <summary>The path of a file that another names, relative to itself.</summary>
    public static string Beside(string path, string name) =>
        Path.IsPathRooted(name) ? name : path[..^LastSegment(path).Length] + name.Replace('\\', '/');

    /// <summary>One file then holds the mesh, so its hash covers all of it, and it goes wherever the study goes.</summary>
    private InputFile WholeMesh(string name, byte[] content)
    {
        List<string> sources = [name];
        var whole = MeshReader.SelfContained(content, name, other =>
        {
            sources.Add(Beside(name, other));
            return fetch(sources[^1]);
        });
        return new InputFile(name, whole) { Sources = sources };
    }
}
