using System.Diagnostics;
using Npgsql;

namespace Morozov.EndToEnd.Tests;

public class PrivateDatabaseTests
{
    private const string Ready = "Ctrl-C closes it";

    [Fact]
    public async Task The_server_outlives_the_command_that_started_it_and_stops_when_the_last_is_killed()
    {
        await using var workspace = new Workspace();
        var first = workspace.Start("database");
        await first.WaitForErrorAsync(Ready);
        var second = workspace.Start("database");
        await second.WaitForErrorAsync(Ready);

        // Its output can only be read to the end if the server has not inherited the pipes.
        first.Signal("TERM");
        var result = await first.WaitAsync();

        Assert.Equal(130, result.ExitCode);
        var url = new Uri(result.Output.Trim());
        var login = url.UserInfo.Split(':');
        await using var source = NpgsqlDataSource.Create(
            $"Host={url.Host};Port={url.Port};Username={login[0]};Password={login[1]};Database={url.Segments[1]}");
        Assert.Equal(0L, await source.CreateCommand("SELECT count(*) FROM results").ExecuteScalarAsync());
        await Assert.ThrowsAsync<PostgresException>(source.CreateCommand("SELECT * FROM morozov_data.studies").ExecuteScalarAsync);

        second.Signal("KILL");
        await workspace.WaitForPrivateServerToStopAsync();
    }

    [Fact]
    public async Task A_study_that_is_refused_creates_no_server_and_leaves_none_running()
    {
        await using var workspace = new Workspace();
        var (study, server) = (workspace.Write("s.yaml", "domain: {shap: disk}"), Path.Combine(workspace.Home, "postgres"));

        Assert.Equal(2, (await workspace.RunAsync("run", study)).ExitCode);
        Assert.False(Directory.Exists(server));

        (await workspace.RunAsync("list")).Succeeded();
        Assert.Equal(2, (await workspace.RunAsync("run", study)).ExitCode);
        Assert.False(File.Exists(Path.Combine(server, "data", "postmaster.pid")));
    }

    [Fact]
    public async Task Variables_that_are_meant_for_other_servers_do_not_reach_it()
    {
        await using var workspace = new Workspace();
        var keeper = workspace.Start("database");
        await keeper.WaitForErrorAsync(Ready);
        string[] foreign =
        [
            "PGCLIENTENCODING=LATIN1", "PGTZ=Nowhere", "PGOPTIONS=-c nonsense=1", "PGTARGETSESSIONATTRS=standby", "PGREQUIREAUTH=md5",
            "PGSSLNEGOTIATION=direct",
        ];
        workspace.Launcher = ["env", .. foreign];
        var study = workspace.Write("s.yaml", "name: Düse ε\ndomain: {shape: disk, h: 1/8}");

        (await workspace.RunAsync("run", "--detach", study)).Succeeded();
        var stored = await workspace.RunAsync("query", "SELECT name, length(name) FROM studies", "--format", "json");

        var row = Assert.Single(stored.Rows());
        Assert.Equal(("Düse ε", 6), (row.GetProperty("name").GetString(), row.GetProperty("length").GetInt32()));
    }

    [SkippableFact]
    public async Task Signals_to_the_process_group_do_not_reach_the_server_even_while_it_is_being_created()
    {
        var setsid = ExternalTool.Require("setsid");
        await using var workspace = new Workspace();
        var folder = Path.Combine(workspace.Home, "postgres");
        using (var creating = StartLeader(setsid, workspace))
        {
            await Eventually.HoldsAsync(
                () => Directory.Exists(folder) && Directory.GetDirectories(folder).Length > 0, () => "No database was begun.");
            await KillGroupAsync(creating);
        }

        using var starter = StartLeader(setsid, workspace);
        Assert.StartsWith("postgresql://", await starter.StandardOutput.ReadLineAsync());
        var other = workspace.Start("database");
        await other.WaitForErrorAsync(Ready);
        var started = await StartTimeAsync(workspace);

        await KillGroupAsync(starter);

        Assert.Equal(started, await StartTimeAsync(workspace));
        Assert.Equal([Path.Combine(folder, "data")], Directory.GetDirectories(folder));
    }

    [Fact]
    public async Task With_a_shared_database_the_command_prints_the_URL_and_ends()
    {
        await using var workspace = await Workspace.CreateAsync();

        var result = (await workspace.RunAsync("database")).Succeeded();

        Assert.Matches(@"^postgresql://morozov_reader_\w+:\w+@127\.0\.0\.1:\d+/test_\w+\n$", result.Output);
        Assert.False(Directory.Exists(workspace.Home));
    }

    private static async Task<string> StartTimeAsync(Workspace workspace) =>
        (await workspace.RunAsync("query", "SELECT pg_postmaster_start_time()::text")).Succeeded().Output;

    /// <summary>Starts `morozov database` as the leader of a process group, as a terminal does.</summary>
    private static Process StartLeader(string setsid, Workspace workspace) => Process.Start(
        new ProcessStartInfo(
            setsid, [Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet", MorozovProcess.Assembly, "database"])
        {
            Environment = { ["MOROZOV_HOME"] = workspace.Home, ["MOROZOV_DATABASE"] = null },
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        })!;

    private static async Task KillGroupAsync(Process leader)
    {
        using var kill = Process.Start("/bin/sh", ["-c", $"kill -KILL -{leader.Id}"]);
        await leader.WaitForExitAsync();
    }
}
