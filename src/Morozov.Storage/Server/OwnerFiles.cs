using System.Text;

namespace Morozov.Storage.Server;

/// <summary>Creates files and folders that are closed to other users from their first moment.</summary>
public static class OwnerFiles
{
    private const UnixFileMode OwnerOnly = UnixFileMode.UserRead | UnixFileMode.UserWrite;

    public static void CreateFolder(string path)
    {
        if (OperatingSystem.IsWindows())
            Directory.CreateDirectory(path);
        else
            Directory.CreateDirectory(path, OwnerOnly | UnixFileMode.UserExecute);
    }

    public static void Write(string path, string text, bool durable = false)
    {
        using var file = Open(path, new FileStreamOptions { Mode = FileMode.Create, Access = FileAccess.Write });
        file.Write(Encoding.UTF8.GetBytes(text));
        file.Flush(flushToDisk: durable);
    }

    internal static FileStream Open(string path, FileStreamOptions options)
    {
        if (!OperatingSystem.IsWindows())
            options.UnixCreateMode = OwnerOnly;
        return new FileStream(path, options);
    }
}
