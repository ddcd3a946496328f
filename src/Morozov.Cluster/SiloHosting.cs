using System.Net;
using System.Net.Sockets;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Microsoft.Extensions.Hosting;
using Morozov.Cluster.Compute;
using Morozov.Cluster.Grains;
using Morozov.Cluster.Membership;
using Morozov.Cluster.Telemetry;
using Morozov.Cluster.Work;
using Morozov.Numerics;
using Morozov.Storage;
using Morozov.Storage.Membership;
using Morozov.Storage.Work;
using Orleans.Configuration;

namespace Morozov.Cluster;

/// <summary>Makes a host a silo of the cluster that its database holds.</summary>
public static class SiloHosting
{
    /// <summary>Adds the silo, its workers and its telemetry. The host is for <see cref="SiloSupervisor"/> to run.</summary>
    public static void AddMorozovSilo(this IHostApplicationBuilder builder, Database database, SiloSettings settings)
    {
        builder.AddTelemetry(settings);
        builder.Services.AddOrleans(silo => ConfigureOrleans(silo, settings));
        builder.Services.TryAddSingleton(TimeProvider.System);
        builder.Services
            .AddSingleton(settings).AddSingleton(database).AddSingleton(database.QueueForSilo(settings.Workers))
            .AddSingleton<MembershipStore>().AddSingleton<WorkStore>().AddSingleton<ResultStore>()
            .AddSingleton<SiloIdentity>().AddSingleton<ILocalSiloDetails>(services => services.GetRequiredService<SiloIdentity>())
            .AddSingleton<SiloHealth>().AddSingleton<DatabaseClock>()
            .AddSingleton<IMembershipTable, PostgresMembershipTable>()
            .AddSingleton<PeerProbe>().AddSingleton<Undertaker>().AddSingleton<Admission>().AddSingleton<SiloLiveness>()
            .AddSingleton<IFatalErrorHandler, EvictionHandler>()
            .AddSingleton<ComputePool>().AddSingleton<OperatorCache>().AddSingleton<InputFileCache>().AddSingleton<ScenarioSolver>()
            .AddSingleton<ActiveStudies>().AddSingleton<ResultWriter>().AddSingleton<BlockRunner>().AddSingleton<StudyFeeder>()
            .AddSingleton<ScenarioOffice>().AddSingleton<Solvers>().AddSingleton<UpgradeStore>().AddSingleton<UpgradeCheck>()
            .AddSingleton<HeadStart>()
            .AddSingleton(services => new FieldService(
                services.GetRequiredService<ComputePool>(), services.GetRequiredService<ScenarioSolver>(), settings))
            .AddSingleton<IHostLifetime, SupervisedLifetime>()
            .Configure<HostOptions>(host => host.ShutdownTimeout = settings.DrainTime + TimeSpan.FromSeconds(15));

        // After Orleans, so that they start once the silo has joined and stop before it leaves.
        builder.Services.AddHostedService<SiloGauges>().AddHostedService<SiloWorker>();
    }

    private static void ConfigureOrleans(ISiloBuilder silo, SiloSettings settings)
    {
        var listening = ReserveEndpoint(settings);
        silo.AddGrainService<SolverService>();
        silo.Configure<ClusterOptions>(cluster => (cluster.ClusterId, cluster.ServiceId) = ("morozov", "morozov"));
        silo.Configure<EndpointOptions>(endpoint =>
        {
            endpoint.AdvertisedIPAddress = settings.AdvertisedAddress;
            endpoint.SiloPort = listening.Port;
            endpoint.SiloListeningEndpoint = listening;

            // Clients use HTTP or the database, so the gateway stays shut.
            endpoint.GatewayPort = 0;
        });
        silo.Configure<ClusterMembershipOptions>(membership =>
        {
            // Silos hear of changes from the database. Gossip would wait for frozen peers, and carry each machine's own clock.
            membership.UseLivenessGossip = false;
            membership.SiloGenerationRetirementAge = null;
            membership.MaxJoinAttemptTime = settings.JoinTime;
            membership.DefunctSiloExpiration = TimeSpan.FromHours(1);
        });
        // Few grains are called from afar, and the default's million places take long to set up and to sweep.
        silo.Configure<GrainDirectoryOptions>(directory => directory.CacheSize = 10_000);
        // Grains are placed where they are called, so nothing reads the other silos' load.
        silo.Configure<DeploymentLoadPublisherOptions>(load => load.DeploymentLoadPublisherRefreshTime = TimeSpan.FromMinutes(1));

        var tls = new SiloTls(settings);
        silo.UseTls(tls.Configure).Services.AddSingleton(tls);
    }

    /// <summary>Finds a free port, or shows that the chosen one is, since Orleans must know its address before it listens.</summary>
    private static IPEndPoint ReserveEndpoint(SiloSettings settings)
    {
        var wanted = new IPEndPoint(settings.ListenAddress ?? settings.AdvertisedAddress, settings.Port);
        try
        {
            using var socket = new Socket(wanted.AddressFamily, SocketType.Stream, ProtocolType.Tcp);
            socket.Bind(wanted);
            return (IPEndPoint)socket.LocalEndPoint!;
        }
        catch (SocketException error)
        {
            var remedy = error.SocketErrorCode == SocketError.AddressNotAvailable
                ? "Advertise an address of this machine, or name the interface with --listen-address."
                : "Choose another with --silo-port.";
            throw new InputException($"The silo cannot listen on {wanted}: {error.Message}. {remedy}");
        }
    }

    /// <summary>Leaves the process's signals to whoever started the supervisor.</summary>
    private sealed class SupervisedLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
