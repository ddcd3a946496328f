using System.Text.RegularExpressions;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Metadata;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Routing;
using Morozov.Numerics;
using Morozov.Web.Wire;

namespace Morozov.Web.Api;

/// <summary>Refuses a parameter that a route would ignore, since the answer would then be to another question.</summary>
internal static partial class KnownParameters
{
    /// <summary>Clients add it to get past caches.</summary>
    private const string CacheBuster = "_";

    private const string Format = "format";

    public static async Task CheckAsync(HttpContext context, RequestDelegate next)
    {
        var request = context.Request;
        if (context.GetEndpoint() is not RouteEndpoint route || !request.Path.StartsWithSegments(ApiRoutes.Prefix))
        {
            await next(context);
            return;
        }

        var known = Of(route);
        foreach (var (name, values) in request.Query)
        {
            var isHarmless = name == CacheBuster
                || (name == Format && values == "json" && !known.Contains(Format) && AnswersInJson(route))
                || (name == StudyAddress.NameParameter && values.Count == 1 && request.RouteValues["name"] is StudyAddress.Placeholder);
            if (!isHarmless && !known.Contains(name))
                throw new InputException($"This route has no parameter '{name}'. It takes {ListOf(known)}.");
        }

        try
        {
            await next(context);
        }
        catch (InputException error) when (error.GetType() == typeof(InputException) && error.File is null)
        {
            // Reports word their advice for the command line, whose --x-scale is x_scale here.
            throw new InputException(Flag().Replace(error.Problem, flag => known.Contains(NameOf(flag)) ? NameOf(flag) : flag.Value));
        }
    }

    /// <summary>The handler's parameters that are read from the query.</summary>
    private static HashSet<string> Of(RouteEndpoint route) => new(
        from binding in route.Metadata.GetOrderedMetadata<IParameterBindingMetadata>()
        let parameter = binding.ParameterInfo
        where binding.HasTryParse || parameter.ParameterType == typeof(string) || parameter.ParameterType == typeof(string[])
        where route.RoutePattern.GetParameter(binding.Name) is null
        select parameter.GetCustomAttributes(inherit: true).OfType<FromQueryAttribute>().FirstOrDefault()?.Name ?? binding.Name,
        StringComparer.OrdinalIgnoreCase);

    private static bool AnswersInJson(RouteEndpoint route) =>
        route.Metadata.GetOrderedMetadata<IProducesResponseTypeMetadata>().Any(answer => answer.ContentTypes.Contains("application/json"));

    private static string ListOf(HashSet<string> names) => names.Count == 0 ? "none" : string.Join(", ", names);

    private static string NameOf(Match flag) => flag.Value[2..].Replace('-', '_');

    [GeneratedRegex("(?<![\\w'-])--[a-z][a-z-]*")]
    private static partial Regex Flag();
}
