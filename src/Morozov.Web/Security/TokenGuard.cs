using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Http;
using Morozov.Web.Api;
using Morozov.Web.Hosting;
using Morozov.Web.Wire;

namespace Morozov.Web.Security;

/// <summary>Where there is a token, demands it for everything but the endpoints marked as anonymous.</summary>
internal sealed class TokenGuard(RequestDelegate next, WebSettings settings, TokenAttempts attempts)
{
    private const string Scheme = "Bearer ";

    public Task InvokeAsync(HttpContext context)
    {
        var isOpen = context.GetEndpoint()?.Metadata.GetMetadata<IAllowAnonymous>() is not null;
        var verdict = settings.Token is not { } token || isOpen ? TokenVerdict.Right : Check(context, token);
        if (verdict == TokenVerdict.Right)
            return next(context);
        if (verdict == TokenVerdict.TooSoon)
            return TokenAttempts.Refuse(context.Response).WriteAsync(context);

        context.Response.Headers.WWWAuthenticate = "Bearer";
        if (WantsPage(context.Request))
            return SignIn.ShowPage(context);

        const string Detail = "This server needs its token, as the header 'Authorization: Bearer TOKEN'. "
            + "Unless it was given one, `morozov token` prints it for the user who started it.";
        return Problems.Create(StatusCodes.Status401Unauthorized, ProblemCodes.Unauthorised, Detail).WriteAsync(context);
    }

    private TokenVerdict Check(HttpContext context, AccessToken token)
    {
        var authorization = context.Request.Headers.Authorization.ToString();
        if (authorization.StartsWith(Scheme, StringComparison.OrdinalIgnoreCase))
            return attempts.Check(token, authorization[Scheme.Length..], context.Connection.RemoteIpAddress);

        // A cookie tests a guess at the token too, and a browser's stale one is the same each time.
        return SignIn.SessionOf(context.Request) is { } session
            ? attempts.CheckSession(token, session, context.Connection.RemoteIpAddress)
            : TokenVerdict.Wrong;
    }

    private static bool WantsPage(HttpRequest request) =>
        HttpMethods.IsGet(request.Method)
        && !request.Path.StartsWithSegments(ApiRoutes.Prefix)
        && request.Headers.Accept.ToString().Contains("text/html", StringComparison.OrdinalIgnoreCase);
}
