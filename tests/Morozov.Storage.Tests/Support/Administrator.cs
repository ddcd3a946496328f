using Npgsql;

namespace Morozov.Storage.Tests.Support;

/// <summary>What an administrator does on a shared server.</summary>
internal static class Administrator
{
    public const string Password = "hunter2";

    /// <summary>Returns the connection string of a new role.</summary>
    public static async Task<string> CreateLoginAsync(TestDatabase database, bool owner, string attributes = "")
    {
        var settings = new NpgsqlConnectionStringBuilder(database.ConnectionString) { Username = $"user_{Guid.NewGuid():N}" };
        settings.Password = Password;
        await RunAsync(database, $"CREATE ROLE {settings.Username} LOGIN PASSWORD '{Password}' {attributes}");

        if (owner)
            await RunAsync(database, $"ALTER DATABASE {settings.Database} OWNER TO {settings.Username}");
        return settings.ConnectionString;
    }

    public static async Task RunAsync(TestDatabase database, string sql)
    {
        await using var connection = new NpgsqlConnection($"{database.ConnectionString};Pooling=false");
        await connection.OpenAsync();
        await connection.Statement(sql).RunAsync(default);
    }
}
