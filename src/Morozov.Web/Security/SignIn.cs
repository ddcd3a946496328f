using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Routing;
using Morozov.Web.Api;
using Morozov.Web.Hosting;
using Morozov.Web.Wire;

namespace Morozov.Web.Security;

/// <summary>Exchanges the token or a link for a session cookie, so that a browser never keeps the token itself.</summary>
internal static class SignIn
{
    private const int MaxRequestBytes = 8 * 1024;
    private const string Refusal = "That is not this server's token.";
    private const string Spent = "A link signs in once, within an hour of the server's start. This one no longer does, so give the token.";

    private static readonly TimeSpan Lifetime = TimeSpan.FromDays(7);

    public static void MapSignIn(this IEndpointRouteBuilder routes)
    {
        var session = routes.MapGroup("/session").ExcludeFromDescription();
        session.MapPost("", Start).AllowAnonymous().WithMetadata(new RequestSizeLimitAttribute(MaxRequestBytes));
        session.MapDelete("", End);
        routes.MapGet(SignInLink.Page, context => DashboardFiles.WritePageAsync(context, "sign-in.html"))
            .AllowAnonymous().ExcludeFromDescription();
    }

    /// <summary>The page stands in for the one that was asked for, so a shared link survives signing in.</summary>
    public static Task ShowPage(HttpContext context)
    {
        context.Response.StatusCode = StatusCodes.Status401Unauthorized;
        return DashboardFiles.WritePageAsync(context, "sign-in.html");
    }

    public static string? SessionOf(HttpRequest request) => request.Cookies[CookieName(request)];

    private static IResult Start(Credentials credentials, WebSettings settings, TokenAttempts attempts, HttpContext context)
    {
        if (settings.Token is not { } token)
            return Results.NoContent();
        var from = context.Connection.RemoteIpAddress;
        if (credentials.Link is { } code)
        {
            if (settings.Link?.TryUse(code) == true)
                return Admit(token, context);

            // Following the link again, in the browser that it signed in, is no mistake.
            return SessionOf(context.Request) is { } session && attempts.CheckSession(token, session, from) == TokenVerdict.Right
                ? Results.NoContent()
                : Refuse(Spent);
        }

        return attempts.Check(token, credentials.Token ?? "", from) switch
        {
            TokenVerdict.Right => Admit(token, context),
            TokenVerdict.TooSoon => TokenAttempts.Refuse(context.Response).ToResult(),
            _ => Refuse(Refusal),
        };
    }

    private static IResult Refuse(string detail) =>
        Problems.Create(StatusCodes.Status401Unauthorized, ProblemCodes.Unauthorised, detail).ToResult();

    private static IResult Admit(AccessToken token, HttpContext context)
    {
        var options = CookieOptions(context.Request);
        options.MaxAge = Lifetime;
        context.Response.Cookies.Append(CookieName(context.Request), token.CreateSession(DateTimeOffset.UtcNow + Lifetime), options);
        return Results.NoContent();
    }

    private static IResult End(HttpRequest request)
    {
        request.HttpContext.Response.Cookies.Delete(CookieName(request), CookieOptions(request));
        return Results.NoContent();
    }

    // Browsers share cookies between the ports of a host, and two servers there would sign each other's users out.
    private static string CookieName(HttpRequest request) => $"morozov_session{request.Host.Port}";

    private static CookieOptions CookieOptions(HttpRequest request) => new()
    {
        HttpOnly = true,

        // Other applications behind the same proxy must not be sent it.
        Path = request.PathBase.HasValue ? request.PathBase : "/",

        // Strict would ask for the token again after every link from a chat or a wiki.
        SameSite = SameSiteMode.Lax,

        // The origin tells of HTTPS also when a proxy has ended it.
        Secure = request.IsHttps || request.Headers.Origin.ToString().StartsWith("https:", StringComparison.OrdinalIgnoreCase),
    };

    private sealed record Credentials(string? Token, string? Link);
}
