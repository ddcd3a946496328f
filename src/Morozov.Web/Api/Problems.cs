using System.Text.Json;
using System.Text.RegularExpressions;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.WebUtilities;
using Morozov.Numerics;
using Morozov.Storage;
using Morozov.Storage.Connecting;
using Morozov.Studies.Catalog;
using Morozov.Web.Wire;
using Npgsql;

namespace Morozov.Web.Api;

/// <summary>Describes whatever went wrong as problem details, and tells the caller nothing of the server's insides.</summary>
internal static partial class Problems
{
    public static Problem Create(int status, string code, string detail) =>
        new(ReasonPhrases.GetReasonPhrase(status), status, code, detail);

    public static Problem From(Exception error) => error switch
    {
        NotFoundException => Create(StatusCodes.Status404NotFound, ProblemCodes.NotFound, error.Message),
        NameTakenException => Create(StatusCodes.Status409Conflict, ProblemCodes.NameTaken, error.Message),
        InputException input => Create(StatusCodes.Status400BadRequest, ProblemCodes.BadInput, input.Message) with
        {
            Reason = input.Problem,
            File = input.File,
            Line = input.Line,
        },
        BadHttpRequestException { StatusCode: StatusCodes.Status413PayloadTooLarge } =>
            Create(StatusCodes.Status413PayloadTooLarge, ProblemCodes.TooLarge, error.Message),
        BadHttpRequestException request => Create(request.StatusCode, ProblemCodes.BadInput, Reword(request)),
        DatabaseException or DatabaseBusyException => Create(StatusCodes.Status503ServiceUnavailable, ProblemCodes.Database, error.Message),
        NpgsqlException and not PostgresException { IsTransient: false, InvariantSeverity: "ERROR" } => Create(
            StatusCodes.Status503ServiceUnavailable, ProblemCodes.Database, "The server's database does not answer. Try again shortly."),
        OrleansException => Create(
            StatusCodes.Status503ServiceUnavailable, ProblemCodes.Unavailable, "That silo has gone, or is not one of `morozov serve`."),
        _ when error.GetBaseException() is OutOfMemoryException => Create(
            StatusCodes.Status503ServiceUnavailable, ProblemCodes.Unavailable,
            "The server has not enough memory for this. Try again when it is less busy, or use a coarser mesh or fewer scenarios."),
        _ => Create(StatusCodes.Status500InternalServerError, ProblemCodes.Fault, "The server met a fault. Its log has the details."),
    };

    /// <summary>For an error status that the framework set without saying why.</summary>
    public static Problem From(HttpContext context)
    {
        var (request, status) = (context.Request, context.Response.StatusCode);
        return status switch
        {
            StatusCodes.Status404NotFound =>
                Create(status, ProblemCodes.NoRoute, $"Nothing is at {request.Path}. /openapi/v1.json lists the routes."),
            StatusCodes.Status405MethodNotAllowed =>
                Create(status, ProblemCodes.NoRoute, $"{request.Path} takes {context.Response.Headers.Allow}, not {request.Method}."),
            StatusCodes.Status503ServiceUnavailable =>
                Create(status, ProblemCodes.Unavailable, "The server is busy with requests of this kind. Try again shortly."),
            _ => Create(status, status < 500 ? ProblemCodes.BadInput : ProblemCodes.Fault, $"{ReasonPhrases.GetReasonPhrase(status)}."),
        };
    }

    public static IResult ToResult(this Problem problem) => Results.Json(problem, WireJson.Options, Problem.ContentType, problem.Status);

    public static Task WriteAsync(this Problem problem, HttpContext context) => problem.ToResult().ExecuteAsync(context);

    // The framework's own messages name C# types.
    private static string Reword(BadHttpRequestException error)
    {
        if (error.InnerException is JsonException)
            return "The body is not the JSON that this route takes.";
        if (UnboundParameter().Match(error.Message) is not { Success: true } match)
            return error.Message;

        var expected = match.Groups["type"].Value.Contains("bool", StringComparison.OrdinalIgnoreCase) ? "true or false" : "a whole number";
        return $"{match.Groups["name"]} is '{match.Groups["value"]}'. Give {expected}.";
    }

    [GeneratedRegex("""^Failed to bind parameter "(?<type>\S+) (?<name>\w+)" from "(?<value>.*)"\.$""", RegexOptions.Singleline)]
    private static partial Regex UnboundParameter();
}
