namespace Morozov.EndToEnd.Tests.Release;

/// <summary>The released database under today's server, with every study resumed to its end.</summary>
public sealed class ResumedRelease : IAsyncLifetime
{
    internal Workspace Workspace { get; private set; } = null!;

    internal HttpClient Http { get; private set; } = null!;

    /// <summary>The rows of `results` before today's code saw them.</summary>
    internal string[] StoredRows { get; private set; } = [];

    public async Task InitializeAsync()
    {
        Workspace = await Released.RestoreAsync();
        StoredRows = await Released.RowsAsync(Workspace, "results");
        Http = await ServeAsync(Workspace);

        // The half-finished studies are still running, so the silo takes them up unasked.
        foreach (var study in Released.Studies.Where(name => name.EndsWith("-cancelled", StringComparison.Ordinal)))
            (await Http.PostAsync($"api/studies/{study}/resume", null)).EnsureSuccessStatusCode().Dispose();
        await FinishAsync(Workspace);
    }

    public async Task DisposeAsync()
    {
        Http?.Dispose();
        await Workspace.DisposeAsync();
    }

    internal static async Task<HttpClient> ServeAsync(Workspace workspace)
    {
        var serve = workspace.Start("serve", "--urls", "http://127.0.0.1:0", "--workers", "2");
        var address = (await serve.WaitForErrorAsync(@"Listening on (\S+)")).Groups[1].Value;
        return new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new Uri(address) };
    }

    internal static Task FinishAsync(Workspace workspace) =>
        workspace.WaitUntilAsync("SELECT count(*) = 0 FROM studies WHERE state IN ('running', 'waiting')");
}

[CollectionDefinition(nameof(ResumedRelease))]
public sealed class ResumedReleaseDefinition : ICollectionFixture<ResumedRelease>;
