using System.Diagnostics;
using System.Globalization;
using Morozov.Storage;
using Morozov.Storage.Catalog;
using Morozov.Studies;
using Morozov.Studies.Catalog;

namespace Morozov.Benchmarks;

/// <summary>A scratch folder with a private database of its own, durable like any other, in which one benchmark runs.</summary>
internal sealed class Bench : IAsyncDisposable
{
    public const string TinyMesh = "shape: disk, h: 1/6";

    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(10);

    private readonly List<Process> _started = [];
    private Database? _database;

    public string Folder { get; } = Directory.CreateTempSubdirectory("morozov-bench-").FullName;

    public static string PeerFile(string name) => Path.Combine(AppContext.BaseDirectory, "peers", name);

    /// <summary>The peers' five-disk mesh of size 1/<paramref name="divisions"/>.</summary>
    public static string Mesh(int divisions) => PeerFile($"five-disks-{divisions}.msh");

    /// <summary>The work of the peers: the cubic, 5% of uniform noise, and curves of 64 points.</summary>
    public static string StudyText(string name, string domain, int replicates, string seed = "1") => $$"""
        name: {{name}}
        domain: {{{domain}}}
        solution: cubic
        noise: {level: 5%, seed: {{seed}}, replicates: {{replicates}}}
        curve: {from: 1e-8, to: 1e2, points: 64}
        """;

    public static string PeerDomain(string mesh) => $"mesh: '{mesh}', observed: 1";

    /// <summary>Writes a study file, and returns its path.</summary>
    public string Write(string text)
    {
        var path = Path.Combine(Folder, $"{Guid.NewGuid():N}.yaml");
        File.WriteAllText(path, text);
        return path;
    }

    /// <summary>One column of a file of numbers between commas, after some lines of heading.</summary>
    public double[] Column(string file, int index, int heading = 0) =>
    [
        .. File.ReadLines(Path.Combine(Folder, file)).Skip(heading)
            .Select(line => double.Parse(line.Split(',')[index], CultureInfo.InvariantCulture)),
    ];

    public Task<Cost> MeasureAsync(params string[] command) => Child.MeasureAsync(Folder, command);

    public Task<Cost> MorozovAsync(params string[] arguments) => MeasureAsync(Child.Dotnet("morozov.dll", arguments));

    /// <summary>Creates the database, so that its first start is not in a figure.</summary>
    public Task WarmAsync() => MorozovAsync("list");

    /// <summary>Starts the product and leaves it running, once it has printed a line that holds <paramref name="cue"/>.</summary>
    public Task<(Process Process, string Line)> StartAsync(string cue, params string[] arguments) => StartAsync([], cue, arguments);

    /// <summary>The same, through a command that runs another.</summary>
    public async Task<(Process Process, string Line)> StartAsync(string[] launcher, string cue, params string[] arguments)
    {
        var process = Child.Start(Folder, [.. launcher, .. Child.Dotnet("morozov.dll", arguments)]);
        _started.Add(process);
        while (await process.StandardError.ReadLineAsync() is { } line)
        {
            if (!line.Contains(cue, StringComparison.Ordinal))
                continue;
            _ = Child.TailAsync(process.StandardError);
            return (process, line);
        }

        throw new BenchmarkException($"morozov {arguments[0]} ended before it printed '{cue}'.");
    }

    /// <summary>Starts a silo with one worker.</summary>
    public async Task<Process> JoinAsync(params string[] launcher) =>
        (await StartAsync(launcher, "joined the cluster", "serve", "--urls", "http://127.0.0.1:0", "--workers", "1")).Process;

    /// <summary>Opens the database in this process, which keeps it running from then on.</summary>
    public async Task<Database> DatabaseAsync() =>
        _database ??= await Database.OpenAsync(new DatabaseOptions { Home = Folder }, CancellationToken.None);

    public async Task<IStudyCatalog> CatalogAsync() => new PostgresCatalog(await DatabaseAsync());

    public async Task<StudyStatus> SubmitAsync(string text) =>
        (await (await CatalogAsync()).SubmitAsync(StudyLoader.Parse(text, "study.yaml", []), CancellationToken.None)).Study;

    /// <summary>From submission to the last commit, by the database's clock: looking often would take a core from the silos.</summary>
    public async Task<double> TimeStudyAsync(string text)
    {
        using var limit = new CancellationTokenSource(Patience);
        var study = await SubmitAsync(text);
        while (study.IsActive && !limit.IsCancellationRequested)
        {
            await Task.Delay(TimeSpan.FromSeconds(1));
            study = await (await CatalogAsync()).GetAsync(study.Name, CancellationToken.None);
        }

        return study is { State: StudyState.Completed, FinishedAt: { } finished } && !study.Counts.ContainsKey("failed")
            ? (finished - study.SubmittedAt).TotalSeconds
            : throw new BenchmarkException($"{study.Name} did not complete.");
    }

    /// <summary>The seconds until a query gives true.</summary>
    public async Task<double> SecondsUntilAsync(string condition)
    {
        var clock = Stopwatch.StartNew();
        await using var command = (await DatabaseAsync()).DataSource.CreateCommand(condition);
        while (await command.ExecuteScalarAsync() is not true)
        {
            if (clock.Elapsed > Patience)
                throw new BenchmarkException($"Still not so after ten minutes: {condition}");
            await Task.Delay(50);
        }

        return clock.Elapsed.TotalSeconds;
    }

    public Task<double> SecondsUntilNewWorkAsync() =>
        SecondsUntilAsync($"SELECT max(computed_at) > '{DateTime.UtcNow.AddSeconds(0.3):O}' FROM morozov_data.realisations");

    public async Task<double> NumberAsync(string query)
    {
        await using var command = (await DatabaseAsync()).DataSource.CreateCommand(query);
        return (double)(await command.ExecuteScalarAsync())!;
    }

    public async Task RequireAsync(string condition)
    {
        if (await NumberAsync($"SELECT ({condition})::integer::float8") != 1)
            throw new BenchmarkException($"This does not hold: {condition}");
    }

    /// <summary>The processor time of all of PostgreSQL's processes so far, whether they have ended or not: see proc(5).</summary>
    public async Task<double> DatabaseSecondsAsync()
    {
        static string[] Stat(object process) => File.ReadAllText($"/proc/{process}/stat").Split(") ")[1].Split(' ');
        static double Seconds(string process) =>
            Stat(process)[11..15].Sum(ticks => double.Parse(ticks, CultureInfo.InvariantCulture)) / 100;

        var postmaster = Stat(await NumberAsync("SELECT pg_backend_pid()::float8"))[1];
        var children = await File.ReadAllTextAsync($"/proc/{postmaster}/task/{postmaster}/children");
        return children.Split(' ', StringSplitOptions.RemoveEmptyEntries).Append(postmaster).Sum(Seconds);
    }

    public async ValueTask DisposeAsync()
    {
        foreach (var process in _started)
        {
            process.Kill();
            await process.WaitForExitAsync();
            process.Dispose();
        }

        // The last command to leave stops the server, so this process becomes that one.
        await (await DatabaseAsync()).DisposeAsync();
        Directory.Delete(Folder, recursive: true);
    }
}
