using System.CommandLine;

namespace Morozov.Cli.Frame;

/// <summary>The flags that every command takes.</summary>
internal static class GlobalOptions
{
    public static Option<string?> Database { get; } = new("--database")
    {
        Description = "A shared PostgreSQL, as a postgres:// URL or an Npgsql string [env: MOROZOV_DATABASE; default: a private one]",
        Recursive = true,
    };

    public static Option<string?> Server { get; } = new("--server")
    {
        Description = "Work through the `morozov serve` at this URL. Unless it is your own, set MOROZOV_TOKEN [env: MOROZOV_SERVER]",
        HelpName = "url",
        Recursive = true,
    };

    public static Option<bool> Verbose { get; } = new("--verbose") { Description = "Log in detail, to standard error", Recursive = true };
}
