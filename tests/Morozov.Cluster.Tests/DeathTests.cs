using System.Net;
using System.Net.Sockets;
using Microsoft.Extensions.Logging.Abstractions;
using Morozov.Cluster.Membership;
using Morozov.Storage.Membership;
using Morozov.Storage.Work;

namespace Morozov.Cluster.Tests;

/// <summary>Which losses of a silo count against the scenario that it held. The first scenario of a database has the id 1.</summary>
public sealed class DeathTests : IAsyncLifetime
{
    private readonly HastyTime _time = new();
    private readonly List<Socket> _ports = [];
    private TestCluster _cluster = null!;

    private MembershipStore Members => new(_cluster.Database.Requests);

    private WorkStore Work => new(_cluster.Database.Requests);

    public async Task InitializeAsync()
    {
        _cluster = await TestCluster.CreateAsync();
        await _cluster.SubmitAsync(TestCluster.Small("study", seeds: 1, replicates: 10));
    }

    public async Task DisposeAsync()
    {
        _ports.ForEach(port => port.Dispose());
        await _cluster.DisposeAsync();
    }

    [Theory]
    [InlineData(false, false, 1)] // Crashed.
    [InlineData(false, true, 0)] // Alive, but its connection to the database broke.
    [InlineData(true, true, 0)] // Frozen.
    [InlineData(true, false, 0)] // Gone with its machine.
    public async Task Only_a_silo_that_has_let_go_of_its_lock_and_its_port_has_crashed(bool holdsLock, bool listens, int deaths)
    {
        var address = await AddSiloAsync(listens, first: 0);
        await using var session = holdsLock ? await SiloSession.OpenAsync(_cluster.Database, address, () => { }, default) : null;

        await BuryAllAsync();

        Assert.Equal(deaths, await DeathsAsync());
        Assert.Equal(0, await _cluster.SqlAsync<long>("SELECT count(*) FROM morozov_data.claims WHERE silo <> 'reader'"));
    }

    [Fact]
    public async Task Silos_that_crash_together_count_once_and_one_that_comes_back_not_at_all()
    {
        for (var first = 0; first < 3; first++)
            await AddSiloAsync(listens: false, first);
        await BuryAllAsync();
        Assert.Equal(1, await DeathsAsync());

        var alone = await AddSiloAsync(listens: false, first: 0);
        await Work.ClaimAloneAsync(new Claim(alone, 1, 0), default);
        await BuryAllAsync();
        Assert.Equal(2, await DeathsAsync());

        await Work.AbsolveAsync(alone, default);
        Assert.Equal(1, await DeathsAsync());
    }

    private async Task<string> AddSiloAsync(bool listens, int first)
    {
        _ports.Add(new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp));
        _ports[^1].Bind(new IPEndPoint(IPAddress.Loopback, 0));
        if (listens)
            _ports[^1].Listen();
        var peer = new Peer($"{_ports[^1].LocalEndPoint}@1", "host", SiloIdentity.Machine, HasCertificates: false);
        Assert.True(await Members.TryAdmitAsync(peer, (await Members.TakeCensusAsync(default)).Version, default));
        await Work.ClaimAsync([new Claim(peer.Address, 1, first)], default);
        return peer.Address;
    }

    private Task BuryAllAsync()
    {
        var probe = new PeerProbe(TestCluster.OneWorker, new SiloTls(TestCluster.OneWorker), _time);
        var undertaker = new Undertaker(Members, probe, _time, NullLogger<Undertaker>.Instance);
        return Eventually.HoldsAsync(
            async () =>
            {
                var silos = (await Members.TakeCensusAsync(default)).Silos;
                await undertaker.InspectAsync(silos.Select(silo => silo with { IsSilent = true }), default);
                _time.Advance(TimeSpan.FromSeconds(10));
                return silos.Count == 0;
            },
            () => "A silo was not buried.");
    }

    private async Task<int> DeathsAsync() => (await Work.ClaimAsync([new Claim("reader", 1, 9)], default))[1].Deaths;
}
