using System.ComponentModel;
using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace Morozov.Storage.Server;

/// <summary>The few system calls of Linux and macOS that .NET does not expose.</summary>
internal static partial class Posix
{
    private const int ReadOnly = 0;
    private const int WriteOnly = 1;
    private const int NoSuchFile = 2;
    private const int NoReader = 6;
    private const int Duplicate = 0;
    private const int InterruptSignal = 2;

    private static int NonBlocking => OperatingSystem.IsLinux() ? 0x800 : 0x4;

    private static int CloseOnExec => OperatingSystem.IsLinux() ? 0x80000 : 0x1000000;

    public static void CreateFifo(string path) => Check(MakeFifo(path, (uint)(UnixFileMode.UserRead | UnixFileMode.UserWrite)), path);

    public static SafeFileHandle OpenFifoToRead(string path) => Own(Open(path, ReadOnly | NonBlocking | CloseOnExec), path);

    /// <summary>Null if the FIFO is missing or no process has it open to read.</summary>
    public static SafeFileHandle? TryOpenFifoToWrite(string path)
    {
        var descriptor = Open(path, WriteOnly | NonBlocking | CloseOnExec);
        return descriptor < 0 && Marshal.GetLastPInvokeError() is NoSuchFile or NoReader ? null : Own(descriptor, path);
    }

    /// <summary>On Linux, opens a folder so that child processes inherit it, under a number above those that shell scripts use.</summary>
    public static SafeFileHandle OpenInheritable(string folder)
    {
        using var opened = Own(Open(folder, ReadOnly | CloseOnExec), folder);
        return Own(Control((int)opened.DangerousGetHandle(), Duplicate, 10), folder);
    }

    /// <summary>False if the process has gone.</summary>
    public static bool Interrupt(int process) => Kill(process, InterruptSignal) == 0;

    public static bool UserExists(string name) => GetUser(name) != 0;

    public static void ChangeOwner(string path, string user)
    {
        var entry = GetUser(user);
        if (entry == 0)
            throw new IOException($"The user '{user}', who owns the database files, no longer exists.");

        // In struct passwd the user and group ids follow two pointers.
        var ids = entry + (2 * nint.Size);
        Check(ChangeLinkOwner(path, Marshal.ReadInt32(ids), Marshal.ReadInt32(ids, sizeof(int))), path);
    }

    private static SafeFileHandle Own(int descriptor, string path) => new(Check(descriptor, path), ownsHandle: true);

    private static int Check(int result, string path) =>
        result >= 0 ? result : throw new IOException($"{new Win32Exception(Marshal.GetLastPInvokeError()).Message}: '{path}'");

    [LibraryImport("libc", EntryPoint = "open", SetLastError = true, StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Open(string path, int flags);

    [LibraryImport("libc", EntryPoint = "fcntl", SetLastError = true)]
    private static partial int Control(int descriptor, int command, int argument);

    [LibraryImport("libc", EntryPoint = "mkfifo", SetLastError = true, StringMarshalling = StringMarshalling.Utf8)]
    private static partial int MakeFifo(string path, uint mode);

    [LibraryImport("libc", EntryPoint = "lchown", SetLastError = true, StringMarshalling = StringMarshalling.Utf8)]
    private static partial int ChangeLinkOwner(string path, int user, int group);

    [LibraryImport("libc", EntryPoint = "getpwnam", StringMarshalling = StringMarshalling.Utf8)]
    private static partial nint GetUser(string name);

    [LibraryImport("libc", EntryPoint = "kill")]
    private static partial int Kill(int process, int signal);
}
