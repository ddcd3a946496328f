using System.Net;
using System.Net.Http.Json;
using System.Text.Json;
using Microsoft.Extensions.Logging;
using Morozov.Cluster;
using Morozov.Storage;
using Morozov.Storage.Catalog;
using Morozov.Studies.Catalog;
using Morozov.Web.Client;
using Morozov.Web.Hosting;
using Morozov.Web.Security;

namespace Morozov.Web.Tests;

/// <summary>The real server and its silo, on a free loopback port and a database of its own.</summary>
public class TestServer : IAsyncLifetime, IDisposable
{
    private readonly CancellationTokenSource _stop = new();
    private Database _database = null!;
    private Task _running = Task.CompletedTask;

    public Uri Address { get; private set; } = null!;

    /// <summary>Shows no token, and keeps no cookie.</summary>
    public HttpClient Http { get; private set; } = null!;

    /// <summary>The catalogue with no HTTP in between, to compare answers with.</summary>
    public IStudyCatalog Direct { get; private set; } = null!;

    public RemoteCatalog Remote { get; private set; } = null!;

    public string? Token { get; init; }

    public SignInLink Link { get; } = new(TimeProvider.System);

    public string BasePath { get; init; } = "";

    internal TestDatabase Storage { get; private set; } = null!;

    public async Task InitializeAsync()
    {
        Storage = await TestDatabase.CreateMigratedAsync();
        _database = await Database.OpenAsync(new DatabaseOptions { ConnectionString = Storage.ConnectionString }, _stop.Token);
        var web = new WebSettings(ListenAddress.ParseAll("http://127.0.0.1:0"), Token is null ? null : new AccessToken(Token))
        {
            BasePath = BasePath,
            Link = Link,
        };
        var silo = new SiloSettings { Workers = 2, LogLevel = LogLevel.Error };
        var ready = new TaskCompletionSource<ListenAddress>(TaskCreationOptions.RunContinuationsAsynchronously);
        _running = MorozovServer.RunAsync(_database, silo, web, addresses => ready.SetResult(addresses[0]), _stop.Token);
        await await Task.WhenAny(ready.Task, _running);

        Address = new Uri($"{await ready.Task}{BasePath}/");
        Http = new HttpClient(new SocketsHttpHandler { UseCookies = false, UseProxy = false }) { BaseAddress = Address };
        Direct = new PostgresCatalog(_database);
        Remote = new RemoteCatalog(Address, Token);
    }

    public async Task DisposeAsync()
    {
        await _stop.CancelAsync();
        await _running;
        await _database.DisposeAsync();
        await Storage.DisposeAsync();
    }

    public void Dispose()
    {
        Http.Dispose();
        Remote.Dispose();
        _stop.Dispose();
        GC.SuppressFinalize(this);
    }

    /// <summary>Submits a study, unless it is stored already, and waits for its end.</summary>
    public async Task<string> RunAsync(string text)
    {
        var name = (await Direct.SubmitAsync(Samples.Parse(text), default)).Study.Name;
        await FinishedAsync(name);
        return name;
    }

    public async Task<StudyStatus> FinishedAsync(string name)
    {
        await Eventually.HoldsAsync(async () => !(await Direct.GetAsync(name, default)).IsActive, () => $"{name} did not finish.");
        return await Direct.GetAsync(name, default);
    }

    public Task<JsonElement> GetAsync(string url) => Http.GetFromJsonAsync<JsonElement>(url);
}

public sealed class GuardedServer : TestServer
{
    public GuardedServer() => Token = "correct-horse-battery-staple";
}

[CollectionDefinition(Name)]
public sealed class SharedServers : ICollectionFixture<TestServer>, ICollectionFixture<GuardedServer>, ICollectionFixture<Browser.Chromium>
{
    public const string Name = "servers";
}

internal static class Answers
{
    public static async Task<JsonElement> JsonAsync(this Task<HttpResponseMessage> sent, HttpStatusCode status = HttpStatusCode.OK)
    {
        using var response = await sent;
        var body = await response.Content.ReadAsStringAsync();
        Assert.True(response.StatusCode == status, $"{response.StatusCode}: {body}");
        var type = status >= HttpStatusCode.BadRequest ? "application/problem+json" : "application/json";
        Assert.Equal(type, response.Content.Headers.ContentType?.MediaType);
        return JsonSerializer.Deserialize<JsonElement>(body);
    }

    /// <summary>Asserts problem details with this status, whose detail has the words.</summary>
    public static async Task<JsonElement> ProblemAsync(this Task<HttpResponseMessage> sent, HttpStatusCode status, string words)
    {
        var problem = await sent.JsonAsync(status);
        Assert.Equal((int)status, problem.GetProperty("status").GetInt32());
        Assert.Contains(words, problem.Text("detail"));
        return problem;
    }

    public static string? Text(this JsonElement json, string property) => json.GetProperty(property).GetString();

    public static double[] Numbers(this JsonElement json, string property) => json.GetProperty(property).Deserialize<double[]>()!;
}
