using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using System.Runtime.Versioning;
using Morozov.Storage.Server;
using Npgsql;

namespace Morozov.Storage.Tests.Server;

/// <summary>The tests share one home, since creating a database is slow; each leaves its server stopped.</summary>
[UnsupportedOSPlatform("windows")]
public class PrivateServerTests(PrivateServerTests.AwkwardHome home) : IClassFixture<PrivateServerTests.AwkwardHome>
{
    private const UnixFileMode OwnerOnly = UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute;

    private ServerFolder Folder => new(home.Path);

    [Fact]
    public async Task Commands_share_one_server_which_stops_when_the_last_has_gone()
    {
        var servers = await Task.WhenAll(Enumerable.Range(0, 3).Select(_ => Task.Run(JoinAsync)));
        var running = PostmasterFile.Read(Folder)!;
        Assert.Single(servers.DistinctBy(server => server.ConnectionString));

        await servers[0].DisposeAsync();
        await servers[1].DisposeAsync();
        Assert.Equal(1, await ValueAsync<int>(servers[2], "SELECT 1"));
        await servers[2].DisposeAsync();

        Assert.False(running.IsListening());
        Assert.Null(PostmasterFile.Read(Folder));
    }

    [Fact]
    public async Task The_server_is_private_and_durable()
    {
        await using var server = await JoinAsync();

        Assert.Equal("127.0.0.1  on on on", await ValueAsync<string>(server, """
            SELECT string_agg(current_setting(name), ' ')
            FROM unnest('{listen_addresses, unix_socket_directories, fsync, synchronous_commit, full_page_writes}'::text[]) name
            """));
        Assert.Equal(
            "scram-sha-256", await ValueAsync<string>(server, "SELECT string_agg(DISTINCT auth_method, ' ') FROM pg_hba_file_rules"));
        Assert.Equal(UnixFileMode.UserRead | UnixFileMode.UserWrite, File.GetUnixFileMode(Folder.PathTo(ServerFolder.PasswordName)));
        Assert.Equal((OwnerOnly, OwnerOnly), (File.GetUnixFileMode(home.Parent.FullName), File.GetUnixFileMode(home.Path)));
        Assert.Empty(Directory.GetDirectories(Folder.Root, "draft-*"));
    }

    [Fact]
    public async Task A_server_that_is_killed_comes_back_on_its_port_with_what_was_committed()
    {
        await using var server = await JoinAsync();
        await ValueAsync<int>(server, "CREATE TABLE committed AS SELECT 42");
        var killed = PostmasterFile.Read(Folder)!;

        using (var postmaster = Process.GetProcessById(killed.ProcessId))
            postmaster.Kill();
        await Eventually.HoldsAsync(
            () => PostmasterFile.Read(Folder) is { SaysReady: true } file && file.ProcessId != killed.ProcessId, () => "It stayed down.");

        Assert.Equal(42, await ValueAsync<int>(server, "TABLE committed"));
    }

    [Fact]
    public async Task After_a_reboot_the_old_process_id_and_port_may_belong_to_others()
    {
        await using var other = await TestDatabase.CreateAsync();
        await using var connection = new NpgsqlConnection($"{other.ConnectionString};Pooling=false");
        await connection.OpenAsync();
        await (await JoinAsync()).DisposeAsync();
        var port = Folder.Address!.Value.Port;
        using var squatter = new TcpListener(IPAddress.Loopback, port);
        squatter.Start();
        await File.WriteAllTextAsync(
            PostmasterFile.PathIn(Folder), $"{connection.ProcessID}\n{Folder.Data}\n1\n{port}\n\n127.0.0.1\n\nready\n");

        await using var server = await JoinAsync();

        Assert.NotEqual(port, await ValueAsync<int>(server, "SELECT inet_server_port()"));
        Assert.Equal(1, await connection.Statement("SELECT 1").ValueAsync<int>(default));
    }

    [Fact]
    public async Task Data_that_was_restored_with_other_permissions_is_mended()
    {
        await (await JoinAsync()).DisposeAsync();
        File.SetUnixFileMode(Folder.Data, OwnerOnly | UnixFileMode.OtherRead);
        if (ServerFolder.IsRoot)
        {
            foreach (var path in Directory.GetFileSystemEntries(Folder.Data).Append(Folder.Data))
                Posix.ChangeOwner(path, "root");
        }

        await using var server = await JoinAsync();

        Assert.Equal(1, await ValueAsync<int>(server, "SELECT 1"));
    }

    [Fact]
    public async Task Data_of_a_version_that_is_not_installed_is_left_alone()
    {
        var old = home.Parent.CreateSubdirectory("old");
        await File.WriteAllTextAsync(Path.Combine(old.CreateSubdirectory("postgres/data").FullName, "PG_VERSION"), "7\n");

        var error = await Assert.ThrowsAsync<DatabaseException>(() => PrivateServer.JoinAsync(old.FullName, null, default));

        Assert.Contains("needs PostgreSQL 7, which wrote its data", error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_home_in_use_on_another_machine_is_refused()
    {
        var folder = new ServerFolder(home.Parent.CreateSubdirectory("networked").FullName);
        await File.WriteAllTextAsync(folder.PathTo("address"), "node-17 5555");
        await File.WriteAllTextAsync(folder.UsersLock, "");
        using var theirs = FileLock.Shared(folder.UsersLock);

        var error = await Assert.ThrowsAsync<DatabaseException>(() => PrivateServer.JoinAsync(folder.Home, null, default));

        Assert.Matches("(?s)'node-17'.*MOROZOV_DATABASE", error.Message);
    }

    [Fact]
    public async Task A_home_that_is_a_file_is_named()
    {
        var file = Path.Combine(home.Parent.FullName, "file");
        await File.WriteAllTextAsync(file, "");

        Assert.Contains(file, (await Assert.ThrowsAsync<DatabaseException>(() => PrivateServer.JoinAsync(file, null, default))).Message);
    }

    private Task<PrivateServer> JoinAsync() =>
        PrivateServer.JoinAsync(Path.GetRelativePath(Environment.CurrentDirectory, home.Path), null, default);

    private static async Task<T?> ValueAsync<T>(PrivateServer server, string sql)
    {
        await using var connection = new NpgsqlConnection($"{server.ConnectionString};Pooling=false");
        await connection.OpenAsync();
        return await connection.Statement(sql).ValueAsync<T>(default);
    }

    /// <summary>Long, full of characters that shells act on, below a mode-700 folder, and with the remains of a killed initdb.</summary>
    public sealed class AwkwardHome : IDisposable
    {
        public AwkwardHome()
        {
            Path = System.IO.Path.Combine(Parent.FullName, "my \"données\" it's $HOME `id` *", new string('x', 200));
            Directory.CreateDirectory(new ServerFolder(Path).PathTo("draft-0/base"));
        }

        public DirectoryInfo Parent { get; } = Directory.CreateTempSubdirectory("morozov-home-");

        public string Path { get; }

        public void Dispose() => Parent.Delete(recursive: true);
    }
}
