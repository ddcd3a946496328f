using System.Globalization;
using System.Net.Sockets;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text.RegularExpressions;
using Morozov.EndToEnd.Tests.Deployment;
using Morozov.Numerics;
using Morozov.Storage.Connecting;
using Npgsql;

namespace Morozov.EndToEnd.Tests.Faults;

/// <summary>A PostgreSQL that offers TLS as `localhost`, and has the login ann:secret.</summary>
public sealed class TlsDatabase : IAsyncLifetime
{
    internal Workspace Workspace { get; private set; } = null!;

    internal int Port { get; private set; }

    public async Task InitializeAsync()
    {
        Workspace = await Workspace.CreateAsync(TestDatabase.CreateOnOwnServerAsync());
        Port = new NpgsqlConnectionStringBuilder(Workspace.Database.ConnectionString).Port;
        using var key = RSA.Create(2048);
        var certificate = Sign("localhost", key);
        Workspace.Write("ours.pem", certificate);
        using var otherKey = RSA.Create(2048);
        Workspace.Write("other.pem", Sign("other", otherKey));

        // The server writes its own files, since it must own them.
        static string Save(string name, string text) =>
            $"COPY (SELECT string_to_table('{text}', E'\\n')) TO PROGRAM 'umask 077; cat > {name}'";
        string[] statements =
        [
            Save("server.crt", certificate), Save("server.key", key.ExportPkcs8PrivateKeyPem()), "ALTER SYSTEM SET ssl = on",
            "CREATE ROLE ann LOGIN PASSWORD 'secret'", "CREATE DATABASE ann OWNER ann", "SELECT pg_reload_conf()",
        ];
        foreach (var statement in statements)
            await Workspace.SqlAsync<object?>(statement);
        await Workspace.WaitUntilAsync("SELECT current_setting('ssl')::boolean");
    }

    public async Task DisposeAsync() => await Workspace.DisposeAsync();

    private static string Sign(string name, RSA key)
    {
        var request = new CertificateRequest($"CN={name}", key, HashAlgorithmName.SHA256, RSASignaturePadding.Pkcs1);
        request.CertificateExtensions.Add(X509BasicConstraintsExtension.CreateForCertificateAuthority());
        using var certificate = request.CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1));
        return certificate.ExportCertificatePem();
    }
}

/// <summary>Each case is put to Morozov and to the psql on the path, unless that is older than the setting.</summary>
public sealed class PsqlComparisonTests(TlsDatabase server) : IClassFixture<TlsDatabase>
{
    private const string Login = "host=localhost password=secret ";

    // After the address come variables, and files below the home folder, in which | ends a line.
    [SkippableTheory]
    [InlineData(true, Login + "sslmode=require")]
    [InlineData(false, Login + "sslmode=require", ".postgresql/root.crt=OTHER")]
    [InlineData(true, Login + "sslmode=require sslrootcert=absent sslcert=absent")]
    [InlineData(false, Login + "sslmode=verify-ca", "SSL_CERT_FILE=OURS")]
    [InlineData(false, Login + "sslmode=verify-full", "SSL_CERT_FILE=OURS")]
    [InlineData(false, Login + "sslmode=verify-ca sslrootcert=absent")]
    [InlineData(true, Login + "sslmode=verify-full", ".postgresql/root.crt=OURS")]
    [InlineData(true, Login + "sslmode=verify-full sslrootcert=''", ".postgresql/root.crt=OURS", "PGSSLROOTCERT=OTHER")]
    [InlineData(true, Login + "host=127.0.0.1 sslmode=verify-ca sslrootcert='OURS'")]
    [InlineData(false, Login + "host=127.0.0.1 sslmode=verify-full sslrootcert='OURS'")]
    [InlineData(true, Login + "sslrootcert=system", "SSL_CERT_FILE=OURS", ".postgresql/root.crt=OTHER")]
    [InlineData(false, Login + "sslrootcert=system", "SSL_CERT_FILE=OTHER", ".postgresql/root.crt=OURS")]
    [InlineData(false, Login + "sslrootcert=system sslmode=verify-ca", "SSL_CERT_FILE=OURS", ".postgresql/root.crt=OURS")]
    [InlineData(false, Login + "sslmode=''", "PGSSLMODE=require")]
    [InlineData(false, Login + "sslnegotiation=direct")]
    [InlineData(true, "host=SOCKETS password=secret sslmode=verify-full")]
    [InlineData(true, Login + "require_auth=scram-sha-256")]
    [InlineData(true, Login + "require_auth=md5,gss,sspi,password,none,scram-sha-256")]
    [InlineData(true, Login + "require_auth=!password,!md5,!none")]
    [InlineData(false, Login + "require_auth=''", "PGREQUIREAUTH=md5")]
    [InlineData(false, Login, "PGREQUIREAUTH=md5")]
    [InlineData(false, Login + "require_auth=!scram-sha-256")]
    [InlineData(false, Login + "require_auth=scram-sha-256,!md5")]
    [InlineData(true, Login + "require_auth=!oauth")]
    [InlineData(true, Login + "require_auth=oauth,scram-sha-256")]
    [InlineData(false, Login + "require_auth=oauth")]
    [InlineData(true, Login + "connect_timeout=3600")]
    [InlineData(true, Login + "connect_timeout=-1")]
    [InlineData(false, Login + "connect_timeout=soon")]
    [InlineData(true, Login + "dbname='' options='' application_name=", "PGDATABASE=absent")]
    [InlineData(true, "host=localhost password=", ".pgpass=localhost:*:*:ann:secret")]
    [InlineData(true, "host=localhost password=''", "PGPASSWORD=wrong", ".pgpass=*:*:*:*:secret")]
    [InlineData(false, "host=localhost password=''", "PGPASSWORD=secret")]
    [InlineData(true, "postgres://ann@localhost?password=", "PGPASSWORD=wrong", ".pgpass=*:*:*:*:secret")]
    [InlineData(true, "postgres://ann:@localhost", "PGPASSWORD=secret")]
    [InlineData(true, "host=localhost hostaddr=127.0.0.1", ".pgpass=127.0.0.1:*:*:*:wrong|localhost:PORT:ann:ann:secret")]
    [InlineData(false, "host=localhost hostaddr=127.0.0.1", ".pgpass=127.0.0.1:*:*:*:secret")]
    [InlineData(true, "hostaddr=127.0.0.1", ".pgpass=localhost:*:*:*:wrong|127.0.0.1:*:*:*:secret")]
    [InlineData(true, "host=SOCKETS", ".pgpass=localhost:*:*:*:wrong|SOCKETS:*:*:*:secret")]
    [InlineData(true, "host=localhost", ".pgpass=*:*:another:*:wrong|*:1:*:*:wrong|*:*:ann:ann:secret")]
    [InlineData(true, "host=localhost", @".pgpass=# mine|half:a line|*:port:*:*:wrong|\*:*:*:*:wrong|local\host:*:*:*:sec\ret:a note")]
    [InlineData(true, Login, "PGPASSFILE=absent")]
    [InlineData(false, "host=localhost", "PGPASSFILE=absent", ".pgpass=*:*:*:*:secret")]
    public async Task An_address_connects_if_and_only_if_it_does_for_psql(bool connects, string address, params string[] settings)
    {
        var psql = ExternalTool.Require("psql");
        var home = Directory.CreateTempSubdirectory("morozov-");
        using var socket = Relay.ToDatabase(
            server.Workspace.Database.ConnectionString, new UnixDomainSocketEndPoint($"{home.FullName}/.s.PGSQL.{server.Port}"));
        string Fill(string text) => text.Replace("OURS", server.Workspace.PathTo("ours.pem"))
            .Replace("OTHER", server.Workspace.PathTo("other.pem")).Replace("SOCKETS", home.FullName).Replace("PORT", $"{server.Port}");
        var variables = new Dictionary<string, string> { ["HOME"] = home.FullName, ["PGPORT"] = $"{server.Port}", ["PGUSER"] = "ann" };
        foreach (var (name, value) in settings.Select(setting => setting.Split('=', 2)).Select(pair => (pair[0], Fill(pair[1]))))
        {
            if (name.StartsWith('.'))
                Save(Path.Combine(home.FullName, name), File.Exists(value) ? File.ReadAllText(value) : value.Replace('|', '\n'));
            else
                variables[name] = value;
        }

        try
        {
            var refusal = await RefusalAsync(Fill(address), variables);
            Assert.True(connects == (refusal is null), refusal ?? "It connected.");
            if (await VersionAsync(psql) >= FirstVersion(address + string.Concat(settings)))
            {
                await ToolProcess.RunAsync(
                    psql, ["-Xwc", "SELECT", Fill(address)], connects ? 0 : 2, [.. variables.Select(pair => (pair.Key, pair.Value))]);
            }
        }
        finally
        {
            home.Delete(recursive: true);
        }
    }

    [Fact]
    public async Task The_systems_store_is_trusted_only_when_asked_for()
    {
        await using var workspace = new Workspace();
        workspace.Variables["MOROZOV_DATABASE"] = $"postgres://ann:secret@localhost:{server.Port}";
        workspace.Variables["HOME"] = workspace.Folder;
        workspace.Variables["SSL_CERT_FILE"] = server.Workspace.PathTo("ours.pem");
        workspace.Variables["PGSSLMODE"] = "verify-ca";
        (await workspace.RunAsync("list")).Refused("root.crt", "sslrootcert=system");

        workspace.Variables.Remove("PGSSLMODE");
        workspace.Variables["PGSSLROOTCERT"] = "system";
        workspace.Variables["PGREQUIREAUTH"] = "scram-sha-256";
        (await workspace.RunAsync("list")).Succeeded();

        workspace.Variables["SSL_CERT_FILE"] = server.Workspace.PathTo("other.pem");
        (await workspace.RunAsync("list")).Refused("TLS", "sslrootcert");
    }

    private static async Task<string?> RefusalAsync(string address, Dictionary<string, string> variables)
    {
        try
        {
            var settings = ConnectionStrings.Parse(address, variables.GetValueOrDefault);
            settings.Pooling = false;
            await (await DatabaseLink.OpenAsync(settings.ConnectionString, default)).DisposeAsync();
            return null;
        }
        catch (Exception fault) when (fault is InputException or NpgsqlException)
        {
            return fault.ToString();
        }
    }

    private static void Save(string path, string text)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        Storage.Server.OwnerFiles.Write(path, text);
    }

    private static int FirstVersion(string text) =>
        text.Contains("oauth") ? 18 : text.Contains("sslnegotiation") ? 17 : Regex.IsMatch(text, "(?i)require_?auth|=system") ? 16 : 14;

    private static async Task<int> VersionAsync(string psql) =>
        int.Parse(Regex.Match(await ToolProcess.RunAsync(psql, ["--version"]), @"\d+").Value, CultureInfo.InvariantCulture);
}
