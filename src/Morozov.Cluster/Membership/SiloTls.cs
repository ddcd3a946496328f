using System.Net.Security;
using Morozov.Storage.Membership;
using Orleans.Connections.Security;

namespace Morozov.Cluster.Membership;

/// <summary>Mutual TLS on every connection between silos: by the user's certificates, or else by the key in the database.</summary>
internal sealed class SiloTls(SiloSettings settings)
{
    private Lazy<SiloCertificates>? _fromKey;

    public SiloCertificates Certificates =>
        settings.Certificates ?? _fromKey?.Value ?? throw new InvalidOperationException("The cluster's key has not been read yet.");

    /// <summary>The certificate is made at the first connection, so a silo that stays alone pays nothing for it.</summary>
    public async Task ReadKeyAsync(MembershipStore members, CancellationToken cancellation)
    {
        if (settings.Certificates is not null)
            return;
        var key = await members.ReadClusterKeyAsync(cancellation);
        _fromKey = new(() => SiloCertificates.Derive(key));
    }

    public void Configure(TlsOptions tls)
    {
        tls.RemoteCertificateMode = RemoteCertificateMode.RequireCertificate;
        tls.RemoteCertificateValidation = (peer, _, _) => Certificates.Trusts(peer);

        // This mode is about a certificate given in advance. Ours is given for each connection, and the peer demands it.
        tls.ClientCertificateMode = RemoteCertificateMode.AllowCertificate;
        tls.OnAuthenticateAsClient = (_, client) => Configure((SslClientAuthenticationOptions)client.SslClientAuthenticationOptions);
        tls.LocalServerCertificateSelector = (_, _) => Certificates.Own;
        tls.OnAuthenticateAsServer = (_, server) =>
            ((SslServerAuthenticationOptions)server.SslServerAuthenticationOptions).CertificateChainPolicy = Certificates.CreatePolicy();
    }

    public void Configure(SslClientAuthenticationOptions client)
    {
        client.TargetHost = SiloCertificates.Name;
        client.LocalCertificateSelectionCallback = (_, _, _, _, _) => Certificates.Own;
        client.CertificateChainPolicy = Certificates.CreatePolicy();
    }
}
