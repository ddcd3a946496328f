using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Authentication;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Morozov.Cluster.Membership;
using Morozov.Numerics;
using Morozov.Storage.Membership;

namespace Morozov.Cluster.Tests;

public sealed class MembershipTests : IDisposable
{
    private readonly string _folder = Directory.CreateTempSubdirectory("morozov-tls-").FullName;

    public void Dispose() => Directory.Delete(_folder, recursive: true);

    [Fact]
    public async Task The_table_takes_a_change_only_against_its_current_version_and_row()
    {
        await using var cluster = await TestCluster.CreateAsync();
        var store = new MembershipStore(cluster.Database.Requests);
        var table = new PostgresMembershipTable(store, new DatabaseClock(TimeProvider.System));
        var (one, other) = (Entry(1), Entry(2));
        Assert.True(await store.TryAdmitAsync(new Peer(one.SiloAddress.ToParsableString(), "host", "machine", false), 0, default));
        Assert.False(await store.TryAdmitAsync(new Peer(other.SiloAddress.ToParsableString(), "host", "machine", false), 0, default));
        Assert.True(await store.TryAdmitAsync(new Peer(other.SiloAddress.ToParsableString(), "host", "machine", false), 1, default));
        var empty = await table.ReadAll();

        Assert.True(await table.InsertRow(one, empty.Version.Next()));
        Assert.False(await table.InsertRow(other, empty.Version.Next()));
        var read = await table.ReadAll();
        Assert.False(await table.InsertRow(one, read.Version.Next()));

        one.SuspectTimes = [Tuple.Create(other.SiloAddress, DateTime.UnixEpoch)];
        var etag = read.Members.Single().Item2;
        Assert.True(await table.UpdateRow(one, etag, read.Version.Next()));
        read = await table.ReadRow(one.SiloAddress);
        Assert.False(await table.UpdateRow(one, etag, read.Version.Next()));
        Assert.Equal(4, (await table.ReadAll()).Version.Version);
        Assert.Equal(one.SuspectTimes, read.Members.Single().Item1.SuspectTimes);
    }

    [Fact]
    public async Task A_silo_that_is_declared_dead_joins_again_and_works()
    {
        await using var cluster = await TestCluster.CreateAsync();
        var evicted = (await cluster.StartSiloAsync()).Address;

        await new MembershipStore(cluster.Database.Requests).BuryAsync([evicted], [], default);
        await Eventually.HoldsAsync(
            async () =>
                await cluster.SqlAsync<long>("SELECT count(*) FROM morozov_data.silos WHERE status = 'Active'") == 1, () => "No new silo.");
        await cluster.SubmitAsync(TestCluster.Small("study", seeds: 2, replicates: 2));

        Assert.Equal(4, (await cluster.WaitForEndAsync("study")).Done);
        Assert.NotEqual(evicted, await cluster.SqlAsync<string>("SELECT min(silo) FROM results"));
    }

    [Fact]
    public async Task With_no_set_up_a_silo_talks_only_to_those_who_have_the_databases_key()
    {
        await using var cluster = await TestCluster.CreateAsync();
        var store = new MembershipStore(cluster.Database.QueueForSilo(workers: 1));
        var ofAnEarlierDump = await store.ReadClusterKeyAsync(default);
        var endpoint = SiloAddress.FromParsableString((await cluster.StartSiloAsync()).Address).Endpoint;
        var key = await store.ReadClusterKeyAsync(default);

        Assert.True(await IsGreetedAsync(endpoint, SiloCertificates.Derive(key).Own));
        Assert.False(await IsGreetedAsync(endpoint, SiloCertificates.Derive(ofAnEarlierDump).Own));
        Assert.False(await IsGreetedAsync(endpoint, null));
        using (var plain = new TcpClient())
        {
            await plain.ConnectAsync(endpoint);
            await plain.GetStream().WriteAsync("This is no TLS."u8.ToArray());
            Assert.False(await AnswersAsync(plain.GetStream()));
        }

        await cluster.StartSiloAsync();
        Assert.Equal(key, await store.ReadClusterKeyAsync(default));

        // To a newcomer, the members are now what strangers at their addresses would be.
        await cluster.ExecuteAsync("UPDATE morozov_data.membership_version SET cluster_key = morozov_data.new_cluster_key()");
        var refusal = await Assert.ThrowsAsync<ClusterException>(
            () => cluster.StartSiloAsync(TestCluster.OneWorker with { JoinTime = TimeSpan.Zero }));
        Assert.Contains("does not have this database's key", refusal.Message);
    }

    [Fact]
    public async Task Silos_with_mutual_TLS_work_together_and_refuse_one_of_another_authority()
    {
        await using var cluster = await TestCluster.CreateAsync();
        var ours = TestCluster.OneWorker with { Certificates = Issue("ours") };
        await cluster.StartSiloAsync(ours);
        await cluster.StartSiloAsync(ours);
        await cluster.SubmitAsync(TestCluster.Small("study", seeds: 200, replicates: 2));
        Assert.Equal(400, (await cluster.WaitForEndAsync("study")).Done);

        // It trusts our silos, so only their check of its certificate can keep it out.
        Issue("stranger");
        File.AppendAllText(PathTo("stranger-ca.pem"), "\n" + File.ReadAllText(PathTo("ours-ca.pem")));
        var stranger = SiloCertificates.Load(PathTo("stranger.pem"), PathTo("stranger.key"), PathTo("stranger-ca.pem"));
        var plain = await Assert.ThrowsAsync<ClusterException>(() => cluster.StartSiloAsync());
        var wary = await Assert.ThrowsAsync<ClusterException>(() => cluster.StartSiloAsync(ours with { Certificates = Issue("wary") }));
        var refusal = await Assert.ThrowsAsync<ClusterException>(
            () => cluster.StartSiloAsync(ours with { Certificates = stranger, JoinTime = TimeSpan.Zero }));
        Assert.Contains("has a certificate, and this silo has none", plain.Message);
        Assert.Contains("--silo-ca did not sign", wary.Message);
        Assert.Contains("refused this silo's TLS certificate", refusal.Message);
        Assert.Equal("Active Active", await cluster.SqlAsync<string>("SELECT string_agg(status, ' ') FROM morozov_data.silos"));
    }

    [Fact]
    public void A_certificate_of_another_authority_is_refused_at_once()
    {
        Issue("one");
        Issue("other");

        var error =
            Assert.Throws<InputException>(() => SiloCertificates.Load(PathTo("one.pem"), PathTo("one.key"), PathTo("other-ca.pem")));

        Assert.Equal(PathTo("one.pem"), error.File);
    }

    [Fact]
    public void A_certificate_for_server_use_only_is_refused_at_once()
    {
        const string Server = "1.3.6.1.5.5.7.3.1", Client = "1.3.6.1.5.5.7.3.2";
        Issue("both", Server, Client);

        Assert.Contains("extendedKeyUsage=serverAuth,clientAuth", Assert.Throws<InputException>(() => Issue("server", Server)).Message);
    }

    [Fact]
    public async Task A_silo_that_cannot_reach_a_member_names_it_and_leaves_no_trace()
    {
        await using var cluster = await TestCluster.CreateAsync();
        await cluster.StartSiloAsync(TestCluster.OneWorker with { ListenAddress = IPAddress.Parse("127.0.0.2") });

        var refusal = await Assert.ThrowsAsync<ClusterException>(
            () => cluster.StartSiloAsync(TestCluster.OneWorker with { JoinTime = TimeSpan.Zero }));

        Assert.Matches(@"The silo 127\.0\.0\.1:\d+ on \S+ is alive, but cannot be reached.*--advertised-address", refusal.Message);
        Assert.Equal("Active", await cluster.SqlAsync<string>("SELECT string_agg(status, ' ') FROM morozov_data.silos"));
    }

    [Fact]
    public async Task A_silo_stops_when_a_newer_release_has_upgraded_its_database()
    {
        await using var cluster = await TestCluster.CreateAsync();
        var silo = await cluster.StartSiloAsync();

        await cluster.ExecuteAsync("INSERT INTO morozov_data.migrations (scriptname, applied) VALUES ('9999_future.sql', now())");

        await Eventually.HoldsAsync(() => silo.Running.IsCompleted, () => "The silo goes on.");
        Assert.Contains("Update Morozov", (await Assert.ThrowsAsync<ClusterException>(() => silo.Running)).Message);
    }

    /// <summary>Orleans greets whoever has passed its TLS. This caller accepts any silo, so only the silo's check can end it.</summary>
    private static async Task<bool> IsGreetedAsync(IPEndPoint silo, X509Certificate2? shown)
    {
        using var client = new TcpClient();
        await client.ConnectAsync(silo);
        await using var stream = new SslStream(client.GetStream());
        await stream.AuthenticateAsClientAsync(new SslClientAuthenticationOptions
        {
            TargetHost = SiloCertificates.Name,
            RemoteCertificateValidationCallback = (_, certificate, _, _) => certificate is not null,
            LocalCertificateSelectionCallback = (_, _, _, _, _) => shown!,
        });
        return await AnswersAsync(stream);
    }

    private static async Task<bool> AnswersAsync(Stream stream)
    {
        try
        {
            // An alert of TLS has 7 bytes, and a greeting more.
            await stream.ReadExactlyAsync(new byte[8]);
            return true;
        }
        catch (Exception error) when (error is IOException or AuthenticationException)
        {
            return false;
        }
    }

    private static MembershipEntry Entry(int generation) => new()
    {
        SiloAddress = SiloAddress.New(IPAddress.Loopback, 11111, generation),
        Status = SiloStatus.Joining,
        StartTime = DateTime.UnixEpoch,
        IAmAliveTime = DateTime.UnixEpoch,
    };

    private string PathTo(string name) => Path.Combine(_folder, name);

    private SiloCertificates Issue(string name, params string[] usages)
    {
        using ECDsa authorityKey = ECDsa.Create(ECCurve.NamedCurves.nistP256), key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var (from, to) = (DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1));
        var request = new CertificateRequest($"CN={name} authority", authorityKey, HashAlgorithmName.SHA256);
        request.CertificateExtensions.Add(X509BasicConstraintsExtension.CreateForCertificateAuthority());
        using var authority = request.CreateSelfSigned(from, to);
        var ownRequest = new CertificateRequest("CN=silo", key, HashAlgorithmName.SHA256);
        if (usages.Length > 0)
            ownRequest.CertificateExtensions.Add(new X509EnhancedKeyUsageExtension([.. usages.Select(usage => new Oid(usage))], false));
        using var own = ownRequest.Create(authority, from, to, [1]);
        File.WriteAllText(PathTo($"{name}-ca.pem"), authority.ExportCertificatePem());
        File.WriteAllText(PathTo($"{name}.pem"), own.ExportCertificatePem());
        File.WriteAllText(PathTo($"{name}.key"), key.ExportPkcs8PrivateKeyPem());
        return SiloCertificates.Load(PathTo($"{name}.pem"), PathTo($"{name}.key"), PathTo($"{name}-ca.pem"));
    }
}
