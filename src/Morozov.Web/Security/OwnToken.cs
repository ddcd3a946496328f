using System.Security.Cryptography;
using Morozov.Numerics;
using Morozov.Storage.Server;

namespace Morozov.Web.Security;

/// <summary>The token of a user's servers that are given none. It is made once, and kept in that user's MOROZOV_HOME.</summary>
public sealed class OwnToken(string home)
{
    private const UnixFileMode OwnerOnly = UnixFileMode.UserRead | UnixFileMode.UserWrite;

    public string FileName { get; } = Path.Combine(home, "token");

    /// <summary>Makes it first, if there is none.</summary>
    public async Task<string> ReadAsync(CancellationToken cancellation)
    {
        try
        {
            OwnerFiles.CreateFolder(home);
            using var held = await FileLock.ExclusiveAsync(FileName + ".lock", TimeSpan.FromSeconds(10), null, cancellation);
            if (new FileInfo(FileName) is not { Exists: true, Length: > 0 })
                OwnerFiles.Write(FileName, RandomNumberGenerator.GetHexString(AccessToken.UnguessableLength, lowercase: true) + "\n");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException(
                $"A token cannot be kept here. {error.Message} Set MOROZOV_HOME to a folder of your own, or set {AccessToken.Variable}.",
                FileName);
        }

        if (!OperatingSystem.IsWindows() && (File.GetUnixFileMode(FileName) & ~OwnerOnly & ~UnixFileMode.UserExecute) != 0)
        {
            throw new InputException(
                "Other users may read or change this token. Delete the file to have a new one made, or close it with chmod 600. "
                + $"On a file system that keeps no permissions, set {AccessToken.Variable}.",
                FileName);
        }

        return AccessToken.ReadFile(FileName);
    }
}
