using System.Collections.Frozen;
using System.Text.Json;

namespace Morozov.Studies.Scenarios;

/// <summary>The spelling of a choice in study files, SQL and reports: FiveDisks is "five-disks".</summary>
public static class Names
{
    public static string ToName<T>(this T value) where T : struct, Enum => Table<T>.ByValue[value];

    private static class Table<T> where T : struct, Enum
    {
        public static readonly FrozenDictionary<T, string> ByValue = Enum.GetValues<T>()
            .ToFrozenDictionary(value => value, value => JsonNamingPolicy.KebabCaseLower.ConvertName(value.ToString()));
    }
}
