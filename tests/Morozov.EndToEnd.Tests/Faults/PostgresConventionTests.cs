using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using Npgsql;

namespace Morozov.EndToEnd.Tests.Faults;

public class PostgresConventionTests
{
    [Fact]
    public async Task The_variables_of_psql_complete_the_address_and_can_demand_TLS()
    {
        await using var workspace = await Workspace.CreateAsync(TestDatabase.CreateAsync());
        var server = new NpgsqlConnectionStringBuilder(workspace.Database.ConnectionString);
        workspace.Variables["MOROZOV_DATABASE"] = "postgres://";
        (workspace.Variables["PGHOST"], workspace.Variables["PGPORT"]) = (server.Host!, $"{server.Port}");
        (workspace.Variables["PGUSER"], workspace.Variables["PGPASSWORD"]) = (server.Username!, server.Password!);
        workspace.Variables["PGDATABASE"] = server.Database!;

        (await workspace.RunAsync("list")).Succeeded();
        Assert.Equal(0, await workspace.SqlAsync<long>("SELECT count(*) FROM studies"));

        workspace.Variables["PGSSLMODE"] = "require";
        (await workspace.RunAsync("list")).Refused("offers no TLS", "PGSSLMODE");
    }

    [SkippableFact]
    public async Task Behind_PgBouncer_a_silo_needs_session_mode_and_query_says_how_to_admit_its_reader()
    {
        var program = ExternalTool.Require("pgbouncer");
        await using var workspace = await Workspace.CreateAsync(TestDatabase.CreateAsync());
        var server = new NpgsqlConnectionStringBuilder(workspace.Database.ConnectionString);
        var (folder, port) = (Directory.CreateDirectory(Path.Combine(Path.GetTempPath(), $"morozov-{Guid.NewGuid():N}")), FreePort());
        var (users, settings) = (Path.Combine(folder.FullName, "users.txt"), Path.Combine(folder.FullName, "pgbouncer.ini"));
        File.WriteAllText(users, $"\"{server.Username}\" \"{server.Password}\"\n");
        File.WriteAllText(settings, $"""
            [databases]
            by_session = host=127.0.0.1 port={server.Port} dbname={server.Database} pool_mode=session
            by_transaction = host=127.0.0.1 port={server.Port} dbname={server.Database} pool_mode=transaction
            [pgbouncer]
            listen_addr = 127.0.0.1
            listen_port = {port}
            unix_socket_dir =
            auth_type = scram-sha-256
            auth_file = {users}
            """);
        string[] asUser = Environment.IsPrivilegedProcess ? ["-u", "nobody"] : [];
        using var bouncer = Process.Start(program, [.. asUser, "-q", settings]);
        string Address(string name) => $"--database=postgres://{server.Username}:{server.Password}@127.0.0.1:{port}/{name}";
        var study = workspace.Write("s.yaml", "domain: {shape: disk, h: 1/8}");
        try
        {
            await Eventually.HoldsAsync(
                async () => (await workspace.RunAsync("list", Address("by_transaction"))).ExitCode == 0, () => "No pooler.");
            (await workspace.RunAsync("run", study, Address("by_transaction"))).Refused("transaction mode", "pool_mode=session");
            Assert.Equal(0, await workspace.SqlAsync<long>("SELECT count(*) FROM studies"));
            (await workspace.RunAsync("run", study, Address("by_session"))).Succeeded();

            string[] query = ["query", "SELECT name FROM studies", Address("by_session")];
            Assert.Contains("auth_file, with the password from SELECT", (await workspace.RunAsync(query)).Error);
            File.AppendAllText(
                users, await workspace.SqlAsync<string>("""SELECT format('"%s" "%s"', name, password) FROM morozov_data.reader_login"""));
            Testing.Soak.SoakSilo.Signal("HUP", bouncer.Id);
            (await workspace.RunAsync(query)).Succeeded();
        }
        finally
        {
            bouncer.Kill();
            folder.Delete(recursive: true);
        }
    }

    private static int FreePort()
    {
        using var socket = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
        socket.Bind(new IPEndPoint(IPAddress.Loopback, 0));
        return ((IPEndPoint)socket.LocalEndPoint!).Port;
    }
}
