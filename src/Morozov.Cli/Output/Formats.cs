using Morozov.Numerics;
using Morozov.Studies.Scenarios;

namespace Morozov.Cli.Output;

/// <summary>The format of an output: the one asked for, else the one that its file's extension names.</summary>
internal static class Formats
{
    private static readonly Dictionary<string, string> Extensions = new() { ["text"] = "txt", ["markdown"] = "md", ["latex"] = "tex" };

    public static T Choose<T>(T? asked, string? path, T fallback) where T : struct, Enum =>
        asked ?? (Destination.IsStandardOutput(path) || !Path.HasExtension(path) ? fallback : FromExtension<T>(path));

    public static T FromExtension<T>(string path) where T : struct, Enum
    {
        var known = string.Join(", ", Enum.GetValues<T>().Select(format => $".{Extension(format)}"));
        return Find<T>(Path.GetExtension(path).TrimStart('.'))
            ?? throw new InputException($"The extension names no format of this command. Use one of {known}.", path);
    }

    public static string Extension<T>(T format) where T : struct, Enum => Extensions.GetValueOrDefault(format.ToName(), format.ToName());

    /// <summary>By name or by extension, in any letter case.</summary>
    public static T? Find<T>(string word) where T : struct, Enum => Enum.GetValues<T>()
        .Where(value => word.ToLowerInvariant() is var lower && (lower == value.ToName() || lower == Extension(value)))
        .Select(value => (T?)value)
        .FirstOrDefault();
}
