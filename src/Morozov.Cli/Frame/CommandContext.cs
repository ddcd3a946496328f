using System.CommandLine;
using Morozov.Cluster.Telemetry;
using Morozov.Numerics;
using Morozov.Reports.Text;
using Morozov.Storage;
using Morozov.Storage.Catalog;
using Morozov.Studies.Catalog;
using Morozov.Web.Client;
using Morozov.Web.Security;
using Npgsql;

namespace Morozov.Cli.Frame;

/// <summary>One run of a command: its arguments, and the database or server, opened on first use and closed at the end.</summary>
internal sealed class CommandContext(ParseResult parsed, CancellationToken cancellation) : IAsyncDisposable
{
    private Database? _database;
    private IStudyCatalog? _catalog;

    /// <summary>Set by Ctrl-C or SIGTERM.</summary>
    public CancellationToken Cancellation => cancellation;

    /// <summary>The server to work through; null to use a database directly. A flag wins over either variable.</summary>
    public string? Server => Get(GlobalOptions.Server) ?? (Get(GlobalOptions.Database) is null ? Variable("MOROZOV_SERVER") : null);

    /// <summary>The shared database; null for the private one.</summary>
    public string? SharedDatabase => Get(GlobalOptions.Database) ?? Variable("MOROZOV_DATABASE");

    /// <summary>The folder of the private database and of the user's own token.</summary>
    public static string Home => DatabaseOptions.ResolveHome(Variable("MOROZOV_HOME"));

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

    public async Task<Database> OpenDatabaseAsync()
    {
        if (Get(GlobalOptions.Server) is not null)
            throw new InputException($"`{parsed.CommandResult.Command.Name}` needs the database itself. Leave out --server.");
        var options = new DatabaseOptions
        {
            ConnectionString = SharedDatabase,
            Home = Variable("MOROZOV_HOME"),
            Notify = Say,
            Configure = TelemetrySetup.TraceDatabase,
        };
        try
        {
            return _database ??= await Database.OpenAsync(options, cancellation);
        }
        catch (DatabaseException error) when (SharedDatabase is not null)
        {
            // The user named a database that cannot be used, and nothing has been done yet.
            throw new InputException(error.Message);
        }
    }

    public async Task<IStudyCatalog> OpenCatalogAsync() => _catalog ??= Server is { } server
        ? await OpenRemoteAsync(RemoteCatalog.ParseAddress(server))
        : new PostgresCatalog(await OpenDatabaseAsync());

    /// <summary>What to say instead, if the fault is the database's and its disk is full.</summary>
    public DatabaseException? ExplainFullDisk(Exception fault) => fault is NpgsqlException ? _database?.ExplainFullDisk(fault) : null;

    public ValueTask DisposeAsync()
    {
        (_catalog as IDisposable)?.Dispose();
        return _database?.DisposeAsync() ?? ValueTask.CompletedTask;
    }

    private async Task<RemoteCatalog> OpenRemoteAsync(Uri server) => Variable(AccessToken.Variable) is { } token
        ? new RemoteCatalog(server, token)
        : await RemoteCatalog.OpenAsOwnerAsync(server, Home, cancellation);
}
