namespace Morozov.EndToEnd.Tests;

/// <summary>One `morozov serve` for the tests that are not about starting a silo, which takes longer than a small study does.</summary>
public class RunningServer : IAsyncLifetime
{
    internal Workspace Workspace { get; private set; } = null!;

    internal string Address { get; private set; } = "";

    internal string Url { get; private set; } = "";

    protected int Workers { get; init; } = 2;

    public async Task InitializeAsync()
    {
        Workspace = await Workspace.CreateAsync();
        Workspace.Variables["MOROZOV_TOKEN"] = Guid.NewGuid().ToString();
        var serve = Workspace.Start("serve", "--urls", "http://127.0.0.1:0", "--workers", $"{Workers}");
        Address = (await serve.WaitForErrorAsync(@"Silo (\S+) joined")).Groups[1].Value;
        Url = (await serve.WaitForErrorAsync(@"Listening on (\S+)")).Groups[1].Value;
    }

    public async Task DisposeAsync() => await Workspace.DisposeAsync();

    /// <summary>A folder of its own, on this server's database and with its token.</summary>
    internal Workspace CreateNeighbour() => new()
    {
        Variables =
        {
            ["MOROZOV_DATABASE"] = Workspace.Database.ConnectionString,
            ["MOROZOV_TOKEN"] = Workspace.Variables["MOROZOV_TOKEN"],
        },
    };
}

[CollectionDefinition(nameof(RunningServer))]
public sealed class RunningServerDefinition : ICollectionFixture<RunningServer>;
