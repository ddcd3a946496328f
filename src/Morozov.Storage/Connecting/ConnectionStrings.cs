using System.Text.RegularExpressions;
using Morozov.Numerics;
using Npgsql;

namespace Morozov.Storage.Connecting;

/// <summary>Reads addresses in Npgsql's and libpq's forms. Messages quote none of the text: any part may be a password.</summary>
internal static partial class ConnectionStrings
{
    private const string Forms = "Write postgres://user:password@host:5432/database, with any of @ : / ? # % in the password "
        + "percent-encoded, or Host=host;Port=5432;Username=user;Password=password;Database=database.";

    private static readonly string[] SocketFolders = ["/var/run/postgresql", "/tmp"];

    /// <param name="environment">Gives libpq's variables, which fill in what the address leaves out. Null for this process's.</param>
    public static NpgsqlConnectionStringBuilder Parse(string text, Func<string, string?>? environment = null)
    {
        LibpqEnvironment.HideFromDriver();
        environment ??= LibpqEnvironment.Get;
        Dictionary<string, string>? given;
        NpgsqlConnectionStringBuilder settings;
        string? alias;
        try
        {
            given = LibpqAddress.Read(text.Trim());
            settings = new NpgsqlConnectionStringBuilder(given is null ? text.Trim() : "");
            alias = Complete(settings, given, environment);
        }
        catch (Exception fault) when (IsMalformed(fault))
        {
            throw new InputException($"The database address is malformed, or has an unknown setting or value. {Forms}");
        }

        if (string.IsNullOrWhiteSpace(settings.Host))
            throw new InputException($"The database address names no host. {Forms}");
        if (!settings.Host.StartsWith('/') && !Hosts().IsMatch(settings.Host))
            throw new InputException($"The host in the database address is malformed. {Forms}");
        if ($"{settings.Username} {settings.Database}".Contains("password=", StringComparison.OrdinalIgnoreCase))
            throw new InputException($"The database address lacks a semicolon before its password. {Forms}");
        if (settings.Port > ushort.MaxValue)
            throw new InputException($"The port in the database address is above {ushort.MaxValue}. {Forms}");
        LibpqTls.Apply(settings, isNpgsqlString: given is null, environment);
        PasswordFile.Apply(settings, alias, environment);
        ApplyDefaults(settings);
        return settings;
    }

    public static bool IsMalformed(Exception fault) =>
        fault is ArgumentException or FormatException or OverflowException or KeyNotFoundException;

    public static string ToUrl(NpgsqlConnectionStringBuilder settings)
    {
        static string Escape(string? part) => Uri.EscapeDataString(part ?? "");

        var host = settings.Host switch
        {
            ['/', ..] folder => $"{Escape(folder)}:{settings.Port}",
            { } list when list.Contains(',', StringComparison.Ordinal) => string.Join(
                ',',
                list.Split(',', StringSplitOptions.TrimEntries).Select(one => EndsInPort().IsMatch(one) ? one : $"{one}:{settings.Port}")),
            { } address when address.Count(character => character == ':') > 1 => $"[{address}]:{settings.Port}",
            var name => $"{name}:{settings.Port}",
        };
        var password = settings.Password is null ? "" : ":" + Escape(settings.Password);
        var root = $"&sslrootcert={Escape(settings.RootCertificate ?? LibpqTls.SystemStore)}";
        var encryption = settings.SslMode switch
        {
            SslMode.Require => "?sslmode=require",
            SslMode.VerifyCA => "?sslmode=verify-ca" + root,
            SslMode.VerifyFull => "?sslmode=verify-full" + root,
            _ => "",
        };
        return $"postgresql://{Escape(settings.Username)}{password}@{host}/{Escape(settings.Database)}{encryption}";
    }

    /// <summary>Npgsql checks the kind of session only among several hosts. For one, this takes it out for the caller to check.</summary>
    public static string? TakeTargetOfSingleHost(NpgsqlConnectionStringBuilder settings)
    {
        if (settings.Host!.Contains(',', StringComparison.Ordinal))
            return null;
        var target = settings.TargetSessionAttributes;
        settings.Remove("Target Session Attributes");
        return target;
    }

    /// <summary>Adds libpq's parameters. Returns the host as a password file names it, where that is not the one connected to.</summary>
    private static string? Complete(
        NpgsqlConnectionStringBuilder settings, Dictionary<string, string>? given, Func<string, string?> environment)
    {
        var parameters = (given ?? []).ToDictionary(pair => pair.Key, pair => (pair.Value, Origin: $"{pair.Key} in the database address"));
        parameters.Remove("service", out var service);
        foreach (var (name, value) in LibpqAddress.Defaults(service.Value, environment))
            parameters.TryAdd(name, value);
        string? Take(string name) => parameters.Remove(name, out var found) && found.Value.Length > 0 ? found.Value : null;

        var (host, address, ports) = (Take("host"), Take("hostaddr"), Take("port"));
        // Each of these two gives way to a newer parameter.
        foreach (var (name, (value, origin)) in parameters.OrderBy(pair => pair.Key is "requiressl" or "fallback_application_name"))
            LibpqParameters.Apply(settings, name, value, origin);

        var alias = settings.Host is null && address is not null ? host : null;
        if (alias is not null && (settings.SslMode == SslMode.VerifyFull || settings.RootCertificate == LibpqTls.SystemStore))
            throw new InputException("Morozov's driver, Npgsql, cannot connect to hostaddr and verify the name in host. Give host alone.");
        if (settings.Has("Port"))
            ports = null;
        if ((settings.Host ?? address ?? host) is { } hosts)
            LibpqParameters.SetHosts(settings, hosts, ports);
        else if (given is not null)
            SetLocalHost(settings, ports);

        var isUsualSocket = settings.Host is ['/', ..]
            && ((given is not null && host is null) || settings.Host == Array.Find(SocketFolders, Directory.Exists));
        return isUsualSocket ? "localhost" : alias;
    }

    /// <summary>The socket, as for psql. It usually admits users only under their own name, so any other login goes by TCP.</summary>
    private static void SetLocalHost(NpgsqlConnectionStringBuilder settings, string? port)
    {
        LibpqParameters.SetHosts(settings, "localhost", port);
        if ((settings.Username ?? Environment.UserName) == Environment.UserName)
            settings.Host = Array.Find(SocketFolders, folder => File.Exists($"{folder}/.s.PGSQL.{settings.Port}")) ?? settings.Host;
    }

    private static void ApplyDefaults(NpgsqlConnectionStringBuilder settings)
    {
        // Npgsql writes UTF-8 whatever it tells the server, which would store another encoding's reading of those bytes.
        (settings.ClientEncoding, settings.Encoding) = ("UTF8", "UTF8");
        settings.ApplicationName ??= "morozov";
        if (!settings.Has("Timeout"))
            settings.Timeout = 10;

        // Probing for Kerberos is slow, and prints to standard error where its library is missing.
        if (!settings.Has("GSS Encryption Mode"))
            settings.GssEncryptionMode = GssEncryptionMode.Disable;

        // Keepalives hold a NAT entry open, and end a download from a server that has vanished. A Unix socket cannot have them.
        if (settings.Host!.Contains('/', StringComparison.Ordinal) || (settings.Has("TCP Keepalive") && !settings.TcpKeepAlive))
        {
            (settings.TcpKeepAliveTime, settings.TcpKeepAliveInterval) = (0, 0);
            return;
        }

        if (settings.TcpKeepAliveTime == 0)
            settings.TcpKeepAliveTime = 10;
        if (settings.TcpKeepAliveInterval == 0)
            settings.TcpKeepAliveInterval = 2;
    }

    [GeneratedRegex(@"(^[^:]*|\]):\d+$")]
    private static partial Regex EndsInPort();

    [GeneratedRegex(@"^[\w.:%\[\]-]+(, ?[\w.:%\[\]-]+)*$")]
    private static partial Regex Hosts();
}
