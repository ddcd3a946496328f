using System.Net;
using System.Net.Sockets;

namespace Morozov.EndToEnd.Tests;

public class RunTests
{
    private const string Provenance =
        "SELECT string_agg(DISTINCT silo || computed_at, ' ') FROM results WHERE study = 'small' AND replicate < 12";

    [Fact]
    public async Task A_study_runs_on_the_private_database_and_is_there_for_later_commands()
    {
        await using var workspace = new Workspace();

        var run = (await workspace.RunAsync("run", Repository.PathTo("studies", "alpha.yaml"))).Succeeded();

        Assert.All(["1/5", "1/4", "1/3", "2/5"], fraction => Assert.Matches($@"(?m)^ *{fraction} .*\b100\b", run.Output));
        Assert.DoesNotContain('\e', run.Error);
        await workspace.WaitForPrivateServerToStopAsync();
        var both = await Task.WhenAll(workspace.RunAsync("list", "--format", "json"), workspace.RunAsync("status", "alpha"));
        Assert.Equal(400, Assert.Single(both[0].Rows()).GetProperty("solved").GetInt32());
        Assert.Matches("state +completed", both[1].Succeeded().Output);
    }

    [Fact]
    public async Task Running_again_computes_only_what_is_new_and_a_changed_study_keeps_the_earlier()
    {
        await using var workspace = await Workspace.CreateAsync();
        var first = (await workspace.RunAsync("run", workspace.Write("s.yaml", Small("5%", replicates: 12)))).Succeeded();
        var provenance = await workspace.SqlAsync<string>(Provenance);

        var again = (await workspace.RunAsync("run", workspace.Write("s.yaml", Small("5e-2", replicates: 12)))).Succeeded();
        Assert.Equal(first.Output, again.Output);
        Assert.Equal(1, await workspace.SqlAsync<long>("SELECT count(*) FROM morozov_data.silos"));

        (await workspace.RunAsync("run", workspace.Write("s.yaml", Small("5%", replicates: 40)))).Succeeded();
        Assert.Equal(provenance, await workspace.SqlAsync<string>(Provenance));

        var changed = (await workspace.RunAsync("run", workspace.Write("s.yaml", Small("8%", replicates: 3)))).Succeeded();
        Assert.Contains("small@1", changed.Error);
        Assert.Equal(
            "(small,0.08,6) (small@1,0.05,80)",
            await workspace.SqlAsync<string>(
                "SELECT string_agg(t::text, ' ') FROM (SELECT study, noise_level, count(*) FROM results GROUP BY 1, 2 ORDER BY 2 DESC) t"));
    }

    [Fact]
    public async Task Two_commands_that_run_one_study_at_once_both_finish_it()
    {
        await using var workspace = new Workspace();
        var study = workspace.Write("s.yaml", Small("[1%, 2%, 5%]", replicates: 500));

        var runs = await Task.WhenAll(workspace.RunAsync("run", study), workspace.RunAsync("run", study));

        Assert.Equal(runs[0].Succeeded().Output, runs[1].Succeeded().Output);
        Assert.StartsWith("small: 6 scenarios × 500 replicates\n", runs[0].Output);
    }

    [Fact]
    public async Task A_detached_study_can_be_cancelled_resumed_and_deleted()
    {
        await using var workspace = await Workspace.CreateAsync();
        (await workspace.RunAsync("run", workspace.Write("s.yaml", Small("5%", replicates: 2)), "--detach")).Succeeded();

        Assert.Contains("cancelled, 0/4", (await workspace.RunAsync("cancel", "small")).Succeeded().Error);
        Assert.Contains("2 scenarios", (await workspace.RunAsync("resume", "small")).Succeeded().Output);
        Assert.Equal(4, await workspace.SqlAsync<long>("SELECT count(*) FROM results"));
        (await workspace.RunAsync("delete", "small")).Succeeded();
        (await workspace.RunAsync("status", "small")).Refused("small");
    }

    [Fact]
    public async Task A_dry_run_and_the_help_start_nothing()
    {
        await using var workspace = new Workspace();

        var dry = await workspace.RunAsync("run", workspace.Write("s.yaml", Small("[1%, 2%, 3%]", replicates: 7)), "--dry-run");

        Assert.Contains("6 scenarios × 7 replicates = 42 realisations", dry.Succeeded().Output);
        Assert.Matches(@"about \d\.\d s with \d+ worker", dry.Output);
        Assert.Contains("--workers", (await workspace.RunAsync("run", "--help")).Succeeded().Output);
        Assert.False(Directory.Exists(workspace.Home));
    }

    [Theory]
    [InlineData("level: 5%", "levle: 5%", "line 8", "levle")]
    [InlineData("level: 5%", "level: -5%", "line 8", "-5%")]
    [InlineData("[1/4, 1/3]", "[1/4, 0.7]", "line 4", "overlap")]
    [InlineData("h: 1/10", "h: 1/100000", "line 5", "nodes")]
    [InlineData("replicates: 3", "replicates: 2000000000", "line 9", "replicates")]
    [InlineData("level: 5%", "level: {from: 1%, to: 9%, points: 900000}", "s.yaml", "scenarios")]
    [InlineData("shape: five-disks\n  fraction: [1/4, 1/3]\n  h: 1/10", "mesh: absent.msh\n  observed: 1", "line 3", "absent.msh")]
    public async Task A_bad_study_is_refused_before_anything_starts(string good, string bad, string place, string cause)
    {
        await using var workspace = new Workspace();

        (await workspace.RunAsync("run", workspace.Write("s.yaml", Small("5%", replicates: 3).Replace(good, bad)))).Refused(place, cause);

        Assert.False(Directory.Exists(workspace.Home));
    }

    [Theory]
    [InlineData("absent.yaml", "run", "absent.yaml")]
    [InlineData("--wrokers", "run", "s.yaml", "--wrokers", "2")]
    [InlineData("--workers is '-1'", "run", "s.yaml", "--workers", "-1")]
    [InlineData("--workers is 0", "run", "s.yaml", "--workers", "0")]
    [InlineData("--memory is '12'", "run", "s.yaml", "--memory", "12")]
    [InlineData("raise the budget", "run", "s.yaml", "--memory", "1KB")]
    [InlineData("--silo-key", "run", "s.yaml", "--silo-ca", "ca.pem")]
    public async Task Bad_arguments_are_refused(string cause, params string[] arguments)
    {
        await using var workspace = new Workspace();
        workspace.Write("s.yaml", Small("5%", replicates: 3));

        (await workspace.RunAsync(arguments)).Refused(cause);
    }

    [Fact]
    public async Task An_unreachable_database_is_named_and_its_password_is_not()
    {
        await using var workspace = new Workspace();
        using var closed = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
        closed.Bind(new IPEndPoint(IPAddress.Loopback, 0));
        workspace.Variables["MOROZOV_DATABASE"] = $"postgres://me:hunter2@{closed.LocalEndPoint}/studies";

        var run = await workspace.RunAsync("run", workspace.Write("s.yaml", Small("5%", replicates: 3)));

        run.Refused(closed.LocalEndPoint!.ToString()!);
        Assert.DoesNotContain("hunter2", run.Error);
    }

    private static string Small(string level, int replicates) => $"""
        name: small
        domain:
          shape: five-disks
          fraction: [1/4, 1/3]
          h: 1/10
        solution: cubic
        noise:
          level: {level}
          replicates: {replicates}
        """;
}
