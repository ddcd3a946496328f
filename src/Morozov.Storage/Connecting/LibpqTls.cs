using Morozov.Numerics;
using Npgsql;

namespace Morozov.Storage.Connecting;

/// <summary>Libpq's rules for whose certificate a connection trusts, where Npgsql's differ.</summary>
internal static class LibpqTls
{
    public const string SystemStore = "system";

    private static readonly string[] SystemBundles =
        ["/etc/ssl/certs/ca-certificates.crt", "/etc/pki/tls/certs/ca-bundle.crt", "/etc/ssl/ca-bundle.pem", "/etc/ssl/cert.pem"];

    /// <param name="isNpgsqlString">Such a string means the system's store by `VerifyFull` alone, as Npgsql's manual says.</param>
    public static void Apply(NpgsqlConnectionStringBuilder settings, bool isNpgsqlString, Func<string, string?> environment)
    {
        var trustsSystem = settings.RootCertificate == SystemStore;
        if (trustsSystem && settings.Has("SSL Mode") && settings.SslMode != SslMode.VerifyFull)
            throw new InputException("sslrootcert=system needs sslmode=verify-full, since the system trusts anyone's certificate.");
        if (trustsSystem)
            (settings.RootCertificate, settings.SslMode) = (null, SslMode.VerifyFull);
        if (settings is { SslNegotiation: SslNegotiation.Direct, SslMode: < SslMode.Require })
            throw new InputException("sslnegotiation=direct needs an sslmode of require, verify-ca or verify-full.");

        // A socket has no TLS, and no network to need it on.
        if (settings.Host!.Split(',').All(host => host.StartsWith('/')))
            (settings.SslMode, settings.SslNegotiation) = (SslMode.Disable, SslNegotiation.Postgres);
        if (!File.Exists(settings.SslCertificate))
            settings.SslCertificate = null;
        if (settings.SslMode < SslMode.Require)
            return;

        var usual = LibpqEnvironment.FindUserFile(environment, ".postgresql/root.crt", "root.crt");
        var root = settings.RootCertificate ?? usual;
        if (trustsSystem)
            settings.RootCertificate = usual is null ? null : FindSystemBundle(usual, environment);
        else if (File.Exists(root))
            Trust(root, settings, environment);
        else if (settings.SslMode != SslMode.Require && !(isNpgsqlString && root is null && settings.SslMode == SslMode.VerifyFull))
            throw NoAuthority(root);
    }

    private static void Trust(string root, NpgsqlConnectionStringBuilder settings, Func<string, string?> environment)
    {
        if (LibpqEnvironment.FindUserFile(environment, ".postgresql/root.crl", "root.crl") is { } revoked)
            throw new InputException("Morozov's driver, Npgsql, cannot check this list of revoked certificates. Move it away.", revoked);

        // Even `require` checks the server's certificate once there is an authority to check it against.
        (settings.RootCertificate, settings.SslMode) = (root, settings.SslMode == SslMode.Require ? SslMode.VerifyCA : settings.SslMode);
    }

    // Told no file, Npgsql would take the user's root.crt and not the system's store.
    private static string FindSystemBundle(string usual, Func<string, string?> environment) =>
        SystemBundles.Prepend(environment("SSL_CERT_FILE")).FirstOrDefault(File.Exists)
        ?? throw new InputException("While this file exists, give sslrootcert the path of the system's certificates.", usual);

    private static InputException NoAuthority(string? file) => new(
        "The database's certificate is to be verified, but "
        + (file is null ? "there is no ~/.postgresql/root.crt" : "the file that sslrootcert names does not exist")
        + ". Give sslrootcert or PGSSLROOTCERT the file of the authority that signed it. "
        + "For a public authority, write sslrootcert=system with sslmode=verify-full.");
}
