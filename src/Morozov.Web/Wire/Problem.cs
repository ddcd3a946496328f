using System.Text.Json.Serialization;

namespace Morozov.Web.Wire;

/// <summary>An error as RFC 9457 problem details.</summary>
/// <param name="Code">The kind of error, for programs: one of <see cref="ProblemCodes"/>.</param>
/// <param name="Detail">The whole message, with its place.</param>
internal sealed record Problem(string Title, int Status, string Code, string Detail)
{
    public const string ContentType = "application/problem+json";

    /// <summary>The message without its place.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Reason { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? File { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public int? Line { get; init; }
}

internal static class ProblemCodes
{
    public const string BadInput = "bad-input";
    public const string NotFound = "not-found";
    public const string NameTaken = "name-taken";
    public const string NoRoute = "no-route";
    public const string TooLarge = "too-large";
    public const string Unauthorised = "unauthorised";
    public const string Forbidden = "forbidden";
    public const string Unavailable = "unavailable";
    public const string Database = "database";
    public const string Fault = "fault";
}
