namespace Morozov.EndToEnd.Tests;

/// <summary>A user's working folder and a database with no study, in which commands run.</summary>
internal sealed class Workspace : IAsyncDisposable
{
    private readonly List<MorozovProcess> _processes = [];
    private TestDatabase? _database;

    /// <summary>A workspace with no shared database, so that commands use the private server under <see cref="Home"/>.</summary>
    public Workspace() => Variables["MOROZOV_HOME"] = Home;

    public string Folder { get; } = Directory.CreateTempSubdirectory("morozov work ").FullName;

    public string Home => Path.Combine(Folder, "my home");

    public TestDatabase Database => _database ?? throw new InvalidOperationException("This workspace uses the private server.");

    /// <summary>That of this workspace's servers, once one has started.</summary>
    public string Token => Variables.GetValueOrDefault("MOROZOV_TOKEN") ?? File.ReadAllText(Path.Combine(Home, "token")).Trim();

    /// <summary>The environment of the commands that start from now on.</summary>
    public Dictionary<string, string> Variables { get; } = [];

    /// <summary>What those commands are run through, such as `unshare`.</summary>
    public string[] Launcher { get; set; } = [];

    /// <param name="database">A migrated one on the shared server, if none is given.</param>
    public static async Task<Workspace> CreateAsync(Task<TestDatabase>? database = null)
    {
        var workspace = new Workspace { _database = await (database ?? TestDatabase.CreateMigratedAsync()) };
        workspace.Variables["MOROZOV_DATABASE"] = workspace.Database.ConnectionString;
        return workspace;
    }

    /// <summary>Writes a file into the folder, and returns its name.</summary>
    public string Write(string name, string text)
    {
        File.WriteAllText(PathTo(name), text);
        return name;
    }

    public string PathTo(string name) => Path.Combine(Folder, name);

    public MorozovProcess Start(params IEnumerable<string> arguments)
    {
        var process = new MorozovProcess(Launcher, Folder, Variables, arguments);
        lock (_processes)
            _processes.Add(process);
        return process;
    }

    public Task<CommandResult> RunAsync(params IEnumerable<string> arguments) => Start(arguments).WaitAsync();

    /// <summary>A client of a server that was started here, which shows its token.</summary>
    public HttpClient CreateClient(string url) => new(new SocketsHttpHandler { UseProxy = false })
    {
        BaseAddress = new Uri(url),
        DefaultRequestHeaders = { Authorization = new("Bearer", Token) },
    };

    public async ValueTask DisposeAsync()
    {
        _processes.ForEach(process => process.Dispose());
        if (_database is not null)
            await _database.DisposeAsync();
        await WaitForPrivateServerToStopAsync();
        Directory.Delete(Folder, recursive: true);
    }

    public Task WaitForPrivateServerToStopAsync() => Eventually.HoldsAsync(
        () =>
            !File.Exists(Path.Combine(Home, "postgres", "data", "postmaster.pid")), () => "The private server outlived its last command.");
}
