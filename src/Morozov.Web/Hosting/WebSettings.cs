using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Morozov.Numerics;
using Morozov.Web.Security;

namespace Morozov.Web.Hosting;

/// <summary>Where the server listens and whom it lets in. Settings that would open it to a network unguarded cannot be made.</summary>
public sealed class WebSettings
{
    public WebSettings(IReadOnlyList<ListenAddress> addresses, AccessToken? token, X509Certificate2Collection? certificates = null)
    {
        if (token is null && addresses.FirstOrDefault(address => !address.IsLoopback) is { } open)
        {
            throw new InputException(
                $"{open} can be reached from other machines, so it needs a token. Leave out --no-token, "
                + $"or listen on loopback, as in --urls {ListenAddress.Default}.");
        }

        if (certificates is null && addresses.FirstOrDefault(address => address.IsHttps) is { } secure)
            throw new InputException($"{secure} needs a certificate. Pass --https-certificate and --https-key, as PEM files.");

        (Addresses, Token, Certificates) = (addresses, token, certificates);
    }

    public IReadOnlyList<ListenAddress> Addresses { get; }

    /// <summary>Null lets in every user of this machine.</summary>
    public AccessToken? Token { get; }

    public SignInLink? Link { get; init; }

    /// <summary>The server's certificate with its key, then the rest of its chain.</summary>
    public X509Certificate2Collection? Certificates { get; }

    /// <summary>The path under which a proxy shows this server, such as /morozov; empty for the root.</summary>
    public string BasePath
    {
        get;
        init => field = value.Trim().Trim('/') is var path && path.Split('/').All(IsPlainSegment) ? $"/{path}"
            : path.Length == 0 ? ""
            : throw new InputException($"'{value}' is not a base path. Write one such as /morozov, with letters, digits and - _ . ~");
    } = "";

    /// <summary>What the operator should hear about settings that are allowed but weak.</summary>
    public IEnumerable<string> Warnings()
    {
        if (Token is null)
            yield return "With --no-token, every user of this machine can read and delete every study.";
        if (Token is { IsShort: true })
            yield return "The token is short enough to be guessed. `openssl rand -hex 32` makes a good one.";
        foreach (var address in Addresses.Where(address => !address.IsLoopback && !address.IsHttps))
            yield return $"{address} is not encrypted, so the network can read the token. Use https, or a proxy that provides it.";
    }

    /// <summary>Reads a PEM certificate chain, with its key in the same file or another.</summary>
    public static X509Certificate2Collection LoadCertificates(string certificateFile, string? keyFile)
    {
        try
        {
            var chain = new X509Certificate2Collection();
            chain.ImportFromPemFile(certificateFile);
            using var own = X509Certificate2.CreateFromPemFile(certificateFile, keyFile);

            // Windows cannot serve TLS with a key that was read from PEM.
            chain[0] = X509CertificateLoader.LoadPkcs12(own.Export(X509ContentType.Pkcs12), null);
            return chain;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or CryptographicException or ArgumentException)
        {
            throw new InputException($"Cannot read a PEM certificate and its unencrypted key. {error.Message}", certificateFile);
        }
    }

    private static bool IsPlainSegment(string segment) =>
        segment is not ("" or "." or "..") && segment.All(character => char.IsAsciiLetterOrDigit(character) || "-_.~".Contains(character));
}
