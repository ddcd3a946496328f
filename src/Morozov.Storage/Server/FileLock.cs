namespace Morozov.Storage.Server;

/// <summary>Locks between processes, which the system releases however their holder ends.</summary>
internal static class FileLock
{
    public static async Task<IDisposable> ExclusiveAsync(string path, CancellationToken cancellation)
    {
        while (true)
        {
            if (TryExclusive(path) is { } held)
                return held;
            await Task.Delay(10, cancellation);
        }
    }

    public static IDisposable Shared(string path) => File.OpenHandle(path, FileMode.Open, FileAccess.Read, FileShare.Read);

    public static IDisposable? TryExclusive(string path)
    {
        var options = new FileStreamOptions { Mode = FileMode.OpenOrCreate, Access = FileAccess.ReadWrite, Share = FileShare.None };
        if (!OperatingSystem.IsWindows())
            options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        try
        {
            return new FileStream(path, options);
        }
        catch (IOException fault) when (fault.HResult == HeldElsewhere)
        {
            return null;
        }
    }

    /// <summary>EWOULDBLOCK.</summary>
    private static int HeldElsewhere => OperatingSystem.IsLinux() ? 11 : 35;
}
