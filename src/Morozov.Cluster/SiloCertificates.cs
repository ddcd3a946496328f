using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Morozov.Numerics;

namespace Morozov.Cluster;

/// <summary>Mutual TLS between silos: this silo's certificate, and the authority that must have signed every peer's.</summary>
public sealed class SiloCertificates
{
    private readonly X509Certificate2Collection _authorities;

    private SiloCertificates(X509Certificate2 own, X509Certificate2Collection authorities) => (Own, _authorities) = (own, authorities);

    internal X509Certificate2 Own { get; }

    /// <summary>Reads three PEM files.</summary>
    public static SiloCertificates Load(string certificateFile, string keyFile, string authorityFile)
    {
        var authorities = new X509Certificate2Collection();
        Read(authorityFile, "a PEM certificate", () => authorities.ImportFromPemFile(authorityFile));
        X509Certificate2 own = null!;
        Read(certificateFile, $"a PEM certificate whose unencrypted key is in {keyFile}", () =>
        {
            // Windows' TLS cannot use a key that was loaded from PEM, but can after a trip through PKCS #12.
            using var pem = X509Certificate2.CreateFromPemFile(certificateFile, keyFile);
            own = X509CertificateLoader.LoadPkcs12(pem.Export(X509ContentType.Pkcs12), null);
        });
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

    /// <summary>Silos are addressed by IP and come and go, so the signature is checked and the name is not.</summary>
    internal bool Trusts(X509Certificate2? peer)
    {
        using var chain = new X509Chain();
        chain.ChainPolicy.TrustMode = X509ChainTrustMode.CustomRootTrust;
        chain.ChainPolicy.CustomTrustStore.AddRange(_authorities);
        chain.ChainPolicy.RevocationMode = X509RevocationMode.NoCheck;
        chain.ChainPolicy.DisableCertificateDownloads = true;
        return peer is not null && chain.Build(peer);
    }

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
