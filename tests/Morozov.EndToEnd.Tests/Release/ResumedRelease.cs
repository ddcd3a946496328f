using Morozov.Studies;

namespace Morozov.EndToEnd.Tests.Release;

/// <summary>A released database under today's server, with every study resumed as far as it goes.</summary>
internal sealed class ResumedRelease(Released released) : IAsyncDisposable
{
    public Released Released => released;

    public Workspace Workspace { get; private set; } = null!;

    public HttpClient Http { get; private set; } = null!;

    /// <summary>The rows of each view before today's code saw them.</summary>
    public Dictionary<string, string[]> StoredRows { get; private set; } = [];

    /// <summary>The same once it had migrated the database, and before any silo ran.</summary>
    public Dictionary<string, string[]> OpenedRows { get; private set; } = [];

    /// <summary>What `list` printed then.</summary>
    public CommandResult Listed { get; private set; } = null!;

    /// <param name="change">SQL to run on the database before today's code sees it.</param>
    public async Task StartAsync(string change = "")
    {
        Workspace = await released.RestoreAsync(change);
        StoredRows = await released.RowsAsync(Workspace);
        Listed = await Workspace.RunAsync("list", "--format", "json");
        OpenedRows = await released.RowsAsync(Workspace);

        var serve = Workspace.Start("serve", "--urls", "http://127.0.0.1:0", "--workers", "2");
        var address = (await serve.WaitForErrorAsync(@"Listening on (\S+)")).Groups[1].Value;
        Http = Workspace.CreateClient(address);

        // The half-finished studies are still running, so the silo takes them up unasked.
        foreach (var study in released.Studies.Where(name => name.EndsWith("-cancelled", StringComparison.Ordinal)))
            (await Http.PostAsync($"api/studies/{study}/resume", null)).EnsureSuccessStatusCode().Dispose();
        await FinishAsync();
    }

    /// <summary>Submits a study's file to today's server as NAME-again.</summary>
    public async Task SubmitAgainAsync(string name)
    {
        var study = StudyLoader.Load(released.StudyFile(name));

        // The changelog's step for a study that is to keep its method.
        var source = $"{study.Source}\nformulation: mixed\n";
        using var form = new MultipartFormDataContent { { new StringContent(source), "study", $"{name}-again.yaml" } };
        foreach (var file in study.Files)
            form.Add(new ByteArrayContent(file.Content), "file", file.Name);
        using var answer = await Http.PostAsync("api/studies", form);
        Assert.True(answer.IsSuccessStatusCode, await answer.Content.ReadAsStringAsync());
    }

    public Task FinishAsync() => Workspace.WaitUntilAsync("SELECT count(*) = 0 FROM studies WHERE state IN ('running', 'waiting')");

    public async ValueTask DisposeAsync()
    {
        Http?.Dispose();
        if (Workspace is not null)
            await Workspace.DisposeAsync();
    }
}

public sealed class ResumedReleases : IAsyncLifetime
{
    private readonly Dictionary<string, ResumedRelease> _byVersion =
        Released.All.ToDictionary(one => one.Version, one => new ResumedRelease(one));

    public static TheoryData<string> Versions => [.. Released.All.Select(release => release.Version)];

    internal ResumedRelease this[string version] => _byVersion[version];

    public Task InitializeAsync() => Task.WhenAll(_byVersion.Values.Select(release => release.StartAsync()));

    public Task DisposeAsync() => Task.WhenAll(_byVersion.Values.Select(release => release.DisposeAsync().AsTask()));
}

[CollectionDefinition(nameof(ResumedReleases))]
public sealed class ResumedReleasesDefinition : ICollectionFixture<ResumedReleases>;
