namespace Morozov.Studies;

/// <summary>The studies of the studies folder, embedded. None of them needs another file.</summary>
public static class StudyExamples
{
    /// <summary>Simplest first.</summary>
    private static readonly string[] Names =
        ["alpha", "noise-level", "domains", "projectors", "rules", "cauchy", "heat", "sensors", "placement", "formulations"];

    public static IReadOnlyList<(string Name, string Text)> All { get; } = [.. Names.Select(name => (name, Read(name)))];

    /// <summary>The commented study that <c>morozov init</c> writes.</summary>
    public static string Starter => Read("starter");

    private static string Read(string name)
    {
        using var stream = typeof(StudyExamples).Assembly.GetManifestResourceStream($"{name}.yaml")
            ?? throw new InvalidOperationException($"The example {name} is not embedded.");
        using var reader = new StreamReader(stream);
        return reader.ReadToEnd();
    }
}
