using Morozov.Numerics;
using Morozov.Studies;
using Npgsql;

namespace Morozov.Storage;

// A class, because a record would print its connection strings.
public sealed class DatabaseOptions
{
    /// <summary>An Npgsql string or a postgres:// URL; null or blank for the private server.</summary>
    public string? ConnectionString { get; init; }

    /// <summary>The folder of the private server; null for <see cref="DefaultHome"/>.</summary>
    public string? Home { get; init; }

    /// <summary>A restricted login for users' SQL, made by an administrator. Null to have one created when it is first needed.</summary>
    public string? ReaderConnectionString { get; init; } = Environment.GetEnvironmentVariable("MOROZOV_READER_DATABASE");

    /// <summary>How long users' SQL may run.</summary>
    public TimeSpan QueryTimeLimit { get; init; } = ParseTimeLimit(Environment.GetEnvironmentVariable("MOROZOV_QUERY_TIMEOUT"));

    /// <summary>Hears of slow steps, such as a download.</summary>
    public Action<string>? Notify { get; init; }

    public Action<NpgsqlDataSourceBuilder>? Configure { get; init; }

    /// <summary>Paces the watch over statements that take long.</summary>
    public TimeProvider Time { get; init; } = TimeProvider.System;

    public static string DefaultHome
    {
        get
        {
            var data = Environment.GetFolderPath(
                Environment.SpecialFolder.LocalApplicationData, Environment.SpecialFolderOption.DoNotVerify);
            return data.Length > 0
                ? Path.Combine(data, "morozov")
                : throw new DatabaseException("This user has no data folder. Set MOROZOV_HOME to a folder for the private database.");
        }
    }

    // Service files and quoted assignments leave a tilde as it is.
    public static string ResolveHome(string? home) => Path.GetFullPath(home switch
    {
        _ when string.IsNullOrWhiteSpace(home) => DefaultHome,
        ['~', '/', .. var rest] => Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.UserProfile), rest),
        _ => home,
    });

    private static TimeSpan ParseTimeLimit(string? text) => TimeSpan.FromSeconds(
        string.IsNullOrWhiteSpace(text) ? 30
        : Numbers.TryParse(text, out var seconds) && seconds is >= 0.01 and <= 86_400 ? seconds
        : throw new InputException($"MOROZOV_QUERY_TIMEOUT is '{text}'. Give it a number of seconds, from 0.01 to 86400."));
}
