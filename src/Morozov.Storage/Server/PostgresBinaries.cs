using System.Diagnostics;
using System.Globalization;
using System.Text.RegularExpressions;

namespace Morozov.Storage.Server;

/// <summary>A folder with PostgreSQL's server programs.</summary>
internal sealed partial record PostgresBinaries(string Folder, int Major)
{
    /// <summary>Where packages put them, as a folder, a pattern for its children, and the path below those.</summary>
    private static readonly (string Parent, string Pattern)[] Layouts =
    [
        ("/usr/lib/postgresql", "*"),
        ("/usr", "pgsql-*"),
        ("/usr/lib", "postgresql??"),
        ("/usr/local", "pgsql"),
        ("/opt/homebrew/opt", "postgresql*"),
        ("/usr/local/opt", "postgresql*"),
        ("/Applications/Postgres.app/Contents/Versions", "*"),
    ];

    public string PathTo(string program) => Path.Combine(Folder, program);

    /// <summary>Those of the version that wrote the data, or the newest if there is no data yet.</summary>
    public static async Task<PostgresBinaries> FindAsync(ServerFolder server, Action<string>? notify, CancellationToken cancellation)
    {
        var needed = server.DataVersion;
        var installed = Candidates().Select(Inspect).OfType<PostgresBinaries>();
        var found = needed is null
            ? installed.Where(binaries => binaries.Major >= Database.OldestPostgres).MaxBy(binaries => binaries.Major)
            : installed.FirstOrDefault(binaries => binaries.Major == needed);
        await Task.CompletedTask;
        return found ?? throw new IOException("PostgreSQL is not installed.");
    }

    private static IEnumerable<string> Candidates()
    {
        var packaged = Layouts.Where(layout => Directory.Exists(layout.Parent))
            .SelectMany(layout => Directory.EnumerateDirectories(layout.Parent, layout.Pattern))
            .Select(folder => Path.Combine(folder, "bin"));
        var onPath = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator).Where(Path.IsPathRooted);
        return packaged.Concat(onPath).Distinct();
    }

    private static PostgresBinaries? Inspect(string folder)
    {
        string[] programs = ["postgres", "initdb", "pg_ctl"];
        if (!programs.All(program => File.Exists(Path.Combine(folder, program))))
            return null;
        var start = new ProcessStartInfo(Path.Combine(folder, "pg_ctl"), "--version") { RedirectStandardOutput = true, RedirectStandardError = true };
        using var process = Process.Start(start)!;
        var version = Version().Match(process.StandardOutput.ReadToEnd());
        return version.Success ? new PostgresBinaries(folder, int.Parse(version.Groups[1].Value, CultureInfo.InvariantCulture)) : null;
    }

    [GeneratedRegex(@"\(PostgreSQL\) (\d+)")]
    private static partial Regex Version();
}
