using System.Globalization;
using Morozov.Numerics;
using Npgsql;

namespace Morozov.Storage.Connecting;

/// <summary>Says in Npgsql's terms what libpq's parameters mean, and refuses by name those that Npgsql cannot honour.</summary>
internal static class LibpqParameters
{
    // Npgsql's limit, in seconds.
    private const int LongestTimeout = 1024;

    // Any other parameter has Npgsql's name but for its underscores.
    private static readonly Dictionary<string, string> Renamed = new()
    {
        ["user"] = "Username",
        ["dbname"] = "Database",
        ["connect_timeout"] = "Timeout",
        ["fallback_application_name"] = "Application Name",
        ["sslrootcert"] = "Root Certificate",
        ["sslcert"] = "SSL Certificate",
        ["gssencmode"] = "GSS Encryption Mode",
        ["krbsrvname"] = "Kerberos Service Name",
        ["target_session_attrs"] = "Target Session Attributes",
        ["keepalives"] = "TCP Keepalive",
        ["keepalives_idle"] = "TCP Keepalive Time",
        ["keepalives_interval"] = "TCP Keepalive Interval",
    };

    // Npgsql has no such setting. Each is accepted with the value, if any, that describes what Npgsql does anyway.
    private static readonly Dictionary<string, string?> Fixed = new()
    {
        ["keepalives_count"] = "0",
        ["tcp_user_timeout"] = "0",
        ["sslcompression"] = "0",
        ["sslsni"] = "1",
        ["sslcertmode"] = "allow",
        ["gssdelegation"] = "0",
        ["min_protocol_version"] = "3.0",
        ["max_protocol_version"] = "3.0",
        ["sslcrl"] = null,
        ["sslcrldir"] = null,
        ["ssl_min_protocol_version"] = null,
        ["ssl_max_protocol_version"] = null,
        ["requirepeer"] = null,
        ["gsslib"] = null,
        ["replication"] = null,
    };

    private static readonly string[] Known =
    [
        .. Renamed.Keys, "port", "sslmode", "requiressl", "sslnegotiation", "channel_binding", "require_auth", "load_balance_hosts",
    ];

    // An empty value is an error for these. For any other it hides the variable, and stands for the default.
    private static readonly string[] NeverEmpty =
    [
        "sslmode", "sslnegotiation", "gssencmode", "channel_binding", "target_session_attrs", "load_balance_hosts", "connect_timeout",
        "require_auth",
    ];

    private static readonly string[] Methods = ["Password", "MD5", "GSS", "SSPI", "ScramSHA256", "None"];

    /// <summary>Sets what the parameter stands for, unless that is set already.</summary>
    /// <param name="origin">The parameter as messages name it.</param>
    public static void Apply(NpgsqlConnectionStringBuilder settings, string name, string value, string origin)
    {
        if (value.Length == 0 && !NeverEmpty.Contains(name))
            return;
        if (Fixed.TryGetValue(name, out var harmless))
        {
            if (value == harmless)
                return;
            throw new InputException($"{origin} is a setting of libpq that Morozov's driver, Npgsql, does not have. Leave it out.");
        }

        try
        {
            if (Translate(name, value) is var (key, translated) && !settings.Has(key))
                settings[key] = translated;
        }
        catch (Exception fault) when (ConnectionStrings.IsMalformed(fault) && Known.Contains(name))
        {
            throw new InputException($"{origin} has a value that is not known. Give one that psql takes.");
        }
    }

    /// <summary>Whether the setting was given, as opposed to having its default.</summary>
    public static bool Has(this NpgsqlConnectionStringBuilder settings, string key)
    {
        var without = new NpgsqlConnectionStringBuilder(settings.ConnectionString);
        without.Remove(key);
        return without.Count < settings.Count;
    }

    /// <summary>Libpq lists hosts and ports apart; Npgsql writes each port after its host.</summary>
    public static void SetHosts(NpgsqlConnectionStringBuilder settings, string hosts, string? ports)
    {
        var (names, numbers) = (hosts.Split(','), (ports ?? "").Split(','));
        if (numbers is [var only])
        {
            settings.Host = hosts;
            if (only.Length > 0)
                settings.Port = int.Parse(only, CultureInfo.InvariantCulture);
            return;
        }

        if (names.Length != numbers.Length)
            throw new InputException($"The database has {names.Length} hosts and {numbers.Length} ports. Give one port, or one for each.");
        settings.Host = string.Join(',', names.Zip(numbers, (name, number) =>
            $"{(name.Contains(':', StringComparison.Ordinal) ? $"[{name}]" : name)}:{(number.Length > 0 ? number : "5432")}"));
    }

    private static (string Key, string Value)? Translate(string name, string value) => (name, value) switch
    {
        (_, "") => throw new FormatException(),
        ("connect_timeout", _) => (Renamed[name], $"{Math.Clamp(int.Parse(value, CultureInfo.InvariantCulture), 0, LongestTimeout)}"),
        ("sslmode", _) => ("SSL Mode", value.Replace("-", "", StringComparison.Ordinal)),
        ("requiressl", "1") or ("ssl", "true") => ("SSL Mode", "Require"),
        ("requiressl", "0") or ("keepalives_idle" or "keepalives_interval", "0") or ("client_encoding", _) => null,
        ("keepalives", _) => (Renamed[name], (int.Parse(value, CultureInfo.InvariantCulture) != 0).ToString()),
        ("load_balance_hosts", "random" or "disable") => ("Load Balance Hosts", (value == "random").ToString()),
        ("require_auth", _) => TranslateMethods(value.Split(',')),
        _ => (Renamed.GetValueOrDefault(name) ?? name.Replace("_", "", StringComparison.Ordinal), value),
    };

    // Npgsql cannot log in by OAuth, so to allow or forbid that changes nothing.
    private static (string, string)? TranslateMethods(string[] methods)
    {
        var known = methods.Where(method => method is not ("oauth" or "!oauth")).Select(method =>
        {
            var (sign, name) = method is ['!', .. var rest] ? ("!", rest) : ("", method);
            var plain = name.Replace("-", "", StringComparison.Ordinal);
            var spelt = Array.Find(Methods, one => one.Equals(plain, StringComparison.OrdinalIgnoreCase));
            return sign + (spelt ?? throw new FormatException());
        }).ToList();
        if (known.Count == 0 && methods.Contains("oauth"))
            throw new InputException("require_auth allows only OAuth, which Morozov's driver, Npgsql, does not have.");
        return known.Count == 0 ? null : ("Require Auth", string.Join(',', known));
    }
}
