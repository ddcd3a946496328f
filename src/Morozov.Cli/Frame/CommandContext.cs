using System.CommandLine;
using Morozov.Cluster.Telemetry;
using Morozov.Numerics;
using Morozov.Reports.Text;
using Morozov.Storage;
using Morozov.Storage.Catalog;
using Morozov.Storage.Server;
using Morozov.Studies.Catalog;
using Morozov.Web.Client;
using Morozov.Web.Security;
using Npgsql;

namespace Morozov.Cli.Frame;

/// <summary>One run of a command: its arguments, and the database or server, opened on first use and closed at the end.</summary>
internal sealed class CommandContext(ParseResult parsed, CancellationToken cancellation) : IAsyncDisposable
{
    private static readonly TimeSpan StartingTime = TimeSpan.FromSeconds(5);

    private readonly CancellationTokenSource _closing = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
    private Task<Database>? _opening;
    private IAsyncDisposable? _kept;
    private IStudyCatalog? _catalog;

    /// <summary>Set by Ctrl-C or SIGTERM.</summary>
    public CancellationToken Cancellation => cancellation;

    /// <summary>The server to work through; null to use a database directly. A flag wins over either variable.</summary>
    public string? Server => Get(GlobalOptions.Server) ?? (Get(GlobalOptions.Database) is null ? Variable("MOROZOV_SERVER") : null);

    /// <summary>The shared database; null for the private one.</summary>
    public string? SharedDatabase => Get(GlobalOptions.Database) ?? Variable("MOROZOV_DATABASE");

    /// <summary>The folder of the private database and of the user's own token.</summary>
    public static string Home => DatabaseOptions.ResolveHome(Variable("MOROZOV_HOME"));

    private Database? Opened => _opening is { IsCompletedSuccessfully: true } ? _opening.Result : null;

    /// <summary>An environment variable, or null if it is unset or blank.</summary>
    public static string? Variable(string name) =>
        Environment.GetEnvironmentVariable(name) is { } value && !string.IsNullOrWhiteSpace(value) ? value : null;

    /// <summary>Writes a line for the user that is not a result, and so goes to standard error.</summary>
    public static void Say(string line)
    {
        StatusLine.Clear();
        Console.Error.WriteLine(Escape.Terminal(line));
    }

    public T? Get<T>(Option<T> option) => parsed.GetValue(option);

    public T Get<T>(Argument<T> argument) => parsed.GetValue(argument)!;

    /// <summary>Starts the private database while the command reads its input. Input that is refused must create none.</summary>
    public void StartPrivateDatabase()
    {
        if (Server is null && SharedDatabase is null && PrivateServer.Exists(Variable("MOROZOV_HOME")))
            _opening ??= Task.Run(ConnectAsync);
    }

    public Task<Database> OpenDatabaseAsync() => Get(GlobalOptions.Server) is null
        ? _opening ??= ConnectAsync()
        : throw new InputException($"`{parsed.CommandResult.Command.Name}` needs the database itself. Leave out --server.");

    /// <summary>Has it disposed at the command's end, before the database.</summary>
    public T Keep<T>(T user) where T : IAsyncDisposable
    {
        _kept = user;
        return user;
    }

    public async Task<IStudyCatalog> OpenCatalogAsync() => _catalog ??= Server is { } server
        ? await OpenRemoteAsync(RemoteCatalog.ParseAddress(server))
        : new PostgresCatalog(await OpenDatabaseAsync());

    /// <summary>What to say instead, if the fault is the database's and its disk is full.</summary>
    public DatabaseException? ExplainFullDisk(Exception fault) => fault is NpgsqlException ? Opened?.ExplainFullDisk(fault) : null;

    public async ValueTask DisposeAsync()
    {
        await (_kept?.DisposeAsync() ?? ValueTask.CompletedTask);
        (_catalog as IDisposable)?.Dispose();

        // A start that is broken off leaves the server to its watchdog, which stops it only after this command has ended.
        _closing.CancelAfter(StartingTime);
        await (_opening ?? Task.CompletedTask).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        _closing.Dispose();

        // The record of the start is written while PostgreSQL stops.
        await Task.WhenAll(Task.Run(StartupProfile.EndRecording), Opened?.DisposeAsync().AsTask() ?? Task.CompletedTask);
    }

    private async Task<Database> ConnectAsync()
    {
        var options = new DatabaseOptions
        {
            ConnectionString = SharedDatabase,
            Home = Variable("MOROZOV_HOME"),
            Notify = Say,
            Configure = TelemetrySetup.TraceDatabase,
        };
        try
        {
            return await Database.OpenAsync(options, _closing.Token);
        }
        catch (DatabaseException error) when (SharedDatabase is not null)
        {
            // The user named a database that cannot be used, and nothing has been done yet.
            throw new InputException(error.Message);
        }
    }

    private async Task<RemoteCatalog> OpenRemoteAsync(Uri server) => Variable(AccessToken.Variable) is { } token
        ? new RemoteCatalog(server, token)
        : await RemoteCatalog.OpenAsOwnerAsync(server, Home, cancellation);
}
