using System.Text.RegularExpressions;
using Npgsql;

namespace Morozov.Storage.Connecting;

/// <summary>Finds the password in ~/.pgpass as libpq does. Npgsql seeks another host name, and fails on odd lines.</summary>
internal static partial class PasswordFile
{
    /// <param name="alias">The name that libpq looks for, where that is not the address connected to.</param>
    public static void Apply(NpgsqlConnectionStringBuilder settings, string? alias, Func<string, string?> environment)
    {
        if (!string.IsNullOrEmpty(settings.Password))
            return;
        settings.Password = null;
        if ((settings.Passfile ?? LibpqEnvironment.FindUserFile(environment, ".pgpass", "pgpass.conf")) is not { } file)
            return;

        var lines = ReadLines(file);
        var user = settings.Username ?? Environment.UserName;
        settings.Database ??= user;
        if (alias is null && lines.Length > 0 && lines.All(ReadAlike().IsMatch))
        {
            // Npgsql then reads it for each host and each connection, so a server outlives a change of password.
            settings.Passfile = file;
            return;
        }

        var hosts = settings.Host!.Split(',', StringSplitOptions.TrimEntries).Select(host => Endpoint().Match(host).Groups)
            .Select(parts => (Name: parts["name"].Value, Port: parts["port"].Success ? parts["port"].Value : $"{settings.Port}"));
        if (alias is not null)
        {
            var sockets = hosts.Where(host => host.Name is ['/', ..]);
            hosts = hosts.Zip(alias.Split(','), (host, name) => host with { Name = name }).Concat(sockets);
        }

        settings.Password = hosts.Select(host => Find(lines, host.Name, host.Port, settings.Database, user))
            .OfType<string>().FirstOrDefault();
        settings.Passfile = OperatingSystem.IsWindows() ? "NUL" : "/dev/null";
    }

    private static string? Find(string[] lines, params string[] wanted) =>
        lines.Select(line => Entry().Match(line))
            .FirstOrDefault(entry => entry.Success && entry.Groups["field"].Captures.Zip(wanted)
                .All(pair => pair.First.Value == "*" || LibpqAddress.Unescape(pair.First.Value) == pair.Second)) is { } found
            ? LibpqAddress.Unescape(found.Groups["password"].Value)
            : null;

    private static string[] ReadLines(string file)
    {
        try
        {
            return [.. File.ReadLines(file).Where(line => line is not ("" or ['#', ..]))];
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            // As for psql: the server may need no password.
            return [];
        }
    }

    [GeneratedRegex(@"^((?<field>([^:\\]|\\.)*):){4}(?<password>([^:\\]|\\.?)*)", RegexOptions.ExplicitCapture)]
    private static partial Regex Entry();

    [GeneratedRegex(@"^[^:\\\s]+:(\*|[0-9]{1,5})(:[^:\\]*){2}:[^:\\]*[^:\\\s]$")]
    private static partial Regex ReadAlike();

    [GeneratedRegex(@"^((?<name>[^:]*):(?<port>\d+)|\[(?<name>.*)\](:(?<port>\d+))?|(?<name>.*))$", RegexOptions.ExplicitCapture)]
    private static partial Regex Endpoint();
}
