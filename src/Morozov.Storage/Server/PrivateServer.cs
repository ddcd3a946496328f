using System.ComponentModel;

namespace Morozov.Storage.Server;

/// <summary>One command's share in the PostgreSQL under MOROZOV_HOME. The first to join starts it; the last to leave stops it.</summary>
public sealed class PrivateServer : IAsyncDisposable
{
    // Longer than another command may take to start the server.
    private static readonly TimeSpan ControlPatience = TimeSpan.FromMinutes(6);
    private static readonly TimeSpan LeavingPatience = TimeSpan.FromSeconds(30);

    private readonly ServerFolder _folder;
    private readonly Lifeline _lifeline;
    private readonly ServerProcess _process;
    private readonly Action<string>? _notify;
    private readonly CancellationTokenSource _leaving = new();
    private IDisposable? _share;
    private Task _supervision = Task.CompletedTask;

    private PrivateServer(ServerFolder folder, Action<string>? notify)
    {
        _folder = folder;
        _notify = notify;
        _lifeline = new Lifeline(folder);
        Disk = new DiskSpace(folder);
        _process = new ServerProcess(folder, _lifeline, Disk, notify);
    }

    /// <summary>The superuser's, with the password: never show it.</summary>
    public string ConnectionString { get; private set; } = "";

    internal DiskSpace Disk { get; }

    /// <summary>Whether a command has created the database in this folder.</summary>
    public static bool Exists(string? home) => ServerFolder.HasData(DatabaseOptions.ResolveHome(home));

    /// <param name="home">Null for <see cref="DatabaseOptions.DefaultHome"/>.</param>
    public static async Task<PrivateServer> JoinAsync(string? home, Action<string>? notify, CancellationToken cancellation)
    {
        if (OperatingSystem.IsWindows())
            throw new DatabaseException("The private database needs Linux, macOS or WSL. Install PostgreSQL and set MOROZOV_DATABASE.");

        home = DatabaseOptions.ResolveHome(home);
        try
        {
            var server = new PrivateServer(new ServerFolder(home), notify);
            await server.JoinAsync(cancellation);
            return server;
        }
        catch (Exception fault) when (IsSystemFault(fault))
        {
            // Ctrl-C also reaches initdb, whose failure is then no news.
            cancellation.ThrowIfCancellationRequested();
            throw new DatabaseException(
                $"Cannot start the private database in {home}: {fault.Message}\n"
                + "Set MOROZOV_HOME to use another folder, or MOROZOV_DATABASE to use another PostgreSQL.",
                fault);
        }
    }

    /// <summary>Stops the server, which breaks every connection, and starts it on the same port after the downtime.</summary>
    public async Task RestartAsync(TimeSpan downtime, CancellationToken cancellation)
    {
        using var control = await TakeControlAsync(cancellation);
        await _process.StopAsync(cancellation);
        await Task.Delay(downtime, cancellation);
        await _process.EnsureRunningAsync(keepPort: true, cancellation);
    }

    public async ValueTask DisposeAsync()
    {
        if (_leaving.IsCancellationRequested)
            return;
        await _leaving.CancelAsync();
        await _supervision.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        try
        {
            using var control = await FileLock.ExclusiveAsync(_folder.ControlLock, LeavingPatience, null, CancellationToken.None);
            Release();
            if (HasUsers())
                return;
            await _process.StopAsync(CancellationToken.None);
            _lifeline.Remove();
        }
        catch (Exception fault) when (IsSystemFault(fault))
        {
            // The command's work is done, and the watchdog stops the server once it is released.
            _notify?.Invoke($"Could not wait for the private database to stop: {fault.Message}");
        }
        finally
        {
            Release();
            _leaving.Dispose();
        }
    }

    private static bool IsSystemFault(Exception fault) => fault is IOException or UnauthorizedAccessException or Win32Exception;

    private async Task JoinAsync(CancellationToken cancellation)
    {
        using var control = await TakeControlAsync(cancellation);
        try
        {
            // Held before looking for other users: if there are any after this, the watchdog cannot have seen the last one go.
            _lifeline.Hold();
            var shared = HasUsers();
            if (shared && _folder.Address is { Host: var host } && host != Environment.MachineName && !IsReachable())
                throw new IOException($"it is in use on the machine '{host}', and only one machine at a time can use it.");
            if (!shared)
            {
                // A server without users is being stopped by its watchdog, or has lost it. Either way it cannot be kept.
                _lifeline.Dispose();
                await _process.StopAsync(cancellation);
            }

            _share = FileLock.Shared(_folder.UsersLock);
            var port = await _process.EnsureRunningAsync(keepPort: shared, cancellation);
            ConnectionString = $"Host=127.0.0.1;Port={port};Database=postgres;Username={DataDirectory.Superuser};"
                + $"Password={_folder.Password};SSL Mode=Disable;GSS Encryption Mode=Disable";
        }
        catch
        {
            Release();
            throw;
        }

        _supervision = SuperviseAsync(_leaving.Token);
    }

    /// <summary>Starts the server again if it dies, so that a long run only has to retry.</summary>
    private async Task SuperviseAsync(CancellationToken cancellation)
    {
        var complained = false;
        using var timer = new PeriodicTimer(TimeSpan.FromSeconds(1));
        while (await timer.WaitForNextTickAsync(cancellation))
        {
            try
            {
                if (_lifeline.IsServerAlive || _folder.DataVersion is null)
                    continue;
                Disk.CheckFull(isNamed: false);
                using var control = await TakeControlAsync(cancellation);
                await _process.EnsureRunningAsync(keepPort: true, cancellation);
                complained = false;
            }
            catch (Exception fault) when (IsSystemFault(fault))
            {
                if (!complained)
                    _notify?.Invoke($"The private database stopped, and starting it again failed: {fault.Message}");
                complained = true;
            }
        }
    }

    private Task<IDisposable> TakeControlAsync(CancellationToken cancellation) =>
        FileLock.ExclusiveAsync(_folder.ControlLock, ControlPatience, _notify, cancellation);

    // A laptop's name can change while its server runs.
    private bool IsReachable() => _lifeline.IsServerAlive && PostmasterFile.Read(_folder)?.IsListening() == true;

    private bool HasUsers()
    {
        using var alone = FileLock.TryExclusive(_folder.UsersLock);
        return alone is null;
    }

    private void Release()
    {
        _share?.Dispose();
        _lifeline.Dispose();
    }
}
