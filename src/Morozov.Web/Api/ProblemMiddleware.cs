using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Logging;
using Morozov.Web.Wire;

namespace Morozov.Web.Api;

/// <summary>Gives every failed request a <see cref="Problem"/> as its body.</summary>
internal sealed partial class ProblemMiddleware(RequestDelegate next, ILogger<ProblemMiddleware> logger)
{
    public async Task InvokeAsync(HttpContext context)
    {
        var response = context.Response;
        try
        {
            await next(context);
            if (response.StatusCode >= StatusCodes.Status400BadRequest && !response.HasStarted && response.ContentType is null)
                await Problems.From(context).WriteAsync(context);
        }
        catch (Exception) when (context.RequestAborted.IsCancellationRequested)
        {
            // The caller has gone, and nobody is left to tell.
        }
        catch (Exception error)
        {
            var problem = Problems.From(error);
            if (problem.Code == ProblemCodes.Fault)
                LogFault(error, context.GetEndpoint()?.DisplayName);
            else if (problem.Status == StatusCodes.Status503ServiceUnavailable)
                LogUnavailable(context.GetEndpoint()?.DisplayName, error.GetBaseException().Message);

            // Breaking the connection is the only way left to show that the body is not whole.
            if (response.HasStarted)
            {
                context.Abort();
                return;
            }

            response.Headers.ContentDisposition = default;
            await problem.WriteAsync(context);
        }
    }

    [LoggerMessage(LogLevel.Error, "A request to {Route} failed")]
    private partial void LogFault(Exception error, string? route);

    [LoggerMessage(LogLevel.Warning, "{Route} could not be served: {Reason}")]
    private partial void LogUnavailable(string? route, string reason);
}
