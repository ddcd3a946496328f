using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using Morozov.Numerics;

namespace Morozov.Web.Security;

/// <summary>The server's shared secret. Only its hash is kept, so that no log or dump of settings can show it.</summary>
public sealed class AccessToken
{
    /// <summary>The environment variable that holds the token, for servers and clients alike.</summary>
    public const string Variable = "MOROZOV_TOKEN";

    /// <summary>That of 256 random bits in hexadecimal.</summary>
    internal const int UnguessableLength = 64;

    private const int MaxLength = 1024;
    private const int AdvisedLength = 16;

    private readonly byte[] _hash;

    public AccessToken(string token)
    {
        token = Clean(token);
        _hash = Hash(token);
        (IsShort, IsUnguessable) = (token.Length < AdvisedLength, token.Length >= UnguessableLength);
    }

    /// <summary>Whether it is short enough to be guessed.</summary>
    public bool IsShort { get; }

    /// <summary>Whether guesses at it need no slowing down.</summary>
    internal bool IsUnguessable { get; }

    /// <summary>The token of a file, else of the variable's value; null if there is neither.</summary>
    public static AccessToken? Find(string? file, string? variable) =>
        file is not null ? new AccessToken(ReadFile(file)) : string.IsNullOrWhiteSpace(variable) ? null : new AccessToken(variable);

    internal static string ReadFile(string file)
    {
        var text = new char[2 * MaxLength];
        try
        {
            using var reader = new StreamReader(file);
            return Clean(new string(text, 0, reader.ReadBlock(text)));
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException($"The token file cannot be read. {error.Message}", file);
        }
        catch (InputException error)
        {
            throw new InputException(error.Problem, file);
        }
    }

    /// <summary>Drops the line end that files and secret stores add, and refuses what an HTTP header cannot carry.</summary>
    internal static string Clean(string token)
    {
        token = token.Trim();
        if (token.Length is 0 or > MaxLength || token.Any(c => c is < ' ' or > '~'))
        {
            throw new InputException(
                $"A token is one line of 1 to {MaxLength} printable ASCII characters. `openssl rand -hex 32` makes a good one.");
        }

        return token;
    }

    // Comparing hashes takes the same time whatever the candidate's length.
    internal bool Matches(string candidate) => CryptographicOperations.FixedTimeEquals(_hash, Hash(candidate.Trim()));

    /// <summary>A cookie value that every server with this token accepts until it expires, and that does not reveal the token.</summary>
    internal string CreateSession(DateTimeOffset expiry) => Sign(expiry.ToUnixTimeSeconds());

    internal bool AcceptsSession(string session, DateTimeOffset now) =>
        long.TryParse(session.Split('.')[0], NumberStyles.None, CultureInfo.InvariantCulture, out var expiry)
        && expiry > now.ToUnixTimeSeconds()
        && CryptographicOperations.FixedTimeEquals(Hash(session), Hash(Sign(expiry)));

    private static byte[] Hash(string text) => SHA256.HashData(Encoding.UTF8.GetBytes(text));

    private string Sign(long expiry)
    {
        var text = expiry.ToString(CultureInfo.InvariantCulture);
        return $"{text}.{Convert.ToHexStringLower(HMACSHA256.HashData(_hash, Encoding.UTF8.GetBytes(text)))}";
    }
}
