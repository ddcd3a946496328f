namespace Morozov.EndToEnd.Tests;

/// <summary>Small finished studies, which the tests of tables, exports and figures only read.</summary>
public sealed class ReportedStudies : IAsyncLifetime
{
    /// <summary>Has a name that every format must keep as text, and a noise level that leaves nothing to solve.</summary>
    public const string Sweep = "=a <b> & \"c\"";

    public const string Heat = "heat";

    private Workspace? _workspace;

    internal Workspace Workspace => _workspace ?? throw new InvalidOperationException("The studies have not been run.");

    public async Task InitializeAsync()
    {
        _workspace = await Workspace.CreateAsync();
        var sweep = _workspace.Write("sweep.yaml", $$"""
            name: '{{Sweep}}'
            domain: {shape: [disk, exterior], h: 1/10}
            solution: -x + 2*y
            noise: {level: [100000%, 2%, 10%], replicates: 5}
            tau: 1.01
            curve: {points: 16}
            """);
        var heat = _workspace.Write("heat.yaml", """
            problem: heat
            domain: {shape: disk, h: 1/6}
            time: {end: 1, steps: 4}
            solution: x^2 + 2*t
            """);
        Assert.All(await Task.WhenAll(_workspace.RunAsync("run", sweep), _workspace.RunAsync("run", heat)), run => run.Succeeded());
    }

    public async Task DisposeAsync() => await Workspace.DisposeAsync();

    internal Task<CommandResult> RunAsync(params string[] arguments) => Workspace.RunAsync(arguments);

    /// <summary>Runs a command that writes a file, and returns the file's path.</summary>
    internal async Task<string> WriteAsync(string file, params string[] arguments)
    {
        Assert.Empty((await Workspace.RunAsync([.. arguments, "--out", file])).Succeeded().Output);
        return Workspace.PathTo(file);
    }
}

[CollectionDefinition(nameof(ReportedStudies))]
public sealed class ReportedStudiesDefinition : ICollectionFixture<ReportedStudies>;
