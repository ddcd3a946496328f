using Npgsql;

namespace Morozov.EndToEnd.Tests.Release;

/// <summary>What tests/release/make.sh recorded from a released tool.</summary>
internal sealed class Released(string version)
{
    public static IEnumerable<Released> All => Directory.GetDirectories(Repository.PathTo("tests", "release"))
        .Select(folder => Path.GetFileName(folder)).Where(name => name != "studies").Order().Select(name => new Released(name));

    public string Version => version;

    public IEnumerable<string> Studies => FilesIn("exports").Select(Path.GetFileNameWithoutExtension).OfType<string>();

    /// <summary>Each view with its columns in order, and their types.</summary>
    public ILookup<string, (string Name, string Type)> Views => field ??=
        CsvFile.Parse(Read("views.csv")).ToLookup(row => row["table_name"], row => (row["column_name"], row["udt_name"]));

    /// <summary>Whether today's code gives a study other results than its release did, so that it must not resume.</summary>
    public static bool IsCorrected(string study) => study is "misread-half" or "sparse-half";

    public static TheoryData<string, string> Each(Func<Released, IEnumerable<string>> items)
    {
        var data = new TheoryData<string, string>();
        foreach (var (release, item) in All.SelectMany(items, (release, item) => (release, item)))
            data.Add(release.Version, item);
        return data;
    }

    public string Read(params string[] parts) => File.ReadAllText(PathTo(parts));

    public IEnumerable<string> FilesIn(string folder) =>
        Directory.GetFiles(PathTo(folder)).Select(Path.GetFileName).OfType<string>().Order();

    public string ScenarioOfField(string study) => FilesIn("fields").Select(file => file.Split('.')).First(parts => parts[0] == study)[1];

    /// <summary>The path of a study file that the release ran.</summary>
    public string StudyFile(string study) => Repository.PathTo("tests", "release", "studies", version, $"{study}.yaml");

    /// <summary>A workspace with the database as the release left it. The first command migrates it.</summary>
    public async Task<Workspace> RestoreAsync(string change)
    {
        var workspace = await Workspace.CreateAsync(TestDatabase.CreateAsync());
        await using var connection = new NpgsqlConnection($"{workspace.Database.ConnectionString};Pooling=false;Command Timeout=120");
        await connection.OpenAsync();
        await using var command = new NpgsqlCommand(Read("database.sql") + change, connection);
        await command.ExecuteNonQueryAsync();
        return workspace;
    }

    /// <summary>The released columns of every view's rows but the silos', as text that keeps every bit of a number.</summary>
    public async Task<Dictionary<string, string[]>> RowsAsync(Workspace workspace)
    {
        Dictionary<string, string[]> rows = [];
        foreach (var view in Views.Where(view => view.Key != "silos"))
        {
            var columns = string.Join(", ", view.Select(column => $"v.{column.Name}"));
            rows[view.Key] = await workspace.SqlAsync<string[]>($"SELECT ARRAY(SELECT ROW({columns})::text FROM {view.Key} v ORDER BY 1)");
        }

        return rows;
    }

    private string PathTo(params string[] parts) => Repository.PathTo(["tests", "release", version, .. parts]);
}
