using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Http;
using Morozov.Web.Api;
using Morozov.Web.Hosting;
using Morozov.Web.Wire;

namespace Morozov.Web.Security;

/// <summary>Where there is a token, demands it for everything but the endpoints marked as anonymous.</summary>
internal sealed class TokenGuard(RequestDelegate next, WebSettings settings)
{
    private const string Scheme = "Bearer ";

    public Task InvokeAsync(HttpContext context)
    {
        var isOpen = context.GetEndpoint()?.Metadata.GetMetadata<IAllowAnonymous>() is not null;
        if (settings.Token is not { } token || isOpen || HasCredentials(context.Request, token))
            return next(context);

        context.Response.Headers.WWWAuthenticate = "Bearer";
        if (WantsPage(context.Request))
            return SignIn.ShowPage(context);

        const string Detail = "This server needs its token, as the header 'Authorization: Bearer TOKEN'.";
        return Problems.Create(StatusCodes.Status401Unauthorized, ProblemCodes.Unauthorised, Detail).WriteAsync(context);
    }

    private static bool HasCredentials(HttpRequest request, AccessToken token)
    {
        var authorization = request.Headers.Authorization.ToString();
        return authorization.StartsWith(Scheme, StringComparison.OrdinalIgnoreCase)
            ? token.Matches(authorization[Scheme.Length..])
            : SignIn.HasSession(request, token);
    }

    private static bool WantsPage(HttpRequest request) =>
        HttpMethods.IsGet(request.Method)
        && !request.Path.StartsWithSegments(ApiRoutes.Prefix)
        && request.Headers.Accept.ToString().Contains("text/html", StringComparison.OrdinalIgnoreCase);
}
