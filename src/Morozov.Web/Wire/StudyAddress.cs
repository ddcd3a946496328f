namespace Morozov.Web.Wire;

/// <summary>
/// Where a study's name goes in a URL. Clients and proxies rewrite path segments such as ".." and "%2F",
/// so the segment "-" with the name in the query stands for any study.
/// </summary>
internal static class StudyAddress
{
    public const string Placeholder = "-";

    public const string NameParameter = "study";

    public static bool FitsInPath(string name) =>
        name.Length > 0 && char.IsAsciiLetterOrDigit(name[0]) && name.All(c => char.IsAsciiLetterOrDigit(c) || c is '-' or '_' or '.');

    /// <summary>A URL relative to the server's root. Parameters with a null value are left out.</summary>
    public static string Of(string name, string resource = "", params IEnumerable<(string Key, string? Value)> parameters) =>
        FitsInPath(name)
            ? WithQuery($"api/studies/{name}{resource}", parameters)
            : WithQuery($"api/studies/{Placeholder}{resource}", parameters.Prepend((NameParameter, name)));

    public static string WithQuery(string path, params IEnumerable<(string Key, string? Value)> parameters)
    {
        var pairs = parameters.Where(pair => pair.Value is not null).Select(pair => $"{pair.Key}={Uri.EscapeDataString(pair.Value!)}");
        var query = string.Join('&', pairs);
        return query.Length == 0 ? path : $"{path}?{query}";
    }
}
