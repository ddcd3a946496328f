using Microsoft.AspNetCore.Http;
using Morozov.Web.Api;
using Morozov.Web.Hosting;
using Morozov.Web.Wire;

namespace Morozov.Web.Security;

/// <summary>Stops another site's page from using a visitor's browser to reach this server.</summary>
internal sealed class BrowserGuard(RequestDelegate next, WebSettings settings)
{
    private const string Policy =
        "default-src 'self'; img-src 'self' data:; object-src 'none'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'";

    // The Orleans dashboard injects its styles and embeds its fonts.
    private const string OrleansPolicy = Policy + "; style-src 'self' 'unsafe-inline'; font-src 'self' data:";

    public Task InvokeAsync(HttpContext context)
    {
        var (request, headers) = (context.Request, context.Response.Headers);
        headers.ContentSecurityPolicy = request.Path.StartsWithSegments(MorozovServer.OrleansPath) ? OrleansPolicy : Policy;
        headers.XContentTypeOptions = "nosniff";
        headers["Referrer-Policy"] = "same-origin";
        headers["Cross-Origin-Resource-Policy"] = "same-origin";
        headers.CacheControl = "no-store";

        // DNS rebinding gives a page the server's address under the page's own name. With a token, that gains it nothing.
        if (settings.Token is null && !ListenAddress.IsLoopbackHost(request.Host.Host))
        {
            return Refuse(
                context, "This server has no token, so it answers only to localhost. Leave out --no-token to reach it under another name.");
        }

        return IsForeign(request) ? Refuse(context, "Pages of other sites may not call this server.") : next(context);
    }

    private static bool IsForeign(HttpRequest request)
    {
        var origin = request.Headers.Origin.ToString();
        if (origin.Length > 0 && !IsOwnOrigin(origin, request.Host))
            return true;

        // Images, scripts and links send no Origin. Of these, only a link to a page is welcome.
        var isLinkToPage = HttpMethods.IsGet(request.Method)
            && request.Headers["Sec-Fetch-Mode"] == "navigate"
            && !request.Path.StartsWithSegments(ApiRoutes.Prefix);
        return request.Headers["Sec-Fetch-Site"].ToString() is "cross-site" or "same-site" && !isLinkToPage;
    }

    // The scheme is left out of the comparison, since a proxy may have ended TLS.
    private static bool IsOwnOrigin(string origin, HostString host) =>
        origin.Equals($"http://{host}", StringComparison.OrdinalIgnoreCase)
        || origin.Equals($"https://{host}", StringComparison.OrdinalIgnoreCase);

    private static Task Refuse(HttpContext context, string detail) =>
        Problems.Create(StatusCodes.Status403Forbidden, ProblemCodes.Forbidden, detail).WriteAsync(context);
}
