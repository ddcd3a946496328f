using System.Globalization;
using System.Net;
using System.Net.Http.Headers;
using System.Net.Http.Json;
using Morozov.Numerics;
using Morozov.Storage.Catalog;
using Morozov.Studies;
using Morozov.Studies.Catalog;
using Morozov.Web.Security;
using Morozov.Web.Wire;

namespace Morozov.Web.Client;

/// <summary>
/// The catalogue of a running <c>morozov serve</c>. The server's errors come back as the exceptions that it met;
/// trouble on the way is a <see cref="ServerException"/>.
/// </summary>
public sealed class RemoteCatalog : IStudyCatalog, IDisposable
{
    private readonly ServerConnection _connection;

    public RemoteCatalog(Uri server, string? token) : this(new ServerConnection(server, token, connect: null))
    {
    }

    private RemoteCatalog(ServerConnection connection) => _connection = connection;

    /// <summary>Shows the token kept in <paramref name="home"/> to a server that runs from there, and no token to any other.</summary>
    public static async Task<RemoteCatalog> OpenAsOwnerAsync(Uri server, string home, CancellationToken cancellation)
    {
        var servers = new OwnServers(home);
        if (await servers.FindAsync(server, cancellation) is not { } endpoint)
            return new RemoteCatalog(server, null);
        var token = await new OwnToken(home).ReadAsync(cancellation);
        return new RemoteCatalog(new ServerConnection(server, token, connecting => servers.ConnectAsync(endpoint, connecting)));
    }

    /// <summary>Reads an address as users type it, where a bare host and port mean http.</summary>
    public static Uri ParseAddress(string text) =>
        Uri.TryCreate(text.Contains("://", StringComparison.Ordinal) ? text : $"http://{text.Trim()}", UriKind.Absolute, out var address)
            ? address
            : throw new InputException("The server's address is not a URL such as http://localhost:5080.");

    /// <summary>Sends the study's text, files and name; the server checks and expands it for itself.</summary>
    public async Task<Submission> SubmitAsync(Study study, CancellationToken cancellation)
    {
        using var form = new MultipartFormDataContent { { new StringContent(study.Source), "study" } };
        foreach (var file in study.Files)
        {
            var part = new ByteArrayContent(file.Content);
            part.Headers.ContentDisposition = new ContentDispositionHeaderValue("form-data") { Name = "file", FileNameStar = file.Name };
            form.Add(part);
        }

        var url = StudyAddress.WithQuery("api/studies", ("name", study.Name), ("if_taken", study.MayDisplace ? null : "refuse"));
        var submitted = await _connection.ReadAsync<Submitted>(HttpMethod.Post, url, form, cancellation);
        return new Submission(submitted.Study, submitted.EarlierName);
    }

    public Task<IReadOnlyList<StudyStatus>> ListAsync(CancellationToken cancellation) =>
        ReadAsync<IReadOnlyList<StudyStatus>>("api/studies", cancellation);

    public Task<StudyStatus> GetAsync(string name, CancellationToken cancellation) =>
        ReadAsync<StudyStatus>(StudyAddress.Of(name), cancellation);

    public async Task<string> GetSourceAsync(string name, CancellationToken cancellation) =>
        (await ReadAsync<StudyDetails>(StudyAddress.Of(name, "/details"), cancellation)).Source;

    public Task<StudyStatus> CancelAsync(string name, CancellationToken cancellation) =>
        _connection.ReadAsync<StudyStatus>(HttpMethod.Post, StudyAddress.Of(name, "/cancel"), null, cancellation);

    public Task<StudyStatus> ResumeAsync(string name, CancellationToken cancellation) =>
        _connection.ReadAsync<StudyStatus>(HttpMethod.Post, StudyAddress.Of(name, "/resume"), null, cancellation);

    public async Task DeleteAsync(string name, CancellationToken cancellation)
    {
        using var response = await _connection.SendAsync(HttpMethod.Delete, StudyAddress.Of(name), null, cancellation);
        if (response.StatusCode != HttpStatusCode.NoContent)
            throw _connection.NotMorozov(response);
    }

    public Task<StudyContents> GetContentsAsync(string name, CancellationToken cancellation) =>
        ReadAsync<StudyContents>(StudyAddress.Of(name, "/contents"), cancellation);

    public Task<Aggregation> AggregateAsync(string name, AggregationRequest request, CancellationToken cancellation)
    {
        (string, string?)[] parameters =
        [
            List("by", request.By),
            List("columns", request.Columns),
            ("sort", request.Sort),
            ("descending", request.Descending ? "true" : null),
            ("matching", request.OnlyMatching ? "true" : null),
            Number("offset", request.Offset),
            Number("limit", request.Limit),
            .. Filters(request.Where),
        ];
        return ReadAsync<Aggregation>(StudyAddress.Of(name, "/statistics", parameters), cancellation);
    }

    public Task<Ranking> RankAsync(string name, RankingRequest request, CancellationToken cancellation) =>
        ReadAsync<Ranking>(StudyAddress.Of(name, "/best", [("column", request.Column), .. Filters(request.Where)]), cancellation);

    public Task<SearchHistory> GetSearchAsync(string name, CancellationToken cancellation) =>
        ReadAsync<SearchHistory>(StudyAddress.Of(name, "/search"), cancellation);

    public Task<Histogram> HistogramAsync(string name, string scenario, HistogramRequest request, CancellationToken cancellation)
    {
        (string, string?)[] parameters =
            [("column", request.Column), Number("bins", request.Bins), ("log", request.Logarithmic ? "true" : null)];
        return ReadAsync<Histogram>(StudyAddress.Of(name, $"{ScenarioPath(scenario)}/histogram", parameters), cancellation);
    }

    public Task<RowSet> ReadResultsAsync(string name, ResultsRequest request, CancellationToken cancellation)
    {
        (string, string?)[] parameters =
        [
            ("format", RowStream.Format),
            List("columns", request.Columns),
            Number("offset", request.Offset),
            Number("limit", request.Limit),
            .. Filters(request.Where),
        ];
        return ReadRowsAsync(HttpMethod.Get, StudyAddress.Of(name, "/export", parameters), null, cancellation);
    }

    public Task<RowSet> ReadProbesAsync(string name, ProbesRequest request, CancellationToken cancellation)
    {
        (string, string?)[] parameters =
        [
            ("format", RowStream.Format),
            Number("limit", request.Limit),
            ("against", request.Against),
            .. (request.Probes ?? []).Select(probe => ("probe", (string?)probe)),
            .. Filters(request.Where),
        ];
        return ReadRowsAsync(HttpMethod.Get, StudyAddress.Of(name, "/probes", parameters), null, cancellation);
    }

    public Task<IReadOnlyList<ProbeBudget>> ReadBudgetAsync(string name, BudgetRequest request, CancellationToken cancellation) =>
        ReadAsync<IReadOnlyList<ProbeBudget>>(
            StudyAddress.Of(name, "/budget", [Number("limit", request.Limit), .. Filters(request.Where)]), cancellation);

    public async Task<RowSet> QueryAsync(string sql, CancellationToken cancellation)
    {
        using var content = JsonContent.Create(new QueryRequest(sql), options: WireJson.Options);
        return await ReadRowsAsync(HttpMethod.Post, $"api/query?format={RowStream.Format}", content, cancellation);
    }

    public Task<IReadOnlyList<ScenarioEntry>> ListScenariosAsync(string name, ScenariosRequest request, CancellationToken cancellation)
    {
        var url = StudyAddress.Of(
            name, "/scenarios", [Number("offset", request.Offset), Number("limit", request.Limit), .. Filters(request.Where)]);
        return ReadAsync<IReadOnlyList<ScenarioEntry>>(url, cancellation);
    }

    public async Task<StoredScenario> GetScenarioAsync(string name, string scenario, CancellationToken cancellation)
    {
        var url = StudyAddress.Of(name, ScenarioPath(scenario), ("content", "true"));
        var details = await ReadAsync<ScenarioDetails>(url, cancellation);
        var files = details.Files.Select(file => new InputFile(file.Name, file.Content!)).ToList();
        var entry = new ScenarioEntry(details.Id, details.Position, details.Coordinates);
        return new StoredScenario(entry, details.Settings, details.NumericsVersion, files);
    }

    public void Dispose() => _connection.Dispose();

    // Only hexadecimal can match an id, and anything else might change the URL's path.
    private static string ScenarioPath(string scenario) => scenario.Length > 0 && scenario.All(char.IsAsciiLetterOrDigit)
        ? $"/scenarios/{scenario}"
        : throw new NotFoundException($"'{scenario}' is not a scenario's id, which is hexadecimal.");

    private static (string, string?) List(string key, IReadOnlyList<string>? names) =>
        (key, names is null ? null : string.Join(',', names));

    private static (string, string?) Number(string key, long? number) => (key, number?.ToString(CultureInfo.InvariantCulture));

    private static IEnumerable<(string, string?)> Filters(IReadOnlyList<string> filters) =>
        filters.Select(filter => ("where", (string?)filter));

    private Task<T> ReadAsync<T>(string url, CancellationToken cancellation) =>
        _connection.ReadAsync<T>(HttpMethod.Get, url, null, cancellation);

    private async Task<RowSet> ReadRowsAsync(HttpMethod method, string url, HttpContent? content, CancellationToken cancellation) =>
        await RowStreamReader.OpenAsync(_connection, await _connection.SendAsync(method, url, content, cancellation), cancellation);
}
