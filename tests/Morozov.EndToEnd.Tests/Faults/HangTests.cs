using System.Diagnostics;
using Morozov.Storage;
using Morozov.Storage.Catalog;
using Morozov.Studies;
using Npgsql;

namespace Morozov.EndToEnd.Tests.Faults;

[Trait("Category", "Long")]
public class HangTests
{
    private const string Study = "name: s\ndomain: {shape: disk, h: 1/8}\nsolution: cubic\nnoise: {level: 5%, replicates: 20}";

    // Together, because each is mostly a wait for the product to notice.
    [Fact]
    public Task No_wait_for_the_database_is_unbounded() => Task.WhenAll(
        Task.Run(ASuspendedRunDoesNotHoldUpTheNextAsync), Task.Run(ARunGoesOnWhenItsConnectionsGoSilentAsync),
        Task.Run(ASignalEndsARunWhoseDatabaseHasVanishedAsync));

    [SkippableFact]
    public async Task A_full_disk_is_named_and_deleting_a_study_makes_room()
    {
        await using var workspace = new Workspace();
        Directory.CreateDirectory(workspace.Home);
        var mounting = Isolation.Require("--mount", $"mount -t tmpfs -o size=190m tmpfs '{workspace.Home}'");
        var holding = new ProcessStartInfo(mounting[0], [.. mounting[1..], "sh", "-c", "echo; read -r _"]);
        holding.RedirectStandardInput = holding.RedirectStandardOutput = true;
        using var disk = Process.Start(holding)!;
        await disk.StandardOutput.ReadLineAsync();
        workspace.Launcher = ["nsenter", "--mount", $"--target={disk.Id}", $"--wd={workspace.Folder}"];
        workspace.Write("large.yaml", Study.Replace("name: s", "name: large").Replace("20}", "500000}"));
        try
        {
            var full = await workspace.RunAsync("run", "large.yaml");

            Assert.Equal(1, full.ExitCode);
            Assert.Matches($"error: The disk that holds the private database, {workspace.Home}.* is full.*morozov delete", full.Error);
            (await workspace.RunAsync("delete", "large")).Succeeded();
            (await workspace.RunAsync("run", workspace.Write("s.yaml", Study))).Succeeded();
        }
        finally
        {
            disk.StandardInput.Close();
        }
    }

    private static async Task ASuspendedRunDoesNotHoldUpTheNextAsync()
    {
        await using var workspace = await Workspace.CreateAsync();
        var suspended = await DisturbWhileWritingAsync(workspace, run => run.Signal("STOP"));

        var next = (await workspace.RunAsync("resume", "s", "--detach")).Succeeded();
        suspended.Signal("CONT");

        Assert.Matches("(?s)Waiting for a lock.*Ended the transaction", next.Error);
        await AssertWholeAsync(workspace, suspended);
    }

    private static async Task ARunGoesOnWhenItsConnectionsGoSilentAsync()
    {
        await using var workspace = await Workspace.CreateAsync();
        using var relay = Relay.ToDatabase(workspace.Database.ConnectionString);
        workspace.Variables["MOROZOV_DATABASE"] += $";Port={relay.Port}";

        await AssertWholeAsync(workspace, await DisturbWhileWritingAsync(workspace, _ => relay.Silence()));
    }

    private static async Task ASignalEndsARunWhoseDatabaseHasVanishedAsync()
    {
        await using var workspace = await Workspace.CreateAsync();
        using var relay = Relay.ToDatabase(workspace.Database.ConnectionString);
        workspace.Variables["MOROZOV_DATABASE"] += $";Port={relay.Port};Timeout=1000;Command Timeout=0";
        var run = await DisturbWhileWritingAsync(workspace, _ => relay.Cut());

        run.Signal("TERM");

        Assert.Equal(130, (await run.WaitAsync()).ExitCode);
    }

    /// <summary>Starts a run, and holds it inside the transaction that stores its results for as long as the disturbing takes.</summary>
    private static async Task<MorozovProcess> DisturbWhileWritingAsync(Workspace workspace, Action<MorozovProcess> disturb)
    {
        await using var database = await Database.OpenAsync(new() { ConnectionString = workspace.Database.ConnectionString }, default);
        await new PostgresCatalog(database).SubmitAsync(StudyLoader.Parse(Study, "s.yaml", []), default);
        await using var holder = await database.DataSource.OpenConnectionAsync();
        await using var transaction = await holder.BeginTransactionAsync();
        await using (var hold = new NpgsqlCommand("LOCK morozov_data.realisations IN SHARE MODE", holder))
            await hold.ExecuteNonQueryAsync();

        var run = workspace.Start("run", workspace.Write("s.yaml", Study), "--attach");
        await using var isWriting = database.DataSource.CreateCommand("""
            SELECT count(*) > 0 FROM pg_stat_activity
            WHERE datname = current_database() AND application_name LIKE 'morozov writer%' AND wait_event = 'relation'
            """);
        await Eventually.HoldsAsync(async () => await isWriting.ExecuteScalarAsync() is true, () => $"It does not write: {run.Error}");
        disturb(run);
        return run;
    }

    private static async Task AssertWholeAsync(Workspace workspace, MorozovProcess run)
    {
        (await run.WaitAsync()).Succeeded();
        Assert.Equal(20, await workspace.SqlAsync<long>("SELECT count(*) FROM results WHERE status <> 'failed'"));
    }
}
