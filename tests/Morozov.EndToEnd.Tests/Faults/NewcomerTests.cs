using System.Net.Sockets;

namespace Morozov.EndToEnd.Tests.Faults;

/// <summary>A `morozov serve` that has no workers, so that whatever is solved beside it is a newcomer's work.</summary>
public sealed class Member : RunningServer
{
    public Member() => Workers = 0;
}

[Trait("Category", "Long")]
public sealed class NewcomerTests(Member member) : IClassFixture<Member>, IAsyncLifetime
{
    private readonly Workspace _own = member.CreateNeighbour();

    public Task InitializeAsync() => Task.CompletedTask;

    public async Task DisposeAsync()
    {
        await _own.DisposeAsync();
        Assert.Equal("Active", await member.Workspace.SqlAsync<string>($"SELECT status FROM silos WHERE address = '{member.Address}'"));
    }

    [SkippableFact]
    public async Task A_silo_of_another_machine_with_the_same_loopback_address_is_refused()
    {
        _own.Launcher = Isolation.Require("-rn", "ip link set lo up");
        var sockets = Directory.CreateTempSubdirectory("morozov-").FullName;
        using var relay = Relay.ToDatabase(_own.Variables["MOROZOV_DATABASE"], new UnixDomainSocketEndPoint($"{sockets}/.s.PGSQL.5432"));
        _own.Variables["MOROZOV_DATABASE"] += $";Host={sockets};Port=5432";

        var refusal = await _own.RunAsync("serve", "--urls", "http://127.0.0.1:0", "--silo-port", member.Address.Split(':', '@')[1]);
        Directory.Delete(sockets, recursive: true);

        Assert.Equal(1, refusal.ExitCode);
        Assert.Matches("advertises a loopback address, and runs on another machine.*--advertised-address", refusal.Error);
    }

    [SkippableTheory]
    [InlineData("+2h", 1)]
    [InlineData("-2h", 2)]
    public async Task A_silo_whose_clock_is_wrong_keeps_the_time_of_the_database(string offset, int seed)
    {
        _own.Launcher = [ExternalTool.Require("faketime"), "-m", "--exclude-monotonic", "-f", offset];

        // That workaround of libfaketime's makes every timed wait of .NET spin.
        _own.Variables["FAKETIME_FORCE_MONOTONIC_FIX"] = "0";

        var run = (await _own.RunAsync("run", WriteStudy($"clock{seed}", seed))).Succeeded();

        Assert.DoesNotContain("dropped", run.Error);
        Assert.True(await member.Workspace.SqlAsync<bool>($"""
            SELECT bool_and(started_at BETWEEN now() - interval '30 min' AND now() + interval '1 min'
                            AND computed_at BETWEEN now() - interval '30 min' AND now() + interval '1 min')
            FROM results JOIN silos ON address = silo WHERE study = 'clock{seed}'
            """));
    }

    [Fact]
    public async Task Resume_through_a_server_waits_when_asked_to()
    {
        (await _own.RunAsync("run", WriteStudy("paused", seed: 3), "--detach")).Succeeded();
        await member.Workspace.SqlAsync<object>("UPDATE morozov_data.studies SET state = 'cancelled' WHERE name = 'paused'");

        var waiting = _own.Start("resume", "paused", "--server", member.Url, "--wait");
        await member.Workspace.WaitUntilAsync("SELECT state = 'waiting' FROM studies WHERE name = 'paused'");
        var worked = (await _own.RunAsync("run", "paused.yaml", "--attach")).Succeeded();

        Assert.NotEmpty(worked.Output);
        Assert.Equal(worked.Output, (await waiting.WaitAsync()).Succeeded().Output);
    }

    private string WriteStudy(string name, int seed) =>
        _own.Write($"{name}.yaml", $"name: {name}\ndomain: {{shape: disk, h: 1/8}}\nsolution: cubic\nnoise: {{level: 5%, seed: {seed}}}");
}
