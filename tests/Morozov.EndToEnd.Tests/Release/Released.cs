using Npgsql;

namespace Morozov.EndToEnd.Tests.Release;

/// <summary>What tests/release/make.sh recorded from the released tool.</summary>
internal static class Released
{
    public static IEnumerable<string> Studies => FilesIn("exports").Select(Path.GetFileNameWithoutExtension).OfType<string>();

    /// <summary>Each view with its columns in order, and their types.</summary>
    public static ILookup<string, (string Name, string Type)> Views { get; } =
        CsvFile.Parse(Read("views.csv")).ToLookup(row => row["table_name"], row => (row["column_name"], row["udt_name"]));

    public static string Read(params string[] parts) => File.ReadAllText(PathTo(parts));

    public static IEnumerable<string> FilesIn(string folder) =>
        Directory.GetFiles(PathTo(folder)).Select(Path.GetFileName).OfType<string>().Order();

    /// <summary>A workspace with the database as the release left it. The first command migrates it.</summary>
    public static async Task<Workspace> RestoreAsync()
    {
        var workspace = await Workspace.CreateAsync(TestDatabase.CreateAsync());
        await using var connection = new NpgsqlConnection($"{workspace.Database.ConnectionString};Pooling=false;Command Timeout=120");
        await connection.OpenAsync();
        await using var command = new NpgsqlCommand(Read("database.sql"), connection);
        await command.ExecuteNonQueryAsync();
        return workspace;
    }

    /// <summary>The released columns of a view's rows, as text that keeps every bit of a number.</summary>
    public static Task<string[]> RowsAsync(Workspace workspace, string view) => workspace.SqlAsync<string[]>($"""
        SELECT ARRAY(SELECT ROW({string.Join(", ", Views[view].Select(column => $"v.{column.Name}"))})::text FROM {view} v ORDER BY 1)
        """);

    private static string PathTo(params string[] parts) => Repository.PathTo(["tests", "release", "0.1.0", .. parts]);
}
