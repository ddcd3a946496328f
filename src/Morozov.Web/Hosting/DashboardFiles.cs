using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.AspNetCore.StaticFiles;
using Microsoft.Net.Http.Headers;

namespace Morozov.Web.Hosting;

/// <summary>Serves the dashboard from the assembly's resources, whose names are their paths under Dashboard/.</summary>
internal static class DashboardFiles
{
    private const string Prefix = "Dashboard/";

    private static readonly string[] NeededToSignIn =
        ["assets/icon.svg", "assets/styles/base.css", "assets/scripts/sign-in.js", "assets/vendor/inter/"];

    private static readonly System.Reflection.Assembly Assembly = typeof(DashboardFiles).Assembly;

    // Windows builds name the resources with backslashes.
    private static readonly Dictionary<string, string> ResourceByPath = Assembly.GetManifestResourceNames()
        .Where(name => name.StartsWith(Prefix, StringComparison.Ordinal))
        .ToDictionary(name => name[Prefix.Length..].Replace('\\', '/'));

    public static void MapDashboard(this IEndpointRouteBuilder routes)
    {
        var types = new FileExtensionContentTypeProvider();
        var build = new EntityTagHeaderValue($"\"{Assembly.ManifestModule.ModuleVersionId:N}\"");
        routes.MapGet("/", context => WritePageAsync(context, "index.html"));
        foreach (var path in ResourceByPath.Keys.Where(path => path.StartsWith("assets/", StringComparison.Ordinal)))
        {
            var type = types.TryGetContentType(path, out var known) ? known : "text/plain";
            var endpoint = routes.MapGet(path, context =>
            {
                context.Response.Headers.CacheControl = "private, no-cache";
                return Results.Stream(Open(path), type, entityTag: build).ExecuteAsync(context);
            });
            if (NeededToSignIn.Any(open => path.StartsWith(open, StringComparison.Ordinal)))
                endpoint.AllowAnonymous();
        }
    }

    public static Task WritePageAsync(HttpContext context, string path)
    {
        using var page = new StreamReader(Open(path));
        var html = page.ReadToEnd().Replace("=\"/", $"=\"{context.Request.PathBase}/", StringComparison.Ordinal);
        return Results.Text(html, "text/html; charset=utf-8").ExecuteAsync(context);
    }

    private static Stream Open(string path) => Assembly.GetManifestResourceStream(ResourceByPath[path])!;
}
