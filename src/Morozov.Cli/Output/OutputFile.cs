using Morozov.Numerics;

namespace Morozov.Cli.Output;

/// <summary>Writes a file so that a command that fails or is interrupted leaves the earlier content as it was.</summary>
internal static class OutputFile
{
    public static void Check(string path)
    {
        if (string.IsNullOrWhiteSpace(path))
            throw new InputException("--out is empty. Name a file, or leave it out.");
        if (Directory.Exists(path) || Path.EndsInDirectorySeparator(path))
            throw new InputException("This is a folder. Name a file in it.", path);
        if (Path.GetDirectoryName(Path.GetFullPath(path)) is { } folder && !Directory.Exists(folder))
            throw new InputException($"The folder {folder} does not exist. Create it, or name another.", path);
    }

    public static async Task WriteAsync(string path, Func<Stream, Task> write, CancellationToken cancellation)
    {
        Check(path);
        if (File.Exists(path))
        {
            // A pipe or a device must not be replaced. Neither has a length, and a file with none has nothing to lose.
            await using var existing = Open(path, FileMode.Open, path);
            if (!existing.CanSeek || existing.Length == 0)
            {
                await write(existing);
                return;
            }
        }

        var named = new FileInfo(path);
        var target = (named.LinkTarget is null ? null : named.ResolveLinkTarget(returnFinalTarget: true)?.FullName) ?? named.FullName;
        var draft = Path.Combine(Path.GetDirectoryName(target) ?? "", $".morozov-{Guid.NewGuid():N}.tmp");
        var stream = Open(draft, FileMode.CreateNew, path);
        try
        {
            await using (stream)
            {
                if (!OperatingSystem.IsWindows() && File.Exists(target))
                    File.SetUnixFileMode(draft, File.GetUnixFileMode(target));
                await write(stream);
            }

            cancellation.ThrowIfCancellationRequested();
            File.Move(draft, target, overwrite: true);
        }
        finally
        {
            File.Delete(draft);
        }
    }

    private static FileStream Open(string file, FileMode mode, string shownPath)
    {
        try
        {
            return new FileStream(file, mode, FileAccess.Write, FileShare.ReadWrite);
        }
        catch (UnauthorizedAccessException)
        {
            throw new InputException("You have no permission to write there. Name another place with --out.", shownPath);
        }
    }
}
