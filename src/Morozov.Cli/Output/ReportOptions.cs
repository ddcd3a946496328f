using System.CommandLine;
using System.CommandLine.Parsing;
using Morozov.Studies.Scenarios;

namespace Morozov.Cli.Output;

/// <summary>A flag's values. A bare array would be empty when the flag is absent, and so could not be told from an empty list.</summary>
internal sealed record ListOf<T>(T[] Items);

/// <summary>The flags that the commands for tables, exports and figures share.</summary>
internal static class ReportOptions
{
    public static Option<string?> Out(string fallback = "standard output") =>
        new("--out", "-o") { HelpName = "file", Description = $"Where to write; its extension sets the format [default: {fallback}]" };

    public static Option<string[]> Where() => new("--where")
    {
        HelpName = "filter",
        Description = "Keep what meets a filter, such as noise_level=5% or 'fraction>=1/4'; may be repeated",
    };

    public static Option<string?> Title() =>
        new("--title") { HelpName = "text", Description = "Replace the figure's heading; '' for none" };

    /// <summary>Names between commas. The flag may be repeated, and is null if it is absent.</summary>
    public static Option<ListOf<string>?> Names(string flag, string noun, string description, bool mayBeEmpty = false) => new(flag)
    {
        HelpName = $"{noun},…",
        Description = description,
        Arity = ArgumentArity.OneOrMore,
        CustomParser = result =>
        {
            var names = Words(result);
            if (names.Length == 0 && !mayBeEmpty)
                result.AddError($"{flag} is empty. Name at least one {noun}.");
            return new ListOf<string>(names);
        },
    };

    /// <summary>One of an enumeration's values, by the name that study files and reports use.</summary>
    public static Option<T?> Choice<T>(string flag, string description) where T : struct, Enum => new(flag)
    {
        HelpName = string.Join('|', Enum.GetValues<T>().Select(value => value.ToName())),
        Description = description,
        CustomParser = result => Parse<T>(result, flag, result.Tokens[0].Value),
    };

    /// <summary>Several of an enumeration's values, between commas.</summary>
    public static Option<ListOf<T>?> Choices<T>(string flag, string description) where T : struct, Enum => new(flag)
    {
        HelpName = string.Join(',', Enum.GetValues<T>().Select(value => value.ToName())),
        Description = description,
        Arity = ArgumentArity.OneOrMore,
        CustomParser = result => new([.. Words(result).DefaultIfEmpty("").Select(word => Parse<T>(result, flag, word)).OfType<T>()]),
    };

    private static string[] Words(ArgumentResult result) =>
        [.. result.Tokens.SelectMany(token => token.Value.Split(',')).Select(word => word.Trim()).Where(word => word != "").Distinct()];

    private static T? Parse<T>(ArgumentResult result, string flag, string word) where T : struct, Enum
    {
        var found = Formats.Find<T>(word);
        if (found is null)
            result.AddError($"{flag} is '{word}'. Give one of {string.Join(", ", Enum.GetValues<T>().Select(value => value.ToName()))}.");
        return found;
    }
}
