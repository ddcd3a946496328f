using System.Numerics;
using System.Runtime;
using Morozov.Storage;

namespace Morozov.Cli.Frame;

/// <summary>
/// Records the methods that a command needs, so that next time a second core can compile them ahead of it. The records are kept in
/// MOROZOV_HOME, if that exists. They only save time, so a folder that cannot be used is no fault.
/// </summary>
internal sealed class StartupProfile : IDisposable
{
    private readonly string _kept;

    // The runtime reads and writes its file with no lock, so each process has a copy of its own.
    private readonly string _own;

    private StartupProfile(string kept) => (_kept, _own) = (kept, $"{kept}.{Path.GetRandomFileName()}");

    /// <summary>Whether the command did its work, and so is like the next.</summary>
    public bool IsWorthKeeping { get; set; }

    public static StartupProfile? Start(string[] args)
    {
        if (args is not [{ Length: > 0 and < 16 } command, ..] || command.AsSpan().ContainsAnyExceptInRange('a', 'z'))
            return null;
        try
        {
            var home = CommandContext.Home;
            if (!Directory.Exists(home))
                return null;
            var folder = Directory.CreateDirectory(Path.Combine(home, "startup")).FullName;
            var profile = new StartupProfile(Path.Combine(folder, command));

            // The runtime trusts what it reads, and a damaged record can crash it.
            if (File.Exists(profile._kept) && File.ReadAllBytes(profile._kept) is { Length: > sizeof(uint) } kept
                && kept.AsSpan().EndsWith(Checksum(kept.AsSpan(..^sizeof(uint)))))
                File.WriteAllBytes(profile._own, kept.AsSpan(..^sizeof(uint)));
            ProfileOptimization.SetProfileRoot(folder);
            ProfileOptimization.StartProfile(Path.GetFileName(profile._own));
            File.Delete(profile._own);
            return profile;
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException or DatabaseException)
        {
            return null;
        }
    }

    public static void EndRecording() => ProfileOptimization.StartProfile(null);

    public void Dispose()
    {
        EndRecording();
        try
        {
            // A dry run needs a small part of what a run does, and must not replace its record.
            FileInfo own = new(_own), kept = new(_kept);
            if (IsWorthKeeping && own.Exists && (!kept.Exists || 2 * own.Length > kept.Length))
            {
                File.AppendAllBytes(_own, Checksum(File.ReadAllBytes(_own)));
                own.MoveTo(_kept, overwrite: true);
            }

            File.Delete(_own);
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            // The next command starts a little more slowly.
        }
    }

    // Loading a cryptographic hash would take longer than the record saves.
    private static byte[] Checksum(ReadOnlySpan<byte> record)
    {
        var sum = uint.MaxValue;
        foreach (var value in record)
            sum = BitOperations.Crc32C(sum, value);
        return BitConverter.GetBytes(sum);
    }
}
