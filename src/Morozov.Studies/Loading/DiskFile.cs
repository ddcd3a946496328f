using Morozov.Numerics;
using Morozov.Numerics.Text;

namespace Morozov.Studies.Loading;

internal static class DiskFile
{
    /// <summary>Reads a file or a pipe of bounded size.</summary>
    /// <exception cref="InputException">It cannot be read. The error has no place, which the caller knows better.</exception>
    public static byte[] Read(string path, int maxBytes)
    {
        if (Directory.Exists(path))
            throw new InputException($"{path} is a folder, not a file.");

        try
        {
            // A spreadsheet may have the file open for writing.
            using var stream = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
            return ReadAtMost(stream, maxBytes) ?? throw new InputException($"The file is larger than the limit of {maxBytes >> 20} MiB.");
        }
        catch (Exception error) when (error is FileNotFoundException or DirectoryNotFoundException)
        {
            throw new InputException($"The file {Path.GetFullPath(path)} does not exist.{AdviceOnMissing(Path.GetFullPath(path))}");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException($"The file cannot be read: {error.Message}");
        }
    }

    /// <summary>The one file or folder that a path with lost letters can mean, or else the path as it is.</summary>
    public static string WithLostLetters(string path)
    {
        if (!LostLetters.AreIn(path) || Path.Exists(path))
            return path;
        var folder = WithLostLetters(Path.GetDirectoryName(path)!);
        var named = Path.Combine(folder, Path.GetFileName(path));
        var entries = Directory.Exists(folder) ? Directory.EnumerateFileSystemEntries(folder, "*", new EnumerationOptions()) : [];
        return entries.Where(entry => LostLetters.MayBeSame(named, entry)).ToList() is [var only] ? only : named;
    }

    private static byte[]? ReadAtMost(FileStream stream, int maxBytes)
    {
        var length = stream.CanSeek ? stream.Length : 0;
        if (length > maxBytes)
            return null;

        using var content = new MemoryStream((int)length);
        var buffer = new byte[1 << 16];
        while (content.Length <= maxBytes && stream.Read(buffer) is > 0 and var count)
            content.Write(buffer, 0, count);

        return content.Length > maxBytes ? null : content.ToArray();
    }

    private static string AdviceOnMissing(string path)
    {
        var folder = Path.GetDirectoryName(path);
        var neighbours = Directory.Exists(folder) ? Directory.EnumerateFiles(folder, "*", new EnumerationOptions()).Take(1000) : [];
        return Wording.Closest(Path.GetFileName(path), neighbours.Select(neighbour => Path.GetFileName(neighbour))) is { } closest
            ? $" Did you mean {Wording.Quote(closest)}?"
            : "";
    }
}
