using System.Text.RegularExpressions;
using Morozov.Numerics;

namespace Morozov.Storage.Connecting;

/// <summary>Finds libpq's parameters where psql does: in the address, then in the service file, then in the environment.</summary>
internal static partial class LibpqAddress
{
    private static readonly Dictionary<string, string> Variables = new()
    {
        ["host"] = "PGHOST",
        ["hostaddr"] = "PGHOSTADDR",
        ["port"] = "PGPORT",
        ["dbname"] = "PGDATABASE",
        ["user"] = "PGUSER",
        ["password"] = "PGPASSWORD",
        ["passfile"] = "PGPASSFILE",
        ["options"] = "PGOPTIONS",
        ["application_name"] = "PGAPPNAME",
        ["connect_timeout"] = "PGCONNECT_TIMEOUT",
        ["sslmode"] = "PGSSLMODE",
        ["requiressl"] = "PGREQUIRESSL",
        ["sslnegotiation"] = "PGSSLNEGOTIATION",
        ["sslcert"] = "PGSSLCERT",
        ["sslkey"] = "PGSSLKEY",
        ["sslcertmode"] = "PGSSLCERTMODE",
        ["sslrootcert"] = "PGSSLROOTCERT",
        ["sslcrl"] = "PGSSLCRL",
        ["sslcrldir"] = "PGSSLCRLDIR",
        ["ssl_min_protocol_version"] = "PGSSLMINPROTOCOLVERSION",
        ["ssl_max_protocol_version"] = "PGSSLMAXPROTOCOLVERSION",
        ["channel_binding"] = "PGCHANNELBINDING",
        ["require_auth"] = "PGREQUIREAUTH",
        ["requirepeer"] = "PGREQUIREPEER",
        ["gssencmode"] = "PGGSSENCMODE",
        ["krbsrvname"] = "PGKRBSRVNAME",
        ["target_session_attrs"] = "PGTARGETSESSIONATTRS",
        ["load_balance_hosts"] = "PGLOADBALANCEHOSTS",
    };

    /// <summary>The parameters of a URL or of `key=value` pairs; null for any other text.</summary>
    /// <exception cref="FormatException">It is a URL, but a malformed one.</exception>
    public static Dictionary<string, string>? Read(string text)
    {
        if (Url().Match(text) is { Success: true } url)
            return FromUrl(url);
        if (Pairs().Match(text) is not { Success: true } pairs)
            return null;
        var parameters = new Dictionary<string, string>();
        foreach (var (key, value) in pairs.Groups["key"].Captures.Zip(pairs.Groups["value"].Captures))
            parameters[key.Value] = Unescape(value.Value);
        return parameters;
    }

    /// <summary>A backslash makes any character stand for itself.</summary>
    public static string Unescape(string text) => Escaped().Replace(text, "$1");

    /// <summary>What applies where the address is silent, each with the name of its origin.</summary>
    public static Dictionary<string, (string Value, string Origin)> Defaults(string? service, Func<string, string?> environment)
    {
        var defaults = new Dictionary<string, (string, string)>();
        foreach (var (key, variable) in Variables)
        {
            if (environment(variable) is { Length: > 0 } value)
                defaults[key] = (value, variable);
        }

        if ((service ?? environment("PGSERVICE")) is { Length: > 0 } name)
        {
            foreach (var (key, value) in ReadService(name, environment))
                defaults[key] = (value, $"{key} in the service file");
        }

        return defaults;
    }

    private static Dictionary<string, string> FromUrl(Match url)
    {
        var parameters = new Dictionary<string, string>();
        void Set(string key, string value)
        {
            if (value.Trim(',').Length > 0)
                parameters[key] = Uri.UnescapeDataString(value);
        }

        Set("user", url.Groups["user"].Value);
        Set("password", url.Groups["password"].Value);
        Set("host", string.Join(',', url.Groups["host"].Captures));
        Set("port", string.Join(',', url.Groups["port"].Captures));
        Set("dbname", url.Groups["database"].Value);
        foreach (var parameter in url.Groups["query"].Value.Split('&', StringSplitOptions.RemoveEmptyEntries))
        {
            if (parameter.Split('=', 2) is not [var name, var value])
                throw new FormatException();
            parameters[Uri.UnescapeDataString(name).ToLowerInvariant()] = Uri.UnescapeDataString(value);
        }

        return parameters;
    }

    private static IEnumerable<(string Key, string Value)> ReadService(string name, Func<string, string?> environment)
    {
        string[] files =
        [
            environment("PGSERVICEFILE") ?? Path.Combine(environment("HOME") ?? "", ".pg_service.conf"),
            Path.Combine(environment("PGSYSCONFDIR") ?? "/etc/postgresql-common", "pg_service.conf"),
        ];
        foreach (var file in files.Where(File.Exists))
        {
            var section = File.ReadLines(file).Select(line => line.Trim()).SkipWhile(line => line != $"[{name}]").ToList();
            if (section.Count == 0)
                continue;
            return section.Skip(1).TakeWhile(line => !line.StartsWith('['))
                .Where(line => !line.StartsWith('#') && line.Contains('=', StringComparison.Ordinal))
                .Select(line => line.Split('=', 2, StringSplitOptions.TrimEntries)).Select(pair => (pair[0], pair[1]));
        }

        throw new InputException($"The database's service is in neither {files[0]} nor {files[1]}. Add it there, or check its name.");
    }

    [GeneratedRegex(
        """
        ^postgres(ql)?://
        ((?<user>[^:/?]*)(:(?<password>[^/]*))?@)?
        (\[(?<host>[^\]]+)\] | (?<host>[^:/?@,]*)) (:(?<port>\d+) | (?<port>))
        (, (\[(?<host>[^\]]+)\] | (?<host>[^:/?@,]+)) (:(?<port>\d+) | (?<port>)))*
        (/(?<database>[^?@]*))? (\?(?<query>.*))?$
        """,
        RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture)]
    private static partial Regex Url();

    // A semicolon outside quotes marks an Npgsql string, and so does a capital in a key.
    [GeneratedRegex(
        @"^((?<key>[a-z_]+)\s*=\s*('(?<value>([^'\\]|\\.)*)'|(?<value>([^\s'\\;]|\\.)+|$))(\s+|$))+$", RegexOptions.ExplicitCapture)]
    private static partial Regex Pairs();

    [GeneratedRegex(@"\\(.)")]
    private static partial Regex Escaped();
}
