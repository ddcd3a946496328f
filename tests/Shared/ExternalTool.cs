namespace Morozov.Testing;

/// <summary>Finds a program that is not part of the .NET SDK, for a [SkippableFact].</summary>
internal static class ExternalTool
{
    /// <summary>
    /// The path of the first of these programs that is installed. With none the test is skipped, except under MOROZOV_REQUIRE_TOOLS=true:
    /// CI installs every tool, and there a skip would hide a fault.
    /// </summary>
    public static string Require(params string[] names)
    {
        var folders = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator, StringSplitOptions.RemoveEmptyEntries);
        var path = names.SelectMany(name => folders.Select(folder => Path.Combine(folder, name))).FirstOrDefault(File.Exists);
        return Found(path, names[0]);
    }

    /// <summary>Likewise Debian's own Python, if it has these packages.</summary>
    public static string RequirePython(params string[] packages) => Found(
        packages.All(package => Directory.Exists($"/usr/lib/python3/dist-packages/{package}")) ? "/usr/bin/python3" : null,
        $"Python with {string.Join(", ", packages)}");

    private static string Found(string? path, string name)
    {
        var missing = $"{name} is not installed.";
        Assert.False(path is null && Environment.GetEnvironmentVariable("MOROZOV_REQUIRE_TOOLS") == "true", missing);
        Skip.If(path is null, missing);
        return path;
    }
}
