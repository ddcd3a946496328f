using System.Diagnostics;

namespace Morozov.Storage.Server;

/// <summary>Locks between processes, which the system releases however their holder ends.</summary>
public static class FileLock
{
    private static readonly TimeSpan WorthTelling = TimeSpan.FromSeconds(10);

    public static async Task<IDisposable> ExclusiveAsync(
        string path, TimeSpan patience, Action<string>? notify, CancellationToken cancellation)
    {
        var holder = $"another morozov command, which holds {path}. If that one is suspended, resume or end it.";
        for (var clock = Stopwatch.StartNew(); clock.Elapsed < patience; await Task.Delay(10, cancellation))
        {
            if (TryExclusive(path) is { } held)
                return held;
            if (clock.Elapsed < WorthTelling)
                continue;
            notify?.Invoke($"Waiting for {holder}");
            notify = null;
        }

        throw new IOException($"Gave up waiting for {holder}");
    }

    public static IDisposable Shared(string path) => File.OpenHandle(path, FileMode.Open, FileAccess.Read, FileShare.Read);

    public static IDisposable? TryExclusive(string path)
    {
        var options = new FileStreamOptions { Mode = FileMode.OpenOrCreate, Access = FileAccess.ReadWrite, Share = FileShare.None };
        try
        {
            return OwnerFiles.Open(path, options);
        }
        catch (IOException fault) when (fault.HResult == HeldElsewhere)
        {
            return null;
        }
    }

    /// <summary>Whether some process has the exclusive lock.</summary>
    public static bool IsHeld(string path)
    {
        try
        {
            Shared(path).Dispose();
            return false;
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            return fault.HResult == HeldElsewhere;
        }
    }

    /// <summary>EWOULDBLOCK, or on Windows ERROR_SHARING_VIOLATION.</summary>
    private static int HeldElsewhere => OperatingSystem.IsLinux() ? 11 : OperatingSystem.IsWindows() ? unchecked((int)0x80070020) : 35;
}
