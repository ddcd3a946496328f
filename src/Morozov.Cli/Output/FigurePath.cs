namespace Morozov.Cli.Output;

/// <summary>Where a figure goes when --out is not given.</summary>
internal static class FigurePath
{
    public const string Description = "standard output if that is redirected, else a file named after the study";

    /// <summary>Null for standard output. A study's name is the user's text, and must not lead out of the current folder.</summary>
    public static string? Default(string study, string suffix, string extension, bool needsFile = false)
    {
        if (Console.IsOutputRedirected && !needsFile)
            return null;

        var stem = string.Concat(study.Take(80).Select(character => char.IsLetterOrDigit(character) || character == '_' ? character : '-'));
        return $"{stem.Trim('-')}-{suffix}.{extension}".TrimStart('-');
    }
}
