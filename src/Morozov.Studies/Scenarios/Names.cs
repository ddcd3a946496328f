using System.Collections.Concurrent;
using System.Text.Json;

namespace Morozov.Studies.Scenarios;

/// <summary>The spelling of a choice in study files, SQL and reports: FiveDisks is "five-disks".</summary>
public static class Names
{
    // One table for all kinds of choice: a table for each has its code compiled anew, which slowed the start of every command.
    private static readonly ConcurrentDictionary<Enum, string> Known = new();

    public static string ToName<T>(this T value) where T : struct, Enum => NameOf(value);

    private static string NameOf(Enum value) =>
        Known.GetOrAdd(value, choice => JsonNamingPolicy.KebabCaseLower.ConvertName(choice.ToString()));
}
