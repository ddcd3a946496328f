using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Morozov.Numerics;

namespace Morozov.Cluster;

/// <summary>Mutual TLS between silos: this silo's certificate, and what makes a peer's trusted.</summary>
public sealed class SiloCertificates
{
    internal const string Name = "morozov";

    // Null where every peer has this silo's own key.
    private readonly X509Certificate2Collection? _authorities;

    private SiloCertificates(X509Certificate2 own, X509Certificate2Collection? authorities) => (Own, _authorities) = (own, authorities);

    internal X509Certificate2 Own { get; }

    /// <summary>Reads three PEM files.</summary>
    public static SiloCertificates Load(string certificateFile, string keyFile, string authorityFile)
    {
        var authorities = new X509Certificate2Collection();
        Read(authorityFile, "a PEM certificate", () => authorities.ImportFromPemFile(authorityFile));
        X509Certificate2 own = null!;
        Read(certificateFile, $"a PEM certificate whose unencrypted key is in {keyFile}", () =>
            own = ForTls(X509Certificate2.CreateFromPemFile(certificateFile, keyFile)));
        if (!ServesBothEnds(own))
        {
            throw new InputException(
                "this certificate is not for both server and client use, and a silo is both to its peers. "
                + "Issue it with extendedKeyUsage=serverAuth,clientAuth.",
                certificateFile);
        }

        var certificates = new SiloCertificates(own, authorities);
        return certificates.Trusts(own)
            ? certificates
            : throw new InputException($"this certificate has expired or was not signed by {authorityFile}. Renew it.", certificateFile);
    }

    /// <summary>A self-signed certificate whose private key is the secret, so all who know that secret have one key pair.</summary>
    internal static SiloCertificates Derive(byte[] secret)
    {
        // Without its top bit, the scalar lies below the order of P-256.
        byte[] scalar = [(byte)(secret[0] >> 1), .. secret[1..]];
        using var key = ECDsa.Create(new ECParameters { Curve = ECCurve.NamedCurves.nistP256, D = scalar });
        var certificate = new CertificateRequest($"CN={Name}", key, HashAlgorithmName.SHA256)
            .CreateSelfSigned(DateTimeOffset.UnixEpoch, DateTimeOffset.UnixEpoch.AddYears(999));
        return new SiloCertificates(ForTls(certificate), null);
    }

    /// <summary>Silos are addressed by IP and come and go, so the key or the signature is checked, and the name is not.</summary>
    internal bool Trusts(X509Certificate2? peer)
    {
        if (peer is null)
            return false;
        if (_authorities is null)
            return peer.PublicKey.ExportSubjectPublicKeyInfo().AsSpan().SequenceEqual(Own.PublicKey.ExportSubjectPublicKeyInfo());
        using var chain = new X509Chain { ChainPolicy = CreatePolicy() };
        return chain.Build(peer);
    }

    /// <summary>The default policy would fetch whatever address a stranger's certificate names as its issuer's.</summary>
    internal X509ChainPolicy CreatePolicy()
    {
        var policy = new X509ChainPolicy
        {
            TrustMode = X509ChainTrustMode.CustomRootTrust,
            RevocationMode = X509RevocationMode.NoCheck,
            DisableCertificateDownloads = true,
        };
        policy.CustomTrustStore.AddRange(_authorities ?? [Own]);
        return policy;
    }

    // Windows' TLS cannot use a key that is only in memory, but can after a trip through PKCS #12.
    private static X509Certificate2 ForTls(X509Certificate2 certificate) =>
        OperatingSystem.IsLinux() ? certificate : X509CertificateLoader.LoadPkcs12(certificate.Export(X509ContentType.Pkcs12), null);

    private static bool ServesBothEnds(X509Certificate2 certificate)
    {
        string[] serverAndClient = ["1.3.6.1.5.5.7.3.1", "1.3.6.1.5.5.7.3.2"];
        return certificate.Extensions.OfType<X509EnhancedKeyUsageExtension>()
            .All(extension => !serverAndClient.Except(extension.EnhancedKeyUsages.Cast<Oid>().Select(usage => usage.Value)).Any());
    }

    private static void Read(string file, string expected, Action read)
    {
        try
        {
            read();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or CryptographicException or ArgumentException)
        {
            throw new InputException($"this must be {expected}. {error.Message}", file);
        }
    }
}
