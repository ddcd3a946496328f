using System.Security.Cryptography;

namespace Morozov.Storage.Server;

/// <summary>Creates the server's data under another name and then renames it, so that it is either whole or absent.</summary>
internal static class DataDirectory
{
    public const string Superuser = "morozov";

    private const string DraftPrefix = "draft-";

    public static async Task CreateAsync(ServerFolder folder, PostgresBinaries binaries, CancellationToken cancellation)
    {
        if (Directory.Exists(folder.Data))
            throw new IOException($"'{folder.Data}' has no readable PG_VERSION file. Restore it, or move the folder away to begin afresh.");

        // The name is new each time, because the initdb of a killed command may still be writing to its own.
        var draft = DraftPrefix + RandomNumberGenerator.GetHexString(8, lowercase: true);
        folder.CreateCredentials();
        OwnerFiles.CreateFolder(folder.PathTo(draft));
        folder.HandOver(draft);
        using var tool = new ServerTool(folder);
        string[] arguments =
        [
            "--pgdata", tool.PathTo(draft), "--username", Superuser, "--pwfile", tool.PathTo(ServerFolder.PasswordName),
            "--auth", "scram-sha-256", "--encoding", "UTF8", "--locale", "C",
        ];
        await tool.RunAsync(binaries.PathTo("initdb"), arguments, cancellation);
        Directory.Move(folder.PathTo(draft), folder.Data);
    }

    /// <summary>Copying or restoring MOROZOV_HOME can change the owner and mode of the data, and PostgreSQL then refuses it.</summary>
    public static void MendPermissions(ServerFolder folder)
    {
        if (!OperatingSystem.IsWindows())
            File.SetUnixFileMode(folder.Data, UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute);
        if (folder.Account is not { } account)
            return;
        var noLinks = new EnumerationOptions { RecurseSubdirectories = true, AttributesToSkip = FileAttributes.ReparsePoint };
        foreach (var path in Directory.EnumerateFileSystemEntries(folder.Data, "*", noLinks).Append(folder.Data))
            Posix.ChangeOwner(path, account);
    }

    public static void SweepDrafts(ServerFolder folder)
    {
        foreach (var draft in Directory.EnumerateDirectories(folder.Root, DraftPrefix + "*"))
        {
            try
            {
                Directory.Delete(draft, recursive: true);
            }
            catch (IOException)
            {
                // Its initdb is still at work; the next start sweeps it.
            }
        }
    }
}
