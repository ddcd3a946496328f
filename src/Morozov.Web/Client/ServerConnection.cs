using System.Diagnostics;
using System.Net;
using System.Net.Http.Headers;
using System.Net.Http.Json;
using System.Text.Json;
using Morozov.Numerics;
using Morozov.Storage;
using Morozov.Studies.Catalog;
using Morozov.Web.Security;
using Morozov.Web.Wire;

namespace Morozov.Web.Client;

/// <summary>Sends requests to one server, and turns whatever goes wrong into an exception with a message for the user.</summary>
internal sealed class ServerConnection : IDisposable
{
    private const string TokenAdvice = "Set MOROZOV_TOKEN to the one that it was started with. "
        + "If there was none, `morozov token` prints it for the user who started it.";

    private static readonly TimeSpan ConnectTimeout = TimeSpan.FromSeconds(10);

    private readonly HttpClient _http;

    /// <param name="connect">Opens each connection, in place of the resolver and any proxy.</param>
    public ServerConnection(Uri server, string? token, Func<CancellationToken, ValueTask<Stream>>? connect)
    {
        if (!server.IsAbsoluteUri || server.Scheme is not ("http" or "https"))
            throw new InputException("The server's address must start with http:// or https://, as in http://localhost:5080.");
        if (server.UserInfo.Length > 0)
            throw new InputException("The server's address must not hold a password. Put the token in MOROZOV_TOKEN.");

        Address = server.GetLeftPart(UriPartial.Path).TrimEnd('/');
        var handler = new SocketsHttpHandler
        {
            ConnectTimeout = ConnectTimeout,
            AllowAutoRedirect = false,
            UseCookies = false,
            ActivityHeadersPropagator = null,
            UseProxy = !server.IsLoopback && connect is null,
            ConnectCallback = connect is null ? null : (_, cancellation) => connect(cancellation),
        };

        // No overall timeout: an export lasts as long as it lasts.
        _http = new HttpClient(handler) { BaseAddress = new Uri(Address + "/"), Timeout = Timeout.InfiniteTimeSpan };
        if (!string.IsNullOrWhiteSpace(token))
            _http.DefaultRequestHeaders.Authorization = new AuthenticationHeaderValue("Bearer", AccessToken.Clean(token));
    }

    public string Address { get; }

    public async Task<T> ReadAsync<T>(HttpMethod method, string url, HttpContent? content, CancellationToken cancellation)
    {
        using var response = await SendAsync(method, url, content, cancellation);
        try
        {
            return await response.Content.ReadFromJsonAsync<T>(WireJson.Options, cancellation) ?? throw NotMorozov(response);
        }
        catch (JsonException)
        {
            throw NotMorozov(response);
        }
        catch (Exception error) when (error is IOException or HttpRequestException)
        {
            throw CutOff(error);
        }
    }

    /// <summary>Returns a successful response as soon as its headers have come.</summary>
    public async Task<HttpResponseMessage> SendAsync(HttpMethod method, string url, HttpContent? content, CancellationToken cancellation)
    {
        using var request = new HttpRequestMessage(method, url) { Content = content };

        // Lets the server refuse a bad token or an oversized upload before the upload starts.
        request.Headers.ExpectContinue = content is MultipartContent;

        // The handler would name a span of its own as the parent, which nothing exports.
        if (Activity.Current?.Id is { } span)
            request.Headers.Add("traceparent", span);

        HttpResponseMessage response;
        try
        {
            response = await _http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead, cancellation);
        }
        catch (HttpRequestException error)
        {
            throw Unreachable(error.GetBaseException().Message.TrimEnd('.'), error);
        }
        catch (OperationCanceledException error) when (!cancellation.IsCancellationRequested)
        {
            throw Unreachable($"no answer in {ConnectTimeout.TotalSeconds} s", error);
        }

        if (response.IsSuccessStatusCode)
            return response;

        using (response)
            throw await ReadProblemAsync(response, cancellation) is { } problem ? ToException(problem) : NotMorozov(response);
    }

    public Exception ToException(Problem problem) => problem.Code switch
    {
        ProblemCodes.NotFound => new NotFoundException(problem.Detail),
        ProblemCodes.NameTaken => new NameTakenException(problem.Detail),
        ProblemCodes.BadInput or ProblemCodes.TooLarge => new InputException(problem.Reason ?? problem.Detail, problem.File, problem.Line),
        ProblemCodes.Database => new DatabaseException($"{Address}: {problem.Detail}"),
        ProblemCodes.Unauthorised when _http.DefaultRequestHeaders.Authorization is null =>
            new ServerException($"The server at {Address} needs a token. {TokenAdvice}"),
        ProblemCodes.Unauthorised =>
            new ServerException($"The server at {Address} refused the token. {TokenAdvice}"),
        _ => new ServerException($"The server at {Address} answered: {problem.Detail}"),
    };

    public ServerException CutOff(Exception? cause = null) =>
        new($"The answer from {Address} was cut off before its end, so what arrived is incomplete. Try again.", cause);

    public ServerException NotMorozov(HttpResponseMessage response)
    {
        var advice = response.StatusCode is HttpStatusCode.BadGateway or HttpStatusCode.ServiceUnavailable or HttpStatusCode.GatewayTimeout
            ? "Check that `morozov serve` is running behind it."
            : "Give the address that `morozov serve` printed.";
        return new ServerException($"{Address} did not answer as a Morozov server does (HTTP {(int)response.StatusCode}). {advice}");
    }

    public void Dispose() => _http.Dispose();

    private static async Task<Problem?> ReadProblemAsync(HttpResponseMessage response, CancellationToken cancellation)
    {
        try
        {
            var problem = await response.Content.ReadFromJsonAsync<Problem>(WireJson.Options, cancellation);
            return problem is { Code: not null, Detail: not null } ? problem : null;
        }
        catch (Exception error) when (error is JsonException or IOException or HttpRequestException)
        {
            return null;
        }
    }

    private ServerException Unreachable(string reason, Exception cause) =>
        new($"Cannot reach the server at {Address}: {reason}. Check the address, and that `morozov serve` is running there.", cause);
}
