using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Morozov.Numerics;
using Morozov.Studies.Scenarios;
using Morozov.Web.Wire;

namespace Morozov.Web.Api;

/// <summary>Reads and checks what a URL asks for.</summary>
internal static class Parameters
{
    private const string NameKey = "name";

    /// <summary>Middleware that puts the study's true name in the route, for handlers to take as a plain string.</summary>
    public static Task ResolveStudyName(HttpContext context, RequestDelegate next)
    {
        var route = context.Request.RouteValues;
        if (route[NameKey] is StudyAddress.Placeholder && context.Request.Query[StudyAddress.NameParameter] is [{ } given])
        {
            route[NameKey] = given;
        }
        else if (route[NameKey] is string name && name.Contains('%')
            && context.Features.GetRequiredFeature<IHttpRequestFeature>().RawTarget.Split('/', '?') is ["", "api", "studies", var raw, ..])
        {
            // Kestrel decodes all of a path but %2F, so only the raw URL tells "a/b" from "a%2Fb".
            route[NameKey] = Uri.UnescapeDataString(raw);
        }

        return next(context);
    }

    /// <summary>Names separated by commas, in one parameter or several. Null if it is absent, and empty if it is blank.</summary>
    public static string[]? Names(string? text) => text?.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);

    /// <summary>Null if the parameter is absent.</summary>
    /// <param name="others">Further choices for the message, which the caller has dealt with.</param>
    public static T? Choice<T>(string parameter, string? text, params string[] others) where T : struct, Enum =>
        text is null ? null : Among(parameter, text, Enum.GetValues<T>(), others);

    public static T Among<T>(string parameter, string text, IEnumerable<T> allowed, params string[] others) where T : struct, Enum
    {
        var choices = allowed.ToDictionary(choice => choice.ToName(), StringComparer.OrdinalIgnoreCase);
        return choices.TryGetValue(text, out var chosen)
            ? chosen
            : throw new InputException($"{parameter} is '{text}'. Give one of {string.Join(", ", choices.Keys.Concat(others))}.");
    }

    public static T? Within<T>(string parameter, T? value, T least, T most) where T : struct, IComparable<T> =>
        value is { } given && (given.CompareTo(least) < 0 || given.CompareTo(most) > 0)
            ? throw new InputException($"{parameter} is {given}. Give a number from {least} to {most}.")
            : value;
}
