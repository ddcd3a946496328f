using System.Data.Common;
using System.Globalization;
using System.Text.RegularExpressions;
using Morozov.Numerics;
using Npgsql;

namespace Morozov.Storage.Connecting;

/// <summary>Reads Npgsql strings and libpq URLs. Messages quote none of the text: any part of it may be a password.</summary>
internal static partial class ConnectionStrings
{
    private const string Forms = "Write postgres://user:password@host:5432/database, with any of @ : / ? # % in the password "
        + "percent-encoded, or Host=host;Port=5432;Username=user;Password=password;Database=database.";

    private static readonly Dictionary<string, string> UrlParameters = new(StringComparer.OrdinalIgnoreCase)
    {
        ["user"] = "Username",
        ["dbname"] = "Database",
        ["connect_timeout"] = "Timeout",
        ["sslrootcert"] = "Root Certificate",
        ["sslcert"] = "SSL Certificate",
        ["gssencmode"] = "GSS Encryption Mode",
        ["target_session_attrs"] = "Target Session Attributes",
    };

    public static NpgsqlConnectionStringBuilder Parse(string text)
    {
        NpgsqlConnectionStringBuilder settings;
        try
        {
            var url = Url().Match(text.Trim());
            settings = url.Success ? FromUrl(url) : new NpgsqlConnectionStringBuilder(text.Trim());
        }
        catch (Exception fault) when (fault is ArgumentException or FormatException or OverflowException or KeyNotFoundException)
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
        ApplyDefaults(settings);
        return settings;
    }

    public static string ToUrl(NpgsqlConnectionStringBuilder settings)
    {
        static string Escape(string? part) => Uri.EscapeDataString(part ?? "");

        var host = settings.Host switch
        {
            ['/', ..] folder => Escape(folder),
            { } address when address.Count(character => character == ':') > 1 => $"[{address}]",
            var name => name,
        };
        var password = settings.Password is null ? "" : ":" + Escape(settings.Password);
        return $"postgresql://{Escape(settings.Username)}{password}@{host}:{settings.Port}/{Escape(settings.Database)}";
    }

    private static void ApplyDefaults(NpgsqlConnectionStringBuilder settings)
    {
        var given = new DbConnectionStringBuilder { ConnectionString = settings.ConnectionString };
        settings.ApplicationName ??= "morozov";
        if (!given.ContainsKey("Timeout"))
            settings.Timeout = 10;

        // Probing for Kerberos is slow, and prints to standard error where its library is missing.
        if (!given.ContainsKey("GSS Encryption Mode"))
            settings.GssEncryptionMode = GssEncryptionMode.Disable;
    }

    private static NpgsqlConnectionStringBuilder FromUrl(Match url)
    {
        string? Part(string name) => url.Groups[name].Length > 0 ? Uri.UnescapeDataString(url.Groups[name].Value) : null;

        var settings = new NpgsqlConnectionStringBuilder
        {
            Host = Part("host") ?? "localhost",
            Username = Part("user"),
            Password = Part("password"),
            Database = Part("database"),
        };
        if (Part("port") is { } port)
            settings.Port = int.Parse(port, CultureInfo.InvariantCulture);
        foreach (var parameter in url.Groups["query"].Value.Split('&', StringSplitOptions.RemoveEmptyEntries))
        {
            if (parameter.Split('=', 2) is not [var name, var value])
                throw new FormatException();
            var key = UrlParameters.GetValueOrDefault(name) ?? Uri.UnescapeDataString(name).Replace("_", "", StringComparison.Ordinal);
            var isSslMode = key.Equals("sslmode", StringComparison.OrdinalIgnoreCase);
            settings[key] = isSslMode ? value.Replace("-", "", StringComparison.Ordinal) : Uri.UnescapeDataString(value);
        }

        return settings;
    }

    [GeneratedRegex(
        """
        ^postgres(ql)?://
        ((?<user>[^:/?]*)(:(?<password>[^/]*))?@)?
        (\[(?<host>[^\]]+)\] | (?<host>[^:/?@]*(:\d+,[^:/?@]+:\d+(,[^:/?@]+:\d+)*)?)) (:(?<port>\d+))?
        (/(?<database>[^?@]*))? (\?(?<query>.*))?$
        """,
        RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture)]
    private static partial Regex Url();

    [GeneratedRegex(@"^[\w.:%\[\]-]+(, ?[\w.:%\[\]-]+)*$")]
    private static partial Regex Hosts();
}
